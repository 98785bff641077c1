"""Rows of edges with a weight beside each. numpy does it all, so weights cost no kernel."""

import math

import numpy as np

from actors._errors import InputError
from actors._graphs.adjacency import Adjacency, Sides, frozen
from actors._graphs.rows import edge_keys
from actors._jit import Float64s
from actors._text.numbers import MAX_WHOLE

Weights = tuple[Float64s, Float64s]  # parallel to the targets of each of the Sides


def in_range(weights: np.ndarray) -> bool:
    """False for NaN too."""
    return bool(weights.min(initial=0) >= 0 and weights.max(initial=0) <= MAX_WHOLE)


def from_weighted_edges(
    size: int, sources: np.ndarray, targets: np.ndarray, weights: np.ndarray, repeats: str, directed: bool
) -> tuple[Sides, Weights]:
    """Repeated edges weigh their "min" or their "sum". If not `directed`, `b a` is a repeat of `a b`."""
    if not in_range(weights):
        raise InputError(f"a weight must be a number from 0 to {MAX_WHOLE:,} (2^53)")
    keys, weights = _merged(edge_keys(sources, targets, directed), weights + 0.0, repeats)  # -0.0 becomes 0.0
    turned = edge_keys(keys.astype(np.uint32), keys >> np.uint64(32))
    if directed:
        forward, out_weights = _rows(size, keys, weights)
        backward, in_weights = _rows(size, turned, weights)
        return (forward, backward), (out_weights, in_weights)
    apart = keys != turned
    both, weights = _rows(size, np.append(keys, turned[apart]), np.append(weights, weights[apart]))
    return (both, both), (weights, weights)


def _merged(keys: np.ndarray, weights: np.ndarray, repeats: str) -> tuple[np.ndarray, np.ndarray]:
    # Summed from the lightest up, fractions round the same way whatever the order of the file's rows.
    order = np.lexsort((weights, keys)) if repeats == "sum" else np.argsort(keys)
    keys, weights = keys[order], weights[order]
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    firsts = np.flatnonzero(is_first)
    if repeats != "sum":
        return keys[firsts], np.minimum.reduceat(weights, firsts)
    sums = np.add.reduceat(weights, firsts)
    stops = np.append(firsts[1:], len(keys))
    for edge in np.flatnonzero(sums >= MAX_WHOLE):  # A sum just past the limit may have been rounded to it.
        if math.fsum([-MAX_WHOLE, *weights[firsts[edge] : stops[edge]]]) > 0:
            raise InputError(f"the repeats of an edge add up to more than the limit of {MAX_WHOLE:,} (2^53)")
    return keys[firsts], np.minimum(sums, MAX_WHOLE)


def _rows(size: int, keys: np.ndarray, weights: np.ndarray) -> tuple[Adjacency, np.ndarray]:
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    offsets = np.searchsorted(keys, np.arange(size + 1, dtype=np.uint64) << np.uint64(32))
    return Adjacency(frozen(offsets.astype(np.uint32)), frozen(keys.astype(np.uint32))), frozen(
        weights[order]
    )
