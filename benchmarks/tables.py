"""Reading tables, on generated edges.

Only the reading is timed. Building the graph comes after it, and is the same work whatever the source.
"""

import json
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pandas as pd
import polars as pl

from actors._readers.detect import read
from actors._readers.objects.recognise import from_object
from actors._text.options import ReadOptions

from .harness import median, paired, ratio, require, say, timed

_MEASURE = """
import json, re, sys, time
from pathlib import Path
from actors._readers.detect import read
from actors._text.options import ReadOptions

def memory(field):
    return int(re.search(field + r":\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024

options = ReadOptions(**json.loads(sys.argv[1]))
read([Path(sys.argv[2])], options)
Path("/proc/self/clear_refs").write_text("5")
before, figures = memory("VmRSS"), []
for path in sys.argv[3:]:
    began = time.process_time()
    size = len(read([Path(path)], options).names)
    figures.append([time.process_time() - began, memory("VmHWM") - before, size])
print(json.dumps(figures))
"""


def edges_of(count: int, names: str = "integers") -> pl.DataFrame:
    """Ten edges a vertex, between ends chosen at random."""
    source, target = np.random.default_rng(1).integers(max(count // 10, 2), size=(2, count))
    frame = pl.DataFrame({"source": source, "target": target})
    return frame if names == "integers" else frame.select(("page_" + pl.all().cast(pl.String)).name.keep())


def frames(runs: int = 2, edges: int = 10_000_000) -> dict[str, Any]:
    """Parquet and data frames against the same edges in CSV."""
    figures: dict[str, Any] = {}
    for names in ("integers", "text"):
        frame = edges_of(edges, names)
        with tempfile.TemporaryDirectory() as folder:
            frame.write_csv(csv := Path(folder, "edges.csv"))
            (table := frame.to_pandas()).to_parquet(parquet := Path(folder, "edges.parquet"))
            objects = {"pandas": table, "polars": frame, "arrow": frame.to_arrow()}
            readers: dict[str, Callable[[], Any]] = {
                "csv": partial(read, [csv], ReadOptions()),
                "parquet": partial(read, [parquet], ReadOptions()),
                **{name: partial(from_object, obj, ReadOptions()) for name, obj in objects.items()},
            }
            sizes: set[tuple[int, int]] = set()
            from_object(frame[:100], ReadOptions())  # loads the kernels
            times = paired(runs, **{name: partial(_time, reader, sizes) for name, reader in readers.items()})
        require(len(sizes) == 1, f"the readers disagree: {sizes}")
        csv_times = times.pop("csv")
        figures[names] = {"csv, seconds": median(csv_times)}
        figures[names] |= {f"{name} / csv": ratio(taken, csv_times) for name, taken in times.items()}
    return figures


def _time(reader: Callable[[], Any], sizes: set[tuple[int, int]]) -> float:
    found = []
    seconds = timed(lambda: found.append(reader()))
    sizes.add((len(found[0].names), len(found[0].sources)))
    return seconds


def table_growth(scale: float = 1) -> dict[str, Any]:
    """By how much CPU time and peak memory grow at ten times the size."""
    figures = {}
    for name, (write, size, options) in _KINDS.items():
        say(name)
        with tempfile.TemporaryDirectory() as folder:
            sizes = [200, int(size * scale), int(10 * size * scale)]
            paths = [Path(folder, str(count)) for count in sizes]
            for path, count in zip(paths, sizes, strict=True):
                write(path, count)
            command = [sys.executable, "-c", _MEASURE, json.dumps(options), *paths]
            small, large = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
        require(large[2] > 2 * small[2], f"{name}: the larger file has too few names")
        figures[name] = {
            "rows or cells": sizes[2],
            "seconds": round(large[0], 2),
            "MiB": round(large[1]),
            "time grew": round(large[0] / small[0], 1),
            "memory grew": round(large[1] / max(small[1], 1), 1),
        }
    return figures


def _csv(path: Path, count: int, **columns: Any) -> None:
    edges_of(count).with_columns(**{name: pl.lit(value) for name, value in columns.items()}).write_csv(path)


def _konect(path: Path, count: int) -> None:
    path.write_text("% bip unweighted\n" + edges_of(count).write_csv(include_header=False, separator=" "))


def _with_vertices(path: Path, count: int) -> None:
    path.mkdir()
    _csv(path / "edges.csv", count)
    (path / "nodes.csv").write_text("Id,Label\n" + "".join(f"{n},Town {n}\n" for n in range(count // 10)))


def _apoc(path: Path, count: int) -> None:
    vertices = "".join(f'"{n}",":Town","Town {n}",,,\n' for n in range(count // 10))
    edges = "".join(f',,,"{a}","{b}","ROAD"\n' for a, b in edges_of(count).iter_rows())
    path.write_text('"_id","_labels","name","_start","_end","_type"\n' + vertices + edges)


def _matrix(path: Path, count: int) -> None:
    names = [f"v{n}" for n in range(round(count**0.5))]
    cells = np.random.default_rng(1).random((len(names), len(names))) < 0.2
    pd.DataFrame(cells.astype(int), names, names).to_csv(path)


def _words(path: Path, count: int, first: str, ending: str) -> None:
    spell = str.maketrans("0123456789", "aeioustrnl")
    path.write_text(first + "".join(f"w{str(n).translate(spell)}{ending}\n" for n in range(count)))


def _workbook(path: Path, count: int) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("source", "target"), *edges_of(count).iter_rows()]:
        sheet.append(row)
    book.save(path)


def _zip(path: Path, count: int) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("edges.csv", edges_of(count).write_csv())


def _tar(path: Path, count: int) -> None:
    _csv(inner := path.with_suffix(".csv"), count)
    with tarfile.open(path, "w:gz", compresslevel=1) as archive:
        archive.add(inner, "edges.csv")


_KINDS: dict[str, tuple[Callable[[Path, int], None], int, dict[str, Any]]] = {
    "CSV": (_csv, 400_000, {}),
    "CSV, weighted": (partial(_csv, weight=1.5), 200_000, {"weight": True}),
    "Gephi's Type": (partial(_csv, Type="Undirected"), 200_000, {}),
    "KONECT, two-mode": (_konect, 200_000, {}),
    "with a table of vertices": (_with_vertices, 200_000, {}),
    "APOC": (_apoc, 20_000, {}),
    "matrix": (_matrix, 400_000, {}),
    "Hunspell": (partial(_words, first="9\n", ending="/SM"), 100_000, {}),
    "words with counts": (partial(_words, first="", ending=" 12"), 50_000, {"format": "words"}),
    "Parquet": (lambda path, count: edges_of(count).write_parquet(path), 400_000, {}),
    "workbook": (_workbook, 6_000, {}),
    "zip": (_zip, 400_000, {}),
    "tar": (_tar, 400_000, {}),
}
