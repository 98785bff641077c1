"""What a filter and kept columns add to an import, on generated rows. Each figure is a whole process."""

import subprocess
import time
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from .harness import Home, home, median, paired, ratio, release, require
from .tables import edges_of

BEFORE_COLUMNS = "b5fd7bb"
_VIEW = "--where", "status!=planned", "--edge-columns", "line,km"


def write_rows(path: Path, count: int) -> int:
    """With 500 lines, and lengths of which nearly all differ. Gives the edges that the filter leaves."""
    chance = np.random.default_rng(2)
    frame = edges_of(count).with_columns(
        km=chance.integers(1, 100 * count, count) / 1000,
        line="line " + pl.Series(chance.integers(500, size=count)).cast(pl.String),
        status=pl.Series(["open"] * 9 + ["planned"])[chance.integers(10, size=count)],
    )
    frame.write_csv(path)
    return frame.filter(pl.col("status") != "planned").n_unique(["source", "target"])


def kept_columns(runs: int = 1, rows: int = 10_000_000) -> dict[str, Any]:
    """An import with a filter and two kept columns against one without, and against a tenth of the rows."""
    with home() as ours, home(**release(BEFORE_COLUMNS)) as earlier:
        tiny, small, large = (ours.folder / f"{name}.csv" for name in ("tiny", "small", "large"))
        edges = [write_rows(path, count) for path, count in ((tiny, 100), (small, rows // 10), (large, rows))]
        peaks: dict[str, float] = {}
        measure = partial(_import, peaks)
        measure(ours, "tiny", tiny, *_VIEW), measure(earlier, "tiny", tiny)  # These load the kernels.
        times = paired(
            runs,
            earlier=partial(measure, earlier, "earlier", large),
            plain=partial(measure, ours, "plain", large),
            view=partial(measure, ours, "view", large, *_VIEW),
            small=partial(measure, ours, "small", small, *_VIEW),
        )
        found = [ours.json("info", "-g", name)["edges"] for name in ("small", "view")]
        require(found == edges[1:], "the filter left other edges than Polars finds")
        sizes = {name: ours.stored(name).stat().st_size for name in ("plain", "view")}
        return {
            "plain": {
                "seconds": median(times["plain"]),
                "MiB": round(peaks["plain"]),
                "bytes": sizes["plain"],
            },
            "view": {"seconds": median(times["view"]), "MiB": round(peaks["view"]), "bytes": sizes["view"]},
            "view / plain": ratio(times["view"], times["plain"]),
            "view, time grew": ratio(times["view"], times["small"]),
            "view, memory grew": round(peaks["view"] / peaks["small"], 1),
            f"plain / {BEFORE_COLUMNS}": {
                "time": ratio(times["plain"], times["earlier"]),
                "memory": round(peaks["plain"] / peaks["earlier"], 2),
                "bytes": sizes["plain"] / earlier.stored("earlier").stat().st_size,
            },
        }


def _import(peaks: dict[str, float], place: Home, name: str, path: Path, *flags: str) -> float:
    """Gives the seconds, and records the peak memory in MiB."""
    began, peak = time.perf_counter(), 0.0
    with place.start(
        "import", path, "--name", name, *flags, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:  # `getrusage` would count the memory of this process, which forked it.
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                peak = int(line.split()[1]) / 1024 if line.startswith("VmHWM") else peak
            time.sleep(0.01)
    require(process.returncode == 0, f"the import of {path.name} failed")
    peaks[name] = peak
    return time.perf_counter() - began
