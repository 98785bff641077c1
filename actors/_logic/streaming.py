"""A single query's wide level: it streams to the next stage in chunks, which starts its own level on them."""

from typing import TYPE_CHECKING

import numpy as np

from actors._algorithms.paths.searches import BreadthFirst
from actors._algorithms.paths.wide import WideLevel, WideLevels
from actors._logic.hop import Hop, chunk, pause
from actors._messages import Chunk

if TYPE_CHECKING:
    from actors._logic.relay import Relay

CHUNK_EDGES = 1 << 14  # a level with more edges than this is wide


async def scan_wide(relay: "Relay", hop: Hop, arriving: int | None) -> bool:
    """Add a level, while the one before may still be arriving. True if the next stage has taken it over."""
    hop.level += arriving is not None
    copier = await hop.tools.get(BreadthFirst.copier)
    streamed = None  # vertices sent on so far, once the stream has opened
    with (await hop.tools.get(WideLevels)).level(hop.cells, arriving) as wide:
        while True:
            _take_chunks(hop, wide)
            if wide.can_scan:
                if wide.sealed and streamed is None and relay.is_wide(hop, wide.cost):
                    relay.push(relay.level(hop, relay.packed(hop, copier), [], wide.side))
                    streamed = 0
                wide.scan(relay.chunk_edges)
            hop.side, hop.size = wide.side, wide.size
            if streamed is not None and not wide.met:
                link = hop.task, relay.membership.epoch, hop.link
                relay.push(
                    Chunk(*link, hop.step + 1, wide.listed_from(streamed).tobytes(), not wide.can_scan)
                )
                streamed = wide.size
            if wide.can_scan:
                await pause()
            elif not wide.sealed:
                await chunk()
            else:
                break
        if streamed is not None and not wide.met:
            relay.report_span(hop)
            return True
        if not wide.concluded:
            wide.close()
    hop.step += streamed is not None  # The next stage has begun a hop, which "found" will stop.
    return False


def _take_chunks(hop: Hop, wide: WideLevel) -> None:
    while hop.chunks:
        arrived = hop.chunks.popleft()
        wide.extend(np.frombuffer(arrived.vertices, np.uint32))
        if arrived.last:
            wide.seal()
