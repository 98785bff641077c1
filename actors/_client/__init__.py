"""The asking side. It imports no numpy unless it must search in this process.

All of it is written once, as coroutines. They wait only through a `Waiter`: the blocking one never suspends
them, so `complete` runs them without an event loop, and the asyncio one waits on the caller's loop.
"""
