"""Tables whose first two columns need not be the two ends: one that starts with a trip's number, say."""

from itertools import pairwise

from actors._errors import InputError
from actors._text import headers
from actors._text.layout import Layout, is_numbered
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._wording import option


def may_start_with_no_end(layout: Layout) -> bool:
    """Whether the first two columns were taken only for being first, while the next could be an end too."""
    header = layout.header
    if layout.width < 3 or len(layout.columns) != 2 or layout.columns[1] + 1 >= layout.width:
        return False
    first, second = layout.columns
    if header:
        are_ids = all(headers.words_of(name)[-1:] == ["id"] for name in header[:3]) and not headers.roles_of(
            header
        )
        is_named = layout.format == "edges" and not (are_ids and layout.columns == (0, 1))
        if is_named or headers.are_alike(header[first], header[second]):
            return False
    return any(
        _is_numeric(layout, at) == _is_numeric(layout, second)
        and not (header and headers.promise_of_weight(header[at]))
        for at in range(second + 1, layout.width)
    )


def check_pairs(source: str, layout: Layout, options: ReadOptions, has_options: bool = True) -> None:
    """Any number may be a vertex, so pairs from the wrong columns would get answers that look right."""
    if options.columns or not may_start_with_no_end(layout):
        return
    first, second = layout.columns
    if layout.header:
        raise unclear_ends(
            source, layout, "the names of its columns do not say which hold the pairs", has_options
        )
    if is_numbered(layout.sample, first):
        numbers = [cells[first].zfill(40) for cells in layout.sample]
        if not _is_numeric(layout, second) or (len(numbers) > 1 and all(a < b for a, b in pairwise(numbers))):
            raise unclear_ends(source, layout, "its first column may only number the rows", has_options)


def unclear_ends(source: str, layout: Layout, cause: str, has_options: bool = True) -> InputError:
    first, second = layout.columns
    later, earlier = (_choice(layout.header, ends) for ends in ((second, second + 1), (first, second)))
    named = f", or name them, as with {later} or {earlier}" if has_options else ", or give only those columns"
    return InputError(f"{source}: {cause}; call the two ends `from` and `to` in a header{named}")


def _choice(header: list[str], columns: tuple[int, int]) -> str:
    names = [
        name
        for at in columns
        for name in header[at : at + 1]
        if name.isidentifier() and header.count(name) == 1
    ]
    return option(columns=",".join(names if len(names) == 2 else [str(at + 1) for at in columns]))


def _is_numeric(layout: Layout, column: int) -> bool:
    return all(is_number(cell) for cells in layout.sample for cell in cells[column : column + 1] if cell)
