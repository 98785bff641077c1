"""The Python API, by topic. Each function is a coroutine underneath, and so an AsyncClient method too."""
