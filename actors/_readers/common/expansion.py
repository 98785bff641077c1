"""How far a file may expand: a free amount, and so much more for each unit that it really holds.

Without this, a few bytes of compression or of header could stand for gigabytes.
"""

from dataclasses import dataclass

from actors._errors import InputError


@dataclass
class Expansion:
    what: str
    free: int
    each: int
    way_out: str = ""

    def most(self, size: int) -> int:
        return self.free + self.each * size

    def check(self, place: object, count: int, size: int) -> None:
        if count > self.most(size):
            raise InputError(
                f"{place}: it stands for more {self.what} than the limit of {self.most(size):,} "
                f"for a file of its size{self.way_out and '; '}{self.way_out}"
            )


# For each byte of the file:
BYTES = Expansion("bytes", 64 << 20, 200, "if you trust it, unpack it first, or save it as CSV")
ROWS = Expansion("rows", 1 << 24, 100)
CELLS = Expansion("cells or elements", 1 << 20, 10, "save it as CSV")
EDGES = Expansion("edges", 1 << 22, 1)
# For each vertex that the file mentions:
VERTICES = Expansion("vertices", 1 << 22, 1, "so many vertices are too many for so few edges")
