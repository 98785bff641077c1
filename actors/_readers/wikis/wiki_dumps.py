"""The set of a wiki's dumps: which file holds which table, and which wiki and day they are of."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from actors._errors import InputError
from actors._graphs.spill import check_room
from actors._readers.wikis.sql_dump import Dump, Selection
from actors._readers.wikis.sql_values import SqlRows
from actors._report import reporter
from actors._text.decoding import Notify
from actors._text.streams import plain_name

PAGE = Selection("page", ("page_id", "page_namespace"), "page_title", ("page_is_redirect",))
REDIRECT = Selection("redirect", ("rd_from", "rd_namespace"), "rd_title", ("rd_interwiki",))
TARGET = Selection("linktarget", ("lt_id", "lt_namespace"), "lt_title")
LINK_BY_TITLE = Selection("pagelinks", ("pl_from", "pl_namespace"), "pl_title")  # before MediaWiki 1.43
LINK_BY_ID = Selection("pagelinks", ("pl_from", "pl_target_id"))
_TABLES = (PAGE, REDIRECT, TARGET, LINK_BY_TITLE, LINK_BY_ID)

_DISK_PER_BYTE = {True: 1.25, False: 0.35}  # at an import's peak, for dumps that are compressed or not
_DAYS_OF_A_RUN = 3  # One run dumps its tables one after another.
_ONE_TABLE = re.compile(r"(?:.*[-_.])?(page|redirect|linktarget|pagelinks)\.sql")
_PUBLISHED = re.compile(r"(\w+)-(?:latest|(\d{4})(\d\d)(\d\d))-")  # as Wikimedia names its files


class WikiDumps:
    """Refuses a set that lacks a table, or that the disk has no room for, before any row is read."""

    def __init__(self, files: Sequence[Path], encoding: str | None) -> None:
        self.paths: dict[Selection, Path] = {}
        self._encoding = encoding
        self._read: list[Dump] = []
        self._found: dict[Path, list[Selection]] = {path: [] for path in files}
        gone_through = [dump for path in files if self._survey(dump := Dump(path, encoding))]
        if LINK_BY_TITLE in self.paths:
            self.paths.pop(TARGET, None)
        needed = (PAGE,) if LINK_BY_TITLE in self.paths else (PAGE, TARGET, LINK_BY_ID)
        missing = " and of ".join(f"`{table.table}`" for table in needed if table not in self.paths)
        lack = missing and f"the dump of {missing} is missing"
        for dump in gone_through:
            dump.check_end(also=lack)
        if lack:
            raise InputError(
                f"{files[0]}: {lack}; give the dumps of page, redirect, linktarget and pagelinks together"
            )
        room = sum(path.stat().st_size * _DISK_PER_BYTE[plain_name(path) != path] for path in files)
        check_room(int(room), f"{files[0]}: the import")
        self._total = sum(path.stat().st_size for path in self.paths.values())

    def rows(self, wanted: Selection) -> Iterator[SqlRows]:
        dump = Dump(self.paths[wanted], self._encoding)
        done = sum(earlier.stream.done for earlier in self._read)
        expected = list(self._found[dump.path])
        for item in dump.read(_TABLES, wanted):
            if isinstance(item, SqlRows):
                reporter().progress(f"Reading {wanted.table}", done + dump.stream.done, self._total)
                yield item
            elif not expected or expected.pop(0) is not item:
                raise InputError(
                    f"{dump.path}: a further `{item.table}` table, in a file that is named for one table; "
                    "if it holds a whole wiki, rename it"
                )
        dump.check_end()
        self._read.append(dump)

    def about(self, note: Notify) -> dict[str, str]:
        """The wiki and the date, as the dump of `page` gives them. Warns if the others disagree."""
        named = [(dump, match) for dump in self._read if (match := _PUBLISHED.match(dump.path.name))]
        wikis = [{d.path: d.database for d in self._read if d.database}, {d.path: m[1] for d, m in named}]
        runs = {dump.path: day for dump, match in named if (day := _day("-".join(match.groups("")[1:])))}
        ends = {dump.path: day for dump in self._read if (day := _day(dump.completed))}
        if mixed := next((said for said in wikis if len({*said.values()}) > 1), None):
            note(f"The dumps are of different wikis, so the links are likely to be wrong: {_listed(mixed)}.")
        late = ends and (max(ends.values()) - min(ends.values())).days > _DAYS_OF_A_RUN
        if apart := runs if len({*runs.values()}) > 1 else ends if late else None:
            note(f"The dumps are of different dates, so some links may be wrong or lost: {_listed(apart)}.")
        facts: dict[str, list[object]] = {"wiki": [*wikis[0].values(), *wikis[1].values()]}
        facts["date"] = [*runs.values(), *ends.values()]
        return {key: str(values[0]) for key, values in facts.items() if values}

    def _survey(self, dump: Dump) -> bool:
        """Find a file's tables. False if that took only its start, since it is named after the first."""
        path = dump.path
        reporter().progress(f"Looking for the tables in {path.name}")
        named = _ONE_TABLE.fullmatch(plain_name(path).name)
        for table in dump.read(_TABLES):
            assert isinstance(table, Selection)
            if any(table.table == known.table for known in self.paths):
                raise InputError(f"{path}: a second `{table.table}` table; give the dumps of one wiki only")
            self.paths[table] = path
            self._found[path].append(table)
            if named and [one.table for one in self._found[path]] == [named[1]]:
                return False
        return True


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text)
    except ValueError:
        return None


def _listed(facts: dict[Path, str] | dict[Path, date]) -> str:
    return ", ".join(f"{path.name} is of {fact}" for path, fact in facts.items())
