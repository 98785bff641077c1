"""The links between a wiki's articles, from SQL dumps of `page`, `redirect`, `linktarget` and `pagelinks`.

The tables are read in that order. So by the time the links stream by, each id is known to lead to a vertex or
to none, and a link goes straight to the disk as an edge. Memory holds only the titles of the pages.
"""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import chosen_names
from actors._graphs.parsed import Parsed, check_size
from actors._graphs.spill import Spill
from actors._readers.common.interning import Interner
from actors._readers.wikis.sql_values import SqlRows
from actors._readers.wikis.wiki_dumps import LINK_BY_ID, LINK_BY_TITLE, PAGE, REDIRECT, TARGET, WikiDumps
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE, pack

ID, NAMESPACE, TARGET_ID, FLAG = 0, 1, 1, 2  # columns of `SqlRows.numbers`
ARTICLES = 0
NONE = -1  # As an index, it finds the NONE that ends each array by title.

_LARGEST_DIRECT_ID = 1 << 29
_SPARSEST_DIRECT = 256  # ids for each one in use

_Ids = tuple[np.ndarray, np.ndarray]  # ids of a table, and a number for each


def read_mediawiki(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    dumps = WikiDumps(files, options.encoding)
    titles = _Titles(files[0], dumps.rows(PAGE))
    if REDIRECT in dumps.paths:
        titles.redirect(dumps.rows(REDIRECT))
    else:
        note("Without the dump of `redirect`, each redirect is a page of its own and costs a step.")
        titles.is_article[:NONE] = True
    if not titles.is_article.any():
        raise InputError(f"{files[0]}: the wiki has no articles")
    sources, targets = _edges(dumps, titles)
    about = dumps.about(note)
    is_article, vertex_of = titles.is_article[:NONE], titles.vertices()[:NONE]
    is_alias = ~is_article & (vertex_of != NONE)
    if broken := np.count_nonzero(vertex_of == NONE):
        note(f"Redirects that lead to no article were dropped: {broken:,}.")
    text = np.frombuffer(titles.numbered.names(), np.uint8)
    del titles
    return Parsed(
        _valid(chosen_names(text, is_article)),
        sources,
        targets,
        aliases=_valid(chosen_names(text, is_alias)),
        alias_targets=vertex_of[is_alias].astype(np.uint32),
        about=about,
    )


class _Titles:
    """The pages of the article namespace, numbered by title."""

    def __init__(self, source: Path, pages: Iterable[SqlRows]) -> None:
        self.numbered = Interner(source)
        ids, flagged = [], []
        self._has_flags = False
        for numbers, text in pages:
            kept = numbers[:, NAMESPACE] == ARTICLES
            titles = self.numbered.add(chosen_names(text, kept)).view(np.int32)
            ids.append((numbers[kept, ID], titles))
            self._has_flags = numbers.shape[1] > FLAG
            flagged.append(titles[numbers[kept, FLAG:].any(axis=1)])
        self.ids = _joined(ids)
        self._leads_to = np.append(np.arange(self.numbered.count, dtype=np.int32), np.int32(NONE))
        self.is_article = self._leads_to != NONE
        for titles in flagged:
            self.is_article[titles] = False

    def named(self, rows: SqlRows, kept: np.ndarray | np.bool_ = np.True_) -> _Ids:
        """The id and the title of each row that names one of these pages."""
        kept = kept & (rows.numbers[:, NAMESPACE] == ARTICLES)
        titles = self.numbered.find(chosen_names(rows.text, kept)).view(np.int32)
        return rows.numbers[kept, ID], titles

    def redirect(self, redirects: Iterable[SqlRows]) -> None:
        """A page's own flag decides whether it redirects, since `redirect` can keep a stale row."""
        title_of = _lookup(*self.ids)
        for rows in redirects:
            if not self._has_flags:
                self.is_article[title_of(rows.numbers[:, ID])] = False
            ids, targets = self.named(rows, kept=~rows.numbers[:, FLAG:].any(axis=1))  # not to another wiki
            sources = title_of(ids)
            moved = (sources != NONE) & ~self.is_article[sources]
            self._leads_to[sources[moved]] = targets[moved]
        moving = np.flatnonzero(~self.is_article)
        for _ in range(len(moving).bit_length()):  # Each round doubles the length of chain followed.
            self._leads_to[moving] = self._leads_to[self._leads_to[moving]]
            moving = moving[~self.is_article[self._leads_to[moving]]]

    def vertices(self) -> np.ndarray:
        """The vertex that each title leads to."""
        return np.where(self.is_article, np.cumsum(self.is_article, dtype=np.int32) - 1, NONE)[self._leads_to]


def _edges(dumps: WikiDumps, titles: _Titles) -> tuple[np.ndarray, np.ndarray]:
    """Links from redirects, and to missing pages, are dropped."""
    vertex_of = titles.vertices()
    ids, pages = titles.ids
    source_of = _lookup(ids, np.where(titles.is_article, vertex_of, NONE)[pages])
    by_id = LINK_BY_ID in dumps.paths
    if by_id:
        named = map(titles.named, dumps.rows(TARGET))
        target_of = _lookup(*_joined(_known(ids, vertex_of[found]) for ids, found in named))
    sources, targets = Spill(), Spill()
    for rows in dumps.rows(LINK_BY_ID if by_id else LINK_BY_TITLE):
        if by_id:
            ids, froms = _known(rows.numbers[:, TARGET_ID], source_of(rows.numbers[:, ID]))
            froms, tos = _known(froms, target_of(ids))
        else:
            ids, found = titles.named(rows)
            tos, froms = _known(*_known(source_of(ids), vertex_of[found])[::-1])
        check_size(dumps.paths[PAGE], edges=sources.count + len(froms))
        sources.add(froms)
        targets.add(tos)
    return sources.array(), targets.array()


def _known(beside: np.ndarray, numbers: np.ndarray) -> _Ids:
    """Both arrays, without the places where `numbers` is NONE."""
    known = numbers != NONE
    return beside[known], numbers[known]


def _joined(parts: Iterable[_Ids]) -> _Ids:
    ids, numbers = zip((np.empty(0, np.int64), np.empty(0, np.int32)), *parts, strict=True)
    return np.concatenate(ids), np.concatenate(numbers)


def _lookup(ids: np.ndarray, numbers: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """A function from ids to their numbers, or NONE. A wiki counts its ids up, so they can index an array."""
    beyond = int(ids.view(np.uint64).max(initial=0)) + 1
    if beyond <= min(_LARGEST_DIRECT_ID, _SPARSEST_DIRECT * (len(ids) + 1)):
        direct = np.full(beyond + 1, NONE, np.int32)
        direct[ids] = numbers
        return lambda wanted: direct.take(np.minimum(wanted.view(np.uint64), beyond).view(np.int64))
    order = np.argsort(ids)
    ids, numbers = ids[order], numbers[order]

    def search(wanted: np.ndarray) -> np.ndarray:
        places = np.minimum(np.searchsorted(ids, wanted), len(ids) - 1)
        return np.where(ids[places] == wanted, numbers[places], NONE)

    return search


def _valid(packed: bytes) -> bytes:
    """Titles are binary in the database, and a few old ones are not UTF-8."""
    try:
        packed.replace(TERMINATOR_BYTE, b"\n").decode()
    except UnicodeDecodeError:
        return pack(name.decode("utf-8", "backslashreplace") for name in packed.split(TERMINATOR_BYTE)[:-1])
    return packed
