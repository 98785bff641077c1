"""A search of a generated graph, round a ring. The functions' calls are what costs, so those are shared out.

Each level belongs to the stage after that of the level before. What its function gives streams round the
ring, and every stage adds that to its own copy of the search, in one order. So all know whose each vertex is
without being told, and the next stage starts on a level as soon as its first names are sure. The stages
take turns at a level that is wider than one share.
"""

from collections import deque
from collections.abc import Callable
from typing import Any

from actors._algorithms.exploration import FORWARD, Exploration, Frontier
from actors._algorithms.paths.statuses import FOUND, SEARCHING
from actors._messages import SIDES, Progress, Span

_SHARE = 32  # vertices
_SHARES_AHEAD = 16  # No stage gets further ahead of the slowest, so that memory is bounded.
_LONG = 256  # Past so many levels, a stage takes that many in a row, since they must be thin.
_TURN_SECONDS = 0.01  # after which a stage sends on what it has

Gifts = dict[str, list[str] | str]  # for each of some names, what the function gave, or else its error


class _Failed(Exception):
    """The function's error, which counts only once the search comes to that vertex."""

    def __repr__(self) -> str:
        return self.args[0]


class Share:
    """One stage's part in a search: it has place `place` of `places` in the ring."""

    def __init__(self, search: Exploration, place: int, places: int, clock: Callable[[], float]) -> None:
        self.search, self._place, self._places, self._clock = search, place, places, clock
        self.inbox: deque[Gifts] = deque()
        self.idle = False
        self._gifts: Gifts = {}  # that the search has yet to come to
        self._next = [0, 0]  # on each side, the first place that may still be ours to expand
        self._times: dict[int, tuple[int, float, float | None]] = {}  # by level: side, start, and any end
        self._at_once = 1

    @property
    def concludes(self) -> bool:
        """The stage that may have called the function where the sides met, so that none calls it again."""
        return self._owner(*self.search.meeting()) == self._place

    def turn(self, check: Callable[[], None], traced: bool = False) -> Gifts:
        """Work for a moment, unless there is nothing to do. Returns what the other stages need."""
        search, until = self.search, self._clock() + _TURN_SECONDS
        made: Gifts = {}
        while search.status == SEARCHING and (began := self._clock()) < until:
            check()
            frontier, place = self._next_own()
            if self.idle or search.status != SEARCHING:
                break
            if traced:
                start = self._times.get(frontier.level, (0, began))[1]
                self._times[frontier.level] = frontier.side, start, None
            if self._places == 1:
                self._expand_alone(frontier, began)
            else:
                name = search.vertices[frontier.side][place]
                self._gifts[name] = made[name] = self._call(frontier.side, name)
                self._next[frontier.side] = place + 1
            if traced:
                self._times[frontier.level] = frontier.side, start, self._clock()
        return made

    def forward(self, vertex: Any) -> Any:
        """The neighbours, for the check of a path. They may be known from a level that was begun."""
        known = vertex in self._gifts and (self.search.undoable or self.search.frontier.side != FORWARD)
        return self._take(vertex) if known else self.search.functions[FORWARD](vertex)

    def spans(self, pid: int) -> list[Span]:
        """One counts as stopped if it is in a call, or has vertices left and did not find the path."""
        search, frontier, now = self.search, self.search.frontier, self._clock()
        found = (
            search.status == FOUND
            and self._owner(frontier, search.expanded[frontier.side] - 1) == self._place
        )
        cut = self._places > 1 and not found and self._own_place(frontier) < frontier.stop and frontier.level
        sizes = [*search.sizes, 0, 0]
        return [
            Span(level, SIDES[side], pid, sizes[level], start, end or now, end is None or level == cut)
            for level, (side, start, end) in list(self._times.items())
        ]

    def _expand_alone(self, frontier: Frontier, began: float) -> None:
        """In runs that grow for as long as they are quick."""
        stop = self.search.expanded[frontier.side] + self._at_once
        self.search.expand(self.search.functions[frontier.side], min(stop, frontier.stop))
        if self._clock() - began > _TURN_SECONDS:
            self._at_once = max(1, self._at_once // 2)
        elif stop <= frontier.stop:
            self._at_once *= 2

    def _next_own(self) -> tuple[Frontier, int]:
        """Catch up with the others, and find a vertex to expand, or else become idle."""
        search = self.search
        if self._places == 1:
            return search.frontier, 0
        self._catch_up()
        for frontier in filter(None, [search.frontier, search.following()]):
            place = self._own_place(frontier)
            if place < min(
                frontier.stop, search.expanded[frontier.side] + _SHARES_AHEAD * _SHARE * self._places
            ):
                self.idle = False
                return frontier, place
        self.idle = True
        return search.frontier, 0

    def _own_place(self, frontier: Frontier) -> int:
        """The next one, which may lie past the frontier's end."""
        place = max(frontier.first, self._next[frontier.side])
        turns = (self._place - self._owner(frontier, place)) % self._places
        return place + turns * _SHARE - (place - frontier.first) % _SHARE if turns else place

    def _catch_up(self) -> None:
        search, gifts = self.search, self._gifts
        while self.inbox:
            gifts.update(self.inbox.popleft())
        while search.status == SEARCHING:
            _, side, _, stop = search.frontier
            names, place = search.vertices[side], search.expanded[side]
            while place < stop and names[place] in gifts:
                place += 1
            if place == search.expanded[side]:
                return
            search.expand(self._take, place)

    def _owner(self, frontier: Frontier, place: int) -> int:
        turn = frontier.level - 1 if frontier.level < _LONG else frontier.level // _LONG
        return (turn + (place - frontier.first) // _SHARE) % self._places

    def _call(self, side: int, name: str) -> Any:
        try:
            return self.search.functions[side](name)
        except BaseException as error:  # In a stage's thread, even KeyboardInterrupt is the function's own.
            return repr(error)

    def _take(self, name: str) -> list[str]:
        if isinstance(gift := self._gifts.pop(name), str):
            raise _Failed(gift)
        return gift


def progress_of(search: Exploration) -> Progress:
    return Progress(f"Level {search.frontier.level:,}, {search.size:,} names", search.size, search.most)
