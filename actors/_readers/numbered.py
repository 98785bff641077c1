"""What the formats share whose vertices are the numbers 1 to n."""

from actors._errors import InputError
from actors._graphs.parsed import check_size
from actors._text.packed import pack

MAX_UNMENTIONED = 1 << 22  # vertices that a file may declare beyond those that its content could name

_BATCH = 1 << 16


def numbered_names(count: int, first: int = 1) -> bytes:
    end = first + count
    return b"".join(pack(map(str, range(at, min(at + _BATCH, end)))) for at in range(first, end, _BATCH))


def declared_sizes(cells: list[bytes], place: str, expected: str, counts: range) -> list[int]:
    """The whole numbers of a header line, of which the first counts vertices."""
    if len(cells) not in counts or not all(cell.isdigit() and len(cell) < 40 for cell in cells):
        raise InputError(f"{place}: expected {expected}, but found {b' '.join(cells).decode()[:60]!r}")
    sizes = [int(cell) for cell in cells]
    check_size(place, vertices=sizes[0])
    if not sizes[0]:
        raise InputError(f"{place}: the graph has no vertices")
    return sizes


def metis_row_shape(header: list[int]) -> tuple[int, int]:
    """How many numbers come before the first neighbour on a line, and how many each neighbour takes."""
    digits, weights = [*header[2:], 0][0], [*header[3:], 1][0]
    return digits // 100 + digits // 10 % 10 * weights, 1 + digits % 10


def with_newlines(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block
