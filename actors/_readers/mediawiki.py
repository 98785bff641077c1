"""The links between a wiki's articles, from SQL dumps of `page`, `redirect`, `linktarget` and `pagelinks`.

Every title of the article namespace gets a number as it is met. Links are turned into pairs of those
numbers as they stream by, and redirects are followed at the end.
"""

from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.buffers import EdgeBuffer, chosen_names
from actors._readers.interning import Interner
from actors._readers.signatures import head_of
from actors._readers.sql_dump import Selection, read_dump
from actors._readers.sql_values import Rows
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE, pack

PAGE = Selection("page", ("page_id", "page_namespace"), "page_title", ("page_is_redirect",))
REDIRECT = Selection("redirect", ("rd_from", "rd_namespace"), "rd_title", ("rd_interwiki",))
TARGET = Selection("linktarget", ("lt_id", "lt_namespace"), "lt_title")
LINK_BY_TITLE = Selection("pagelinks", ("pl_from", "pl_namespace"), "pl_title")  # before MediaWiki 1.43
LINK_BY_ID = Selection("pagelinks", ("pl_from", "pl_target_id"))
TABLES = (PAGE, REDIRECT, TARGET, LINK_BY_TITLE, LINK_BY_ID)

ID, NAMESPACE, TARGET_ID, FLAG = 0, 1, 1, 2  # columns of `Rows.numbers`
ARTICLES = 0
NONE = -1

_BATCH = 1 << 20


