"""Breadth-first search of a graph that functions generate. Its vertices are Python's, so it has no kernel.

Each side numbers its vertices as it finds them: 0, 1, ... from the source and -1, -2, ... from the target,
so `place ^ -side` turns a place in a side's list into a number, and back. One look in one dict then tells
whether a neighbour is new, is the vertex that we came from, or belongs to the other side.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from actors._algorithms.paths.statuses import FOUND, NO_PATH, SEARCHING, TOO_DEEP
from actors._errors import InputError
from actors._graphs.functions import Function, listed
from actors._messages import Constraints
from actors._wording import option

FORWARD, BACKWARD = 0, 1
_LONGEST_SHOWN = 200


class Frontier(NamedTuple):
    """The places of one side whose neighbours make a level."""

    level: int  # counts those of both sides, from 1
    side: int
    first: int
    stop: int


class Exploration:
    """From the first of `ends` to the second, or else as far as it goes. With `every`, it keeps all paths.

    `functions` has one for each side that is searched. If it has the same twice, steps can be undone.
    """

    def __init__(
        self, functions: Sequence[Function], ends: Sequence[Any], limits: Constraints, most: int, every: bool
    ) -> None:
        self.functions, self.ends, self.most, self.every = functions, ends, most, every
        self.two_ended = len(functions) == len(ends) == 2
        self.undoable = len(functions) == 2 and functions[0] is functions[1]
        self._max_depth = limits.max_depth
        self._avoided = set(limits.avoid)
        self._closed = set(zip(limits.avoid_edges[::2], limits.avoid_edges[1::2], strict=True))
        self._closed |= {edge[::-1] for edge in self._closed if self.undoable}
        self.vertices = list(ends[:1]), list(ends[1:])
        self._numbers = {end: -side for side, end in enumerate(ends)}
        self._parents = [0], [-1]  # the number of the vertex from which each was found
        self.expanded = [0, 0]  # how many of each side's vertices
        self.sizes = [1]  # of the levels so far
        self._meetings: list[tuple[int, int]] = []  # from the side that is being expanded to the other
        self._links: dict[int, list[int]] = {}  # with `every`: what the function gave for each vertex
        self._origins: dict[int, list[int]] = defaultdict(list)  # and all that lead to it from a level before
        self.frontier = Frontier(1, FORWARD, 0, 1)
        self.gave_up = False
        self.status = (
            FOUND if len(self._numbers) < len(ends) else TOO_DEEP if self._max_depth == 0 else SEARCHING
        )

    @property
    def size(self) -> int:
        return len(self._numbers)

    def expand(self, function: Function, stop: int) -> None:
        """Add what `function` gives for the frontier's next vertices, up to the place `stop`."""
        side = self.frontier.side
        vertices, parents, number_of = self.vertices[side], self._parents[side], self._numbers.setdefault
        mask, stride = -side, 1 - 2 * side
        fresh, too_many = (
            len(vertices) ^ mask,
            max(len(vertices), self.most - len(self.vertices[1 - side])) ^ mask,
        )
        meetings, every, trusting = self._meetings, self.every, not (self.undoable and self.two_ended)
        plain, before = not (every or self._avoided or self._closed), len(vertices)
        for place in range(self.expanded[side], stop):
            own, parent, undone = place ^ mask, parents[place], trusting or not place
            try:
                found = function(vertices[place])
                if not plain or type(found) is str:
                    found = self._allowed(vertices[place], side, found)
                for vertex in found:
                    number = number_of(vertex, fresh)
                    if number == fresh:
                        if fresh == too_many:
                            self.status, self.gave_up = TOO_DEEP, True
                            return
                        vertices.append(vertex)
                        parents.append(own)
                        fresh += stride
                    elif number == parent:
                        undone = True
                    elif number ^ mask < 0:
                        meetings.append((own, number))
                        if not every and undone:
                            break
            except (Exception, SystemExit) as error:
                raise _failure(vertices[place], error) from error
            if not undone:
                raise self._one_way(parent, own)
            if every:
                self._link(own, found)
            elif meetings:
                stop = place + 1
                break
        self.expanded[side] = stop
        if len(self.sizes) == self.frontier.level:
            self.sizes.append(0)
        self.sizes[-1] += len(vertices) - before
        if stop == self.frontier.stop or (meetings and not every):
            self._end_level()

    def following(self) -> Frontier | None:
        """What is known by now of the next frontier, if it is sure to be next should the sides not meet."""
        level, side, _, stop = self.frontier
        if level == self._max_depth:
            return None
        if not self.two_ended:
            return Frontier(level + 1, side, stop, len(self.vertices[side]))
        other = self._frontier_of(level + 1, 1 - side)
        return other if self._smaller_side() != side and not self.every else None

    def meeting(self) -> tuple[Frontier, int]:
        """The other side's frontier, and the place in it at which the sides met, or else its first."""
        other = self._frontier_of(self.frontier.level + 1, 1 - self.frontier.side)
        return other, self._meetings[0][1] ^ -other.side if self._meetings else other.first

    def levels(self) -> list[list[Any]]:
        """The whole ones, of a search with one end."""
        vertices, sizes = iter(self.vertices[FORWARD]), self.sizes[: self.frontier.level + (not self.gave_up)]
        return [list(itertools.islice(vertices, size)) for size in sizes if size]

    def routes(self, forward: Function) -> tuple[list[Any], list[int], list[int]]:
        """What was found: vertices from the source to the target, and the tail and head of each step.

        A step that only the backward side has seen is checked by `forward`.
        """
        side = self.frontier.side
        meetings = dict.fromkeys(self._meetings if self.every else self._meetings[:1])
        across = [(met, own) if side == BACKWARD else (own, met) for own, met in meetings]
        before = [step[::-1] for step in self._to_the_end(FORWARD, [tail for tail, _ in across])][::-1]
        after = list(self._to_the_end(BACKWARD, [head for _, head in across]))
        self._check(across * side + after, forward)
        steps = before + across + after
        places = {number: i for i, number in enumerate(dict.fromkeys([0, *(head for _, head in steps)]))}
        tails, heads = ([places[step[end]] for step in steps] for end in (0, 1))
        return list(map(self._vertex, places)), tails, heads

    def _allowed(self, vertex: Any, side: int, found: Any) -> list[Any]:
        found = listed(found, self.most + len(self._avoided) + len(self._closed))
        if self._closed:
            found = [other for other in found if (vertex, other)[:: 1 - 2 * side] not in self._closed]
        return [other for other in found if other not in self._avoided] if self._avoided else found

    def _link(self, own: int, found: Any) -> None:
        self._links[own] = list(dict.fromkeys(map(self._numbers.__getitem__, found)))
        for number in self._links[own]:
            if number ^ -self.frontier.side >= self.frontier.stop:
                self._origins[number].append(own)

    def _end_level(self) -> None:
        level, side = self.frontier[:2]
        for own, met in self._meetings:
            if met ^ -(1 - side) < self.expanded[1 - side]:  # Its own function did not lead back here.
                raise self._one_way(own, met)
        if self._meetings:
            self.status = FOUND
        elif self._has_run_out(FORWARD) or (self._has_run_out(BACKWARD) and self._trusts_the_way_back()):
            self.status = NO_PATH
        elif level == self._max_depth:
            self.status = TOO_DEEP
        else:
            backward = self.two_ended and self._smaller_side() and not self._has_run_out(BACKWARD)
            self.frontier = self._frontier_of(level + 1, int(backward))

    def _has_run_out(self, side: int) -> bool:
        return 0 < self.expanded[side] == len(self.vertices[side])

    def _trusts_the_way_back(self) -> bool:
        """A function whose steps all go one way may end at the target. One more level shows that."""
        return not self.undoable or self.expanded[FORWARD] > 1

    def _smaller_side(self) -> int:
        """A side only grows, so this is often sure long before a level ends. A finite side gets its turn."""
        return int(len(self.vertices[BACKWARD]) < len(self.vertices[FORWARD]))

    def _frontier_of(self, level: int, side: int) -> Frontier:
        return Frontier(level, side, self.expanded[side], len(self.vertices[side]))

    def _to_the_end(self, side: int, layer: list[int]) -> Iterator[tuple[int, int]]:
        """The steps from these vertices of one level to their side's end, level by level."""
        while layer and layer[0] != -side:
            steps = [
                (number, origin)
                for number in dict.fromkeys(layer)
                for origin in (self._origins[number] if self.every else [self._parents[side][number ^ -side]])
            ]
            yield from steps
            layer = [origin for _, origin in steps]

    def _check(self, steps: list[tuple[int, int]], forward: Function) -> None:
        heads = self._links if self.undoable else {}
        for tail, head in steps:
            if self.undoable and not self.every and 0 <= ~tail < self.expanded[BACKWARD]:
                continue  # `expand` saw it lead back.
            if tail not in heads:
                try:
                    found = listed(forward(self._vertex(tail)), self.most)
                    heads[tail] = [self._numbers[vertex] for vertex in found if vertex in self._numbers]
                except (Exception, SystemExit) as error:
                    raise _failure(self._vertex(tail), error) from error
            if head not in heads[tail]:
                raise self._one_way(head, tail)

    def _vertex(self, number: int) -> Any:
        return self.vertices[BACKWARD][~number] if number < 0 else self.vertices[FORWARD][number]

    def _one_way(self, tail: int, head: int) -> InputError:
        """A function leads from `tail` to `head`, but none leads back."""
        one, other = (_shown(self._vertex(number)) for number in (tail, head))
        if not self.undoable:
            return InputError(
                f"the neighbours and the predecessors disagree on the step between {one} and {other}"
            )
        return InputError(
            f"the step from {one} to {other} cannot be undone; "
            f"pass {option(directed=True)}, or give the way back by {option('predecessors')}"
        )


def _failure(vertex: Any, error: BaseException) -> InputError:
    return InputError(f"the function failed for {_shown(vertex)}: {error!r}")


def _shown(vertex: Any) -> str:
    text = repr(vertex)
    return text if len(text) <= _LONGEST_SHOWN else f"{text[:_LONGEST_SHOWN]}..."
