"""The greedy method's arbiter: candidates go out in windows, and are retired in order as valid or invalid.

Every candidate of a window is taken to fall at its own turn. The buckets run the cascades, and their news
goes round until there is none. A candidate that has by then been moved to an earlier turn was invalid.
"""

import numpy as np

from actors._algorithms.fvs.greedy.buckets import NEVER, bucket_of

_LEAST_WINDOW = 4096
_MOST_WINDOWS = 16
_ROUNDS_BEFORE_ROAMING = 24

News = tuple[bytes, bytes, bool]  # vertices, their turns, and whether a cascade may leave its bucket


class Arbiter:
    def __init__(self, vertex_count: int, ranked: bytes, fallen: bytes, buckets: int) -> None:
        self.candidates = np.frombuffer(ranked, np.uint32)
        self._buckets = buckets
        self._turn = np.full(vertex_count, NEVER, np.uint32)
        self._turn[np.frombuffer(fallen, np.uint32)] = 0
        self._issued = self.retired = self._rounds = 0
        self._heard: list[np.ndarray] = []
        self._issue_window()

    def all_falls(self) -> News:
        return self._news(np.flatnonzero(self._turn != NEVER))

    def hear(self, vertices: bytes, turns: bytes) -> None:
        """What fell in one bucket in this round."""
        fallen = np.frombuffer(vertices, np.uint32)
        self._turn[fallen] = np.minimum(self._turn[fallen], np.frombuffer(turns, np.uint32))
        self._heard.append(fallen)

    def next_round(self) -> News | None:
        """None once every candidate is retired."""
        fallen = np.concatenate(self._heard) if self._buckets > 1 else self.candidates[:0]
        self._heard = []
        self._rounds += 1
        while not len(fallen):
            if self._issued == len(self.candidates):
                return None
            fallen = self._issue_window()
        return self._news(fallen)

    def picks(self) -> np.ndarray:
        return self.candidates[self._turn[self.candidates] == np.arange(1, len(self.candidates) + 1)]

    def course(self) -> tuple[list[int], int, list[int]]:
        """The buckets' sizes, the number of candidates, and the vertices that stand after each pick."""
        size = len(self._turn)
        fallen = np.cumsum(np.bincount(self._turn, minlength=1))
        sizes = np.bincount(bucket_of(size, self._buckets), minlength=self._buckets)
        return (
            sizes.tolist(),
            len(self.candidates),
            (size - fallen[np.append(0, self._turn[self.picks()])]).tolist(),
        )

    def _issue_window(self) -> np.ndarray:
        """Returns the window's candidates that are not already known to have fallen."""
        size = max(_LEAST_WINDOW, len(self.candidates) // _MOST_WINDOWS)
        window = self.candidates[self._issued : self._issued + size]
        standing = np.flatnonzero(self._turn[window] == NEVER)
        self._turn[window[standing]] = self._issued + standing + 1
        self.retired, self._issued, self._rounds = self._issued, self._issued + len(window), 0
        return window[standing]

    def _news(self, vertices: np.ndarray) -> News:
        roam = self._rounds >= _ROUNDS_BEFORE_ROAMING
        return vertices.astype(np.uint32).tobytes(), self._turn[vertices].tobytes(), roam
