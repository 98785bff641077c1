"""A stage's hop in a generated search: its share works in a thread, and chunks go round the ring."""

import json
from typing import Any

from actors._algorithms.paths.statuses import SEARCHING
from actors._logic.hop import Hop, chunk, off_loop
from actors._logic.outlet import Outlet
from actors._logic.sharing import Share, progress_of
from actors._messages import Chunk, Message, Spans

_PROGRESS_SECONDS = 0.25


async def explore(outlet: Outlet, hop: Hop) -> Message | None:
    """One stage's hop, which lasts as long as the search. Its step is its place, from the first stage on."""
    ending: Any = hop.search.ending
    places = 1 if hop.search.whole else outlet.successor(hop.link).ring_size
    share = Share(ending.exploration(hop.tools.graph), hop.step, places, outlet.clock)
    following = (hop.step + 1) % places

    def hear(arrived: Chunk) -> None:
        """On the loop, so that a slow call here holds up no other stage."""
        if arrived.vertices[:2] != _mark(following):
            outlet.push_chunk(hop, arrived.vertices, False, following)
        hop.chunks.append(arrived)

    def turn() -> bytes:
        while hop.chunks:
            share.inbox.append(json.loads(hop.chunks.popleft().vertices[2:]))
        made = share.turn(hop.check, hop.search.traced)
        return _mark(hop.step) + json.dumps(made, separators=(",", ":")).encode() if made else b""

    hop.hear, hop.level, report_at = hear, 0, 0.0
    if following:
        outlet.push_level(hop, b"", [], None)
    try:
        while share.search.status == SEARCHING:
            if share.idle and not hop.chunks:
                await chunk()
            if made := await off_loop(turn):
                outlet.push_chunk(hop, made, False, following)
            if not hop.step and outlet.clock() > report_at:
                report_at = outlet.clock() + _PROGRESS_SECONDS
                outlet.report(hop, progress_of(share.search), False)
        if share.concludes:
            return await off_loop(ending.answer, share, places)
        while True:  # until "found"
            await chunk()
    finally:
        hop.hear = hop.chunks.append  # or a circle of references would keep the search
        if hop.search.traced:
            outlet.report(hop, Spans(share.spans(outlet.pid)), False)


def _mark(place: int) -> bytes:
    """A chunk starts with the place of its maker, and goes no further than the stage before that."""
    return place.to_bytes(2, "little")
