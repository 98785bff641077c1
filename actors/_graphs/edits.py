"""The words within N edits of each word, found by walking two tries: of the words, and of their reversals.

A walk keeps one row of the edit distance for each depth, and leaves a branch once all its cells are too
large. One half of a word has at most half the edits, and the walk that starts from that half finds the
neighbour; so each may be strict near the root, where the branches are many. Unlike a table of fixed pieces,
this stays quick on lines that share most of their text.
"""

from typing import NamedTuple

import numpy as np

from actors._jit import Grid, Int32s, Int64s, Mut, Uint32s, inline, kernel, view

_END = 0xDCFF  # follows each word, and is in none
_FAR = 1 << 30
# A node stands for the letters of a word at _TEXT, from its parent's _DEPTH to its own; the first is _LETTER.
# Its children are the nodes from _FIRST to _STOP. A leaf has none, and its word's rank in both.
_LETTER, _TEXT, _DEPTH, _FIRST, _STOP = range(5)


class Trie(NamedTuple):
    points: Uint32s  # the words in order, as code points
    nodes: Grid[Uint32s]
    words: Int64s  # by rank
    starts: Int64s  # by word
    roots: Int64s  # by word. Unless letters are added and dropped, each length has a root of its own.


class Descent(NamedTuple):
    rows: Grid[Int32s]  # for each depth, the band of cells about the diagonal, between two that stay _FAR
    stack: Grid[Int64s]  # nodes, each with its parent's depth
    marks: Int64s  # for each word, the last whose neighbour it was


class NearWords:
    def __init__(self, words: list[str], edits: int, add_drop: bool) -> None:
        self._lengths = np.fromiter(map(len, words), np.int64, len(words))
        longest = int(self._lengths.max())
        self._edits = min(edits, longest)
        groups = self._lengths * (not add_drop)
        self._tries = [_trie(texts, self._lengths, groups) for texts in (words, [w[::-1] for w in words])]
        rows = np.full((longest + 1, 2 * self._edits * add_drop + 3), _FAR, np.int32)
        self._walk = Descent(rows, np.empty((2 * len(words), 2), np.int64), np.empty(len(words), np.int64))
        self._pairs = np.empty((2, 4 * len(words)), np.uint32)

    @property
    def order(self) -> np.ndarray:
        """The words, such that each walk is like the last."""
        return self._tries[0].words

    def pairs(self, words: np.ndarray) -> tuple[np.ndarray, int]:
        """The first few `words`, each with the neighbours that come before it; and how few they are."""
        self._walk.marks[:] = -1
        forward, backward = self._tries
        done, count = _pair_up(forward, backward, self._lengths, words, self._edits, self._walk, self._pairs)
        return self._pairs[:, :count].copy(), done


def _trie(texts: list[str], lengths: np.ndarray, groups: np.ndarray) -> Trie:
    words = np.array(sorted(range(len(texts)), key=texts.__getitem__), np.int64)
    words = words[np.argsort(groups[words], kind="stable")]
    text = chr(_END).join([*map(texts.__getitem__, words.tolist()), ""])
    points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    ranked_starts, starts = np.cumsum(lengths[words] + 1) - lengths[words] - 1, np.empty_like(words)
    starts[words] = ranked_starts
    _, roots, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    nodes = np.zeros((2 * len(words), 5), np.uint32)
    nodes[: len(sizes), _FIRST], nodes[: len(sizes), _STOP] = np.cumsum(sizes) - sizes, np.cumsum(sizes)
    _grow(points, ranked_starts, nodes, len(sizes))
    return Trie(points, nodes, words, starts, roots.astype(np.int64))


@kernel
def _grow(points: Uint32s, starts: Int64s, nodes: Mut[Grid[Uint32s]], count: int) -> None:
    """Until its turn comes, a node holds a run of ranks, and the depth to which they are known to agree."""
    node = 0
    while node < count:
        first, stop, depth = (
            np.int64(nodes[node, _FIRST]),
            np.int64(nodes[node, _STOP]),
            np.int64(nodes[node, _DEPTH]),
        )
        while points[starts[first] + depth] == points[starts[stop - 1] + depth] != _END:
            depth += 1
        nodes[node, _TEXT], nodes[node, _DEPTH], nodes[node, _STOP] = starts[first], depth, first
        if stop - first > 1:
            nodes[node, _FIRST] = count
            for rank in range(first, stop):
                letter = points[starts[rank] + depth]
                if rank == first or letter != nodes[count - 1, _LETTER]:
                    nodes[count, _LETTER], nodes[count, _DEPTH], nodes[count, _FIRST] = letter, depth, rank
                    count += 1
                nodes[count - 1, _STOP] = rank + 1
            nodes[node, _STOP] = count
        node += 1


