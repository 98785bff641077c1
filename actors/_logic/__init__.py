"""The actors as state machines: a message in, instructions out. No sockets and no clocks."""
