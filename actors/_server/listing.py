"""What /api/query adds to one shortest path: other paths, and what their steps went through."""

import asyncio
import itertools
from typing import Any

from actors._client.session import Session
from actors._messages import Constraints
from actors._questions.details import Details, DetailsRequest, Lengths, LengthsRequest, ends_along
from actors._questions.path import AllPaths
from actors._questions.simple_paths import SimplePaths, SimplePathsRequest
from actors._server import limits
from actors._text.numbers import plain

Fields = dict[str, Any]


async def tied(every: AllPaths, path: list[str], most: int, edges: bool) -> Fields:
    paths = itertools.islice(every.paths(), _affordable(most, path))
    fields: Fields = {"paths": await asyncio.to_thread(lambda: list(paths))}
    if edges and len(every.names) <= limits.MOST_NAMES_DRAWN:
        steps = zip(every.tails, every.heads, strict=True)
        fields["edges"] = [[every.names[tail], every.names[head]] for tail, head in steps]
    return fields


async def ranked(session: Session, path: list[str], constraints: Constraints, most: int) -> Fields:
    request = SimplePathsRequest(path, constraints, _affordable(most, path))
    paths, lengths = await session.ask(request, SimplePaths) if path else SimplePaths([], [])
    return {"paths": paths, "path_lengths": list(map(plain, lengths))}


async def described(session: Session, paths: list[list[str]], info: Fields) -> Fields:
    """Each step of these paths, once."""
    steps = [*dict.fromkeys(step for path in paths for step in itertools.pairwise(path))]
    del steps[limits.MOST_STEPS_DESCRIBED :]
    found: list[Fields] = [{"from": tail, "to": head} for tail, head in steps]
    if steps and info["weighted"]:
        (lengths,) = await session.ask(LengthsRequest(ends_along(steps)), Lengths)
        for step, length in zip(found, lengths, strict=True):
            step["length"] = plain(length)
    if steps and info.get("columns"):
        details = await session.ask(DetailsRequest(ends_along(steps), []), Details)
        for step, rows in zip(found, await asyncio.to_thread(list, details.by_edge()), strict=True):
            step |= {"rows": rows[: limits.MOST_ROWS_OF_A_STEP], "row_count": len(rows)}
    return {"described": found}


def _affordable(most: int, path: list[str]) -> int:
    return min(most, max(1, limits.MOST_NAMES_IN_PATHS // max(1, len(path))))
