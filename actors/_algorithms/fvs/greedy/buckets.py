"""What the greedy method's arbiter and its buckets must agree on."""

import numpy as np

NEVER = 2**32 - 1  # turn 0 is the first cascade, and candidate `i` has turn `i + 1`


def bucket_of(vertex_count: int, buckets: int) -> np.ndarray:
    """Fibonacci hashing, which spreads runs of vertices evenly."""
    hashed = np.arange(vertex_count, dtype=np.uint32) * np.uint32(0x9E3779B1)
    return (hashed.astype(np.int64) * buckets) >> 32
