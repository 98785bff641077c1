"""Searches and solvers. Knows no sockets and no asyncio."""