@kernel
def _pair_up(
    forward: Trie,
    backward: Trie,
    lengths: Int64s,
    words: Int64s,
    edits: int,
    walk: Mut[Descent],
    pairs: Mut[Grid[Uint32s]],
) -> tuple[int, int]:
    """Goes on while `pairs` is sure to have room. Returns the words done, and their pairs."""
    count = 0
    for done in range(len(words)):
        if count + len(lengths) > pairs.shape[1]:
            return done, count
        word, length = words[done], lengths[words[done]]
        strict = length // 2 + 1
        limits = strict, edits // 2, edits
        count = _walk(forward, forward.starts[word], forward.starts, word, length, limits, walk, pairs, count)
        limits = length + 1 - strict, (edits - 1) // 2, edits
        count = _walk(
            backward, len(backward.points), forward.starts, word, length, limits, walk, pairs, count
        )
    return len(words), count


@inline
def _walk(
    trie: Trie,
    stop: int,
    order: np.ndarray,
    word: int,
    length: int,
    limits: tuple,
    walk: Descent,
    pairs: np.ndarray,
    count: int,
) -> int:
    """Pair `word` with those before it in `order`, of which none lies past `stop` in the trie's text.

    `limits` is how many columns are strict, the edits that they allow, and those that the others do.
    """
    nodes, rows, stack = trie.nodes, walk.rows, walk.stack
    letters, band = _letters(trie, word, length), (rows.shape[1] - 3) // 2
    for column in range(min(band, length) + 1):
        rows[0, band + 1 + column] = column if column <= _allowed(limits, column) else _FAR
    for column in range(length + 1, band + 1):
        rows[0, band + 1 + column] = _FAR
    stack[0, 0], stack[0, 1], height = trie.roots[word], 0, 1
    while height:
        height -= 1
        node, depth, least = stack[height, 0], stack[height, 1], 0
        while depth < nodes[node, _DEPTH] and least < _FAR:
            least = _next_row(rows, depth, trie.points[nodes[node, _TEXT] + depth], letters, limits)
            depth += 1
        if least == _FAR:
            continue
        if nodes[node, _FIRST] == nodes[node, _STOP]:
            other = trie.words[nodes[node, _FIRST]]
            is_near = abs(length - depth) <= band and rows[depth, band + 1 + length - depth] < _FAR
            if is_near and order[other] < order[word] and walk.marks[other] != word:
                walk.marks[other], pairs[0, count], pairs[1, count] = word, word, other
                count += 1
        may_edit = least < _allowed(limits, depth + 1 + band)
        for child in range(nodes[node, _FIRST], nodes[node, _STOP]):
            if nodes[child, _TEXT] >= stop:
                break
            if may_edit or _is_at_hand(nodes[child, _LETTER], letters, depth, band):
                stack[height, 0], stack[height, 1] = child, depth
                height += 1
    return count


@view
def _letters(trie: Trie, word: int, length: int) -> np.ndarray:
    """With its _END."""
    return trie.points[trie.starts[word] : trie.starts[word] + length + 1]


@inline
def _allowed(limits: tuple, column: int) -> int:
    return limits[1] if column < limits[0] else limits[2]


@inline
def _next_row(rows: np.ndarray, depth: int, letter: int, letters: np.ndarray, limits: tuple) -> int:
    """The row for one more letter of the trie. Returns its least cell."""
    band, least = (rows.shape[1] - 3) // 2, _FAR
    for cell in range(1, 2 * band + 2):
        column, edits = depth + cell - band, _FAR
        if 0 <= column < len(letters):
            edits = min(rows[depth, cell + 1], rows[depth + 1, cell - 1]) + 1
            if column:
                edits = min(edits, rows[depth, cell] + (letter != letters[column - 1]))
            edits = edits if edits <= _allowed(limits, column) else _FAR
        rows[depth + 1, cell], least = edits, min(least, edits)
    return least


@inline
def _is_at_hand(letter: int, letters: np.ndarray, depth: int, band: int) -> bool:
    """Whether a branch can be taken without an edit."""
    for at in range(max(0, depth - band), min(len(letters), depth + band + 1)):
        if letters[at] == letter:
            return True
    return False
