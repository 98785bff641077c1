"""Which words of a list are one step apart."""

from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs import ladders
from actors._graphs.names import Names
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._wording import option

MOST_EDGES = 100_000_000
_SAMPLE = 512  # words
_WORDS_AT_ONCE = 1 << 12


class Relation(NamedTuple):
    """The reading options of these names. By default, a step changes one letter."""

    edits: int = 1
    add_drop: bool = False
    anagrams: bool = False
    keep_case: bool = False

    @classmethod
    def of(cls, options: ReadOptions) -> "Relation":
        return cls(options.edits or 1, options.add_drop, options.anagrams, options.keep_case)

    @property
    def given(self) -> dict[str, object]:
        return {name: v for name, v in self._asdict().items() if v != self._field_defaults[name]}

    @property
    def about(self) -> dict[str, str]:
        """What the graph's file records. It holds the edges, so only the look-up of a name needs this."""
        facts = {"edits": self.edits > 1 and str(self.edits), "anagrams": self.anagrams and "joined"}
        about = {key: fact for key, fact in (facts | {"case": self.keep_case and "kept"}).items() if fact}
        return (
            about | {"add_drop": "yes"} if about and self.add_drop else about
        )  # Alone, it keeps its digest.

    def pairs(self, names: Names) -> np.ndarray:
        """Two rows of vertices, with each edge in one direction, perhaps more than once."""
        words = names.between(0, names.vertex_count) if self.anagrams or self.edits > 1 else []
        found = [self._anagrams(words)] if self.anagrams else []
        if self.edits > 1:
            return np.concatenate(found + self._near(words), axis=1)
        letters = ladders.letters_of(names.texts)
        found.append(np.array(ladders.changes(letters, np.unique(letters.lengths))))
        return np.concatenate(found + [np.array(ladders.drops(names)) for _ in range(self.add_drop)], axis=1)

    def _anagrams(self, words: list[str]) -> np.ndarray:
        first: dict[str, int] = {}
        groups = np.array([first.setdefault("".join(sorted(word)), i) for i, word in enumerate(words)])
        sizes = np.bincount(groups)
        self._refuse_too_many(count := int(sizes @ (sizes - 1)) // 2)
        return ladders.within_groups(groups, count)

    def _near(self, words: list[str]) -> list[np.ndarray]:
        """A sample goes first, so that too many edges are refused before they are sought."""
        from actors._graphs.edits import NearWords

        near, count = NearWords(words, self.edits, self.add_drop), 0
        left = sample = np.random.default_rng(0).permutation(len(words))[:_SAMPLE]
        while len(left):
            pairs, done = near.pairs(left)
            left, count = left[done:], count + pairs.shape[1]
        self._refuse_too_many(count * len(words) // len(sample))
        found, left, count = [], near.order, 0
        while len(left):
            reporter().progress("Finding neighbours", len(words) - len(left), len(words))
            pairs, done = near.pairs(left[:_WORDS_AT_ONCE])
            found.append(pairs)
            left, count = left[done:], count + pairs.shape[1]
            self._refuse_too_many(count)
        return found

    def _refuse_too_many(self, edges: int) -> None:
        if edges > MOST_EDGES:
            raise InputError(
                f"{option(**self.given)} would give this list {float(f'{edges:.2g}'):,.0f} edges or so, "
                f"and the limit is {MOST_EDGES:,}; narrow the relation or the list, "
                f"or generate steps as they are needed, with {option('neighbours')}"
            )


ONE_CHANGE = Relation()


def keeps_case(about: dict[str, str]) -> bool:
    return about.get("case") == "kept"
