"""A single query's wide level: it streams to the next stage in chunks, which starts its own level on them."""

import numpy as np

from actors._algorithms.paths.searches import BreadthFirst
from actors._algorithms.paths.wide import WideLevel, WideLevels
from actors._logic.hop import Hop, chunk, pause
from actors._logic.outlet import Outlet


async def scan_wide(outlet: Outlet, hop: Hop, arriving: int | None) -> bool:
    """Add a level, while the one before may still be arriving. True if the next stage has taken it over."""
    hop.level += arriving is not None
    copier = await hop.tools.get(BreadthFirst.copier)
    streamed = None  # vertices sent on so far, once the stream has opened
    with (await hop.tools.get(WideLevels)).level(hop.cells, arriving) as wide:
        while True:
            _take_chunks(hop, wide)
            if wide.can_scan:
                if wide.sealed and streamed is None and outlet.is_wide(hop, wide.cost):
                    outlet.push_copy(hop, copier, wide.side)
                    streamed = 0
                wide.scan(outlet.chunk_edges)
            hop.side, hop.size = wide.side, wide.size
            if streamed is not None and not wide.met:
                outlet.push_chunk(hop, wide.listed_from(streamed).tobytes(), not wide.can_scan)
                streamed = wide.size
            if wide.can_scan:
                await pause()
            elif not wide.sealed:
                await chunk()
            else:
                break
        if streamed is not None and not wide.met:
            outlet.report_span(hop)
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
