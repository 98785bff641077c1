"""The methods' names. Needs no numpy, so that a command line can be checked before anything is loaded."""

from typing import Literal, get_args

Method = Literal["best", "greedy", "exact"]
METHODS: tuple[Method, ...] = get_args(Method)
