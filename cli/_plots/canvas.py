"""What all pictures share: their look, their file, and the care that names need."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from actors._report import reporter
from actors._store.atomic import replacing

BLUE, ORANGE, GREY, RED = "#2b6cb0", "#dd8a1a", "#718096", "#c53030"

_STYLE: Any = {
    "text.parse_math": False,  # A name with two dollar signs is no formula.
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "actors",
    "font.size": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "legend.frameon": False,
}


@contextmanager
def picture(path: Path, width: float, height: float) -> Iterator[Figure]:
    """A figure of so many inches, written to `path` at the end."""
    kind = path.suffix[1:].lower()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        figure = Figure((width, height), layout="constrained")
        yield figure
        with replacing(path) as file:
            figure.savefig(file, format=kind, dpi=130, metadata={"Date": None} if kind == "svg" else None)
    if kind == "png" and any("Glyph" in str(complaint.message) for complaint in complaints):
        reporter().note("The font lacks some characters of the names; an .svg would use the viewer's fonts.")


def label(name: str, longest: int = 30) -> str:
    """The name on one line, cut in the middle if it is long, since names often differ at their ends."""
    text = "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in name)
    return text if len(text) <= longest else f"{text[: longest // 2]}…{text[1 - longest // 2 :]}"


def whole_numbers(*axes: Any) -> None:
    for axis in axes:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
