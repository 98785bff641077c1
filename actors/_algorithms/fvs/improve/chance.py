"""Random numbers inside kernels: SplitMix64 on a state that the caller owns, so threads share nothing."""

import numpy as np

from actors._jit import inline

CERTAIN = 1 << 31


def new_dice(rng: np.random.Generator) -> np.ndarray:
    return rng.integers(1 << 63, size=1, dtype=np.uint64)


@inline
def roll(dice: np.ndarray) -> int:
    """A number from 0 up to, but not including, `CERTAIN`."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = dice[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(bits >> np.uint64(33)))


@inline
def below(dice: np.ndarray, limit: int) -> int:
    return (roll(dice) * limit) >> 31