def read_mediawiki(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    wiki = _Wiki(files[0])
    for path in sorted(files, key=lambda path: b"pl_from" in head_of(path, options)):
        for selection, rows in read_dump(path, options.encoding, TABLES):
            if rows is None:
                wiki.begin(selection, path)
            else:
                wiki.add(selection, rows)
    return wiki.finish(note)


class _Index(NamedTuple):
    """The number of the title for each id of a table."""

    ids: np.ndarray  # sorted
    titles: np.ndarray

    def find(self, ids: np.ndarray) -> np.ndarray:
        if not len(self.ids):
            return np.full(len(ids), NONE)
        places = np.minimum(np.searchsorted(self.ids, ids), len(self.ids) - 1)
        return np.where(self.ids[places] == ids, self.titles[places], NONE)


class _Wiki:
    def __init__(self, source: Path) -> None:
        self._source = source
        self._titles = Interner(source)
        self._links = EdgeBuffer(source)
        self._seen: dict[str, Selection] = {}
        self._rows = {table: (array("q"), array("I")) for table in (PAGE, REDIRECT, TARGET)}
        self._indexes: dict[Selection, _Index] = {}
        self._flagged = array("I")  # the titles of pages that say they are redirects
        self._waiting: list[tuple[np.ndarray, np.ndarray]] = []  # links met before the tables they refer to

    def begin(self, selection: Selection, path: Path) -> None:
        if selection.table in self._seen:
            raise InputError(f"{path}: a second `{selection.table}` table; give the dumps of one wiki only")
        self._seen[selection.table] = selection

    def add(self, selection: Selection, rows: Rows) -> None:
        numbers = rows.numbers
        if selection is LINK_BY_ID:
            self._add_links(numbers[:, ID].copy(), numbers[:, TARGET_ID].copy())
            return
        # The flag marks a page that redirects, or a redirect to another wiki.
        flagged = np.count_nonzero(numbers[:, FLAG:], axis=1) > 0
        kept = (numbers[:, NAMESPACE] == ARTICLES) & ~(flagged & (selection is REDIRECT))
        ids, titles = numbers[kept, ID], self._titles.add(chosen_names(rows.text, kept))
        if selection is LINK_BY_TITLE:
            self._add_links(ids, titles)
            return
        self._rows[selection][0].frombytes(ids.tobytes())
        self._rows[selection][1].frombytes(titles.tobytes())
        self._indexes.pop(selection, None)
        if selection is PAGE:
            self._flagged.frombytes(titles[flagged[kept]].tobytes())

    def finish(self, note: Notify) -> Parsed:
        if missing := self._missing():
            raise InputError(
                f"{self._source}: the dump of {' and of '.join(missing)} is missing; "
                "give the dumps of page, redirect, linktarget and pagelinks together"
            )
        self._resolve_links()
        is_page = np.zeros(self._titles.count, bool)
        is_page[self._index(PAGE).titles] = True
        is_article, vertex_of = self._follow_redirects(is_page, note)
        if not is_article.any():
            raise InputError(f"{self._source}: the wiki has no articles")
        is_alias = ~is_article & (vertex_of != NONE)
        if broken := np.count_nonzero(is_page & (vertex_of == NONE)):
            note(f"Redirects that lead to no article were dropped: {broken:,}.")
        text = np.frombuffer(self._titles.names(), np.uint8)
        return Parsed(
            _valid(chosen_names(text, is_article)),
            *self._edges(is_article, vertex_of),
            aliases=_valid(chosen_names(text, is_alias)),
            alias_targets=vertex_of[is_alias].astype(np.uint32),
        )

    def _missing(self) -> list[str]:
        by_title = self._seen.get("pagelinks") is LINK_BY_TITLE
        needed = ("page", "pagelinks") if by_title else ("page", "linktarget", "pagelinks")
        return [f"`{table}`" for table in needed if table not in self._seen]

    def _add_links(self, pages: np.ndarray, targets: np.ndarray) -> None:
        self._waiting.append((pages, targets))
        if not self._missing():
            self._resolve_links()

    def _resolve_links(self) -> None:
        while self._waiting:
            pages, targets = self._waiting.pop()
            sources = self._index(PAGE).find(pages)
            if self._seen["pagelinks"] is LINK_BY_ID:
                targets = self._index(TARGET).find(targets)
            known = (sources != NONE) & (targets != NONE)
            self._links.add(sources[known], targets[known])

    def _index(self, table: Selection) -> _Index:
        if table not in self._indexes:
            ids, titles = map(np.asarray, self._rows[table])
            order = np.argsort(ids)
            self._indexes[table] = _Index(ids[order], titles[order].astype(np.int32))
        return self._indexes[table]

    def _follow_redirects(self, is_page: np.ndarray, note: Notify) -> tuple[np.ndarray, np.ndarray]:
        """Which titles are articles, and the vertex that each title leads to."""
        is_article = is_page.copy()
        leads_to = np.arange(len(is_page), dtype=np.int32)
        if "redirect" in self._seen:
            redirects = self._index(REDIRECT)
            sources = self._index(PAGE).find(redirects.ids)
            known = sources != NONE
            leads_to[sources[known]] = redirects.titles[known]
            is_article[sources[known]] = is_article[np.asarray(self._flagged)] = False
        else:
            note("Without the dump of `redirect`, each redirect is a page of its own and costs a step.")
        moving = np.flatnonzero(is_page & ~is_article)
        for _ in range(len(moving).bit_length()):  # Each round doubles the length of chain followed.
            leads_to[moving] = leads_to[leads_to[moving]]
        vertices = np.where(is_article, np.cumsum(is_article, dtype=np.int32) - 1, NONE)
        return is_article, vertices[leads_to]

    def _edges(self, is_article: np.ndarray, vertex_of: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Renumber the links in place, dropping those from redirects and those to missing pages."""
        sources, targets = self._links.arrays()
        count = 0
        for start in range(0, len(sources), _BATCH):
            froms, tos = sources[start : start + _BATCH], vertex_of[targets[start : start + _BATCH]]
            kept = is_article[froms] & (tos != NONE)
            end = count + int(np.count_nonzero(kept))
            sources[count:end], targets[count:end] = vertex_of[froms[kept]], tos[kept]
            count = end
        return sources[:count], targets[:count]


def _valid(packed: bytes) -> bytes:
    """Titles are binary in the database, and a few old ones are not UTF-8."""
    try:
        packed.replace(TERMINATOR_BYTE, b"\n").decode()
    except UnicodeDecodeError:
        return pack(name.decode("utf-8", "backslashreplace") for name in packed.split(TERMINATOR_BYTE)[:-1])
    return packed
