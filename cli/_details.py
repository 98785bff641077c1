"""What `--show` adds to an answer."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from actors._client.blocking import complete
from actors._client.session import Session

from ._terminal import show_table

if TYPE_CHECKING:
    from actors._questions.details import Detail, Details


class PathDetails:
    """Without columns it does nothing. A column that the graph lacks is refused at once."""

    def __init__(self, session: Session, columns: Sequence[str]) -> None:
        self._session, self._columns = session, list(columns)
        self.empty = self.of([]) if columns else None

    def of(self, paths: Iterable[Sequence[str]]) -> "Details":
        from actors._questions.details import Details, DetailsRequest, ends_along

        return complete(self._session.ask(DetailsRequest(ends_along(paths), self._columns), Details))

    def as_json(self, path: list[str] | None) -> dict[str, Any]:
        if not (self._columns and path):
            return {"details": None, "totals": None} if self._columns else {}
        rows = list((details := self.of([path])).rows())
        return {"details": rows, "totals": details.totals(rows)}

    def show(self, path: list[str]) -> None:
        if self._columns:
            show_details(details := self.of([path]), list(details.rows()))


def show_details(details: "Details", rows: "list[Detail]") -> None:
    if not rows:
        return
    lines = [list(rows[0]), *([*map(as_cell, row.values())] for row in rows)]
    if totals := details.totals(rows):
        lines.append(["total", "", *(as_cell(totals.get(name, ""), "?") for name in details.names)])
    show_table(lines, left=len(lines[0]))  # type: ignore[arg-type]


def as_cell(value: Any, missing: str = "") -> str:
    """A number has no commas, since it may be a year or an id."""
    if value is None:
        return missing
    return value if isinstance(value, str) else str(value).lower()
