"""Picking, checking and gathering the weights of edges, in the same way for every reader."""

import math
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import FAULTS, Parsed
from actors._readers.common.columns import ColumnBuffer
from actors._text.headers import promise_of_weight, words_of
from actors._text.numbers import MAX_WHOLE, Amounts, Place, is_number, placed
from actors._text.options import ReadOptions
from actors._wording import option, series

_OFFERED = 4
_PLAIN_BYTES = b"0123456789.eE+-"


class Weights:
    """The weights of one file or object, one for each edge, in the order of the edges.

    A reader says which values its edges have, by `choose` or `add_from`. It adds the weights, and ends with
    `attach`. Without a weight flag, nothing is checked or kept: `wanted` is false, and the reader may skip
    the work.
    """

    def __init__(self, source: object, options: ReadOptions) -> None:
        self.wanted = options.weighted
        self._source = source
        self._asked = options.weight
        self._counts_rows = options.repeats == "sum"
        self._values = array("d")
        self._chosen: str | None = None
        self._seen: dict[Any, None] = {}  # the names of attributes, while the choice is open
        self._numeric: list[str] = []  # those of them that hold numbers
        self._is_open = True
        self._offer, self._may_offer = "", not (options.unweighted or options.repeats)
        self._amounts = Amounts(source, "weight")
        self._faults = ColumnBuffer() if options.drops_rows else None  # The view may yet drop their rows.

    def choose(
        self, names: Sequence[str], numeric: Sequence[str] | None = None, unfit: Sequence[str] = ()
    ) -> str | None:
        """Which of the columns or attributes to read, if any.

        `numeric` are those that hold numbers. The `unfit` would be refused, and so are not offered.
        """
        usable = [name for name in (names if numeric is None else numeric) if not is_id(name)]
        if isinstance(self._asked, str):
            if (found := _named(self._asked, names)) is None:
                raise self._unknown(names)
            return found
        usual = _named("weight", names) or (usable[0] if len(usable) == 1 else None)
        if not self.wanted:
            self._offer = offer_of([usual] if usual else usable, unfit)
            return None
        if usual is None and usable:
            raise self._unclear(usable)
        if usual is None and not self._counts_rows:
            raise _no_weights(self._source)
        return usual

    def offer(self) -> None:
        """The format has one value for each edge, without a name, and this file holds it."""
        if isinstance(self._asked, str) and self._asked.lower() != "weight":
            raise InputError(
                f"{self._source}: its weights have no name; "
                f"pass {option(weight=True)} in place of {option('weight')}"
            )
        self._offer = offer_of(["weight"])

    def withdraw_offer(self) -> None:
        """A value was met that would be refused as a weight."""
        self._offer = ""

    def add(self, value: Any, place: Place) -> None:
        """One edge's weight: a number or its text. None or an empty text means that it has none."""
        if self.wanted:
            self._values.append(self._checked(value, place))

    def add_from(self, attributes: Mapping[Any, Any], place: Place) -> None:
        """One edge's weight from among its attributes, where their names are not declared beforehand."""
        if self._is_open and not self._seen.keys() >= attributes.keys():
            self._choose_among(attributes)
        if not self.wanted:
            return
        value = attributes.get(self._chosen)
        if value is None and self._chosen is None and not self._counts_rows:
            known = f"; it has {_listed(list(map(str, attributes)), 'and')}" if attributes else ""
            name = self._asked if isinstance(self._asked, str) else "weight"
            self._values.append(self._fault(f"{self._at(place)}: the edge has no {name}{known}"))
        else:
            self.add(value, place)

    def add_texts(self, cells: Sequence[bytes], place_of: Callable[[int], Place]) -> None:
        """Many weights as text. `place_of` is given an index into `cells`."""
        if not self.wanted:
            return
        text = b" ".join(cells)
        if len(text.translate(None, _PLAIN_BYTES)) == len(cells) - 1:
            try:
                values = np.fromiter(map(float, cells), np.float64, len(cells))
            except ValueError:
                pass
            else:
                self._amounts.notice(text, place_of)
                self._add_checked(values, cells, place_of)
                return
        self._values.extend(self._checked(cell, place_of(at)) for at, cell in enumerate(cells))

    def add_array(self, values: np.ndarray, place_of: Callable[[int], Place]) -> None:
        """Many weights of any type. NaN means that the edge has none, as in a data frame."""
        if not self.wanted:
            return
        if values.dtype.kind not in "biuf":
            self._values.extend(
                self._checked(value, place_of(at)) for at, value in enumerate(values.tolist())
            )
            return
        floats = values.astype(np.float64)
        if self._counts_rows:
            floats[np.isnan(floats)] = 1
        self._add_checked(floats, values, place_of)

    def attach(self, parsed: Parsed) -> Parsed:
        """Give `parsed` its weights, or the advice that a flag would use them."""
        if not self.wanted:
            parsed.advice += filter(None, [self._offer] * self._may_offer)
            return parsed
        if self._seen and self._chosen is None and isinstance(self._asked, str):
            raise self._unknown(list(map(str, self._seen)))
        parsed.notes += filter(None, [self._amounts.doubt()])
        if self._values or not len(parsed.sources):
            assert len(self._values) == len(parsed.sources)
            parsed.weights = np.frombuffer(self._values, np.float64)
            if self._faults:
                faults, codes = self._faults.column(), np.zeros(len(self._values), np.uint32)
                codes[np.isnan(parsed.weights)] = faults.codes
                parsed.columns[FAULTS] = faults._replace(codes=codes)
            elif parsed.weights.sum() > MAX_WHOLE:
                parsed.notes.append(
                    f"{self._source}: the weights add up to more than 2^53; a length past that is rounded."
                )
        return parsed

    def _choose_among(self, attributes: Mapping[Any, Any]) -> None:
        """An edge has a new attribute. The choice must not depend on which edge comes first."""
        new = {
            name: value for name, value in attributes.items() if name not in self._seen and value is not None
        }
        self._seen.update(dict.fromkeys(new))
        names = [name for name in new if isinstance(name, str)]
        if isinstance(self._asked, str):
            self._chosen = _named(self._asked, names)
            self._is_open = self._chosen is None
        elif numeric := [name for name in names if name.lower() == "weight" or is_numeric(new[name])]:
            self._numeric += numeric
            earlier, self._chosen = self._chosen, self.choose(self._numeric)
            if earlier not in (None, self._chosen):
                raise self._unclear(self._numeric)
            self._is_open = not _named("weight", numeric)

    def _add_checked(self, values: np.ndarray, given: Any, place_of: Callable[[int], Place]) -> None:
        for at in np.flatnonzero(~((values >= 0) & (values < MAX_WHOLE))).tolist():
            values[at] = self._checked(given[at], place_of(at))
        self._values.frombytes((values + 0.0).tobytes())  # The sum turns -0 into 0.

    def _checked(self, value: Any, place: Place) -> float:
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, str | bytes):
            value = value.strip() or None
        if value is not None and not (isinstance(value, float) and math.isnan(value)):
            try:
                return self._amounts.checked(value, place)
            except InputError as error:
                return self._fault(error.text)
        return 1.0 if self._counts_rows else self._fault(f"{self._at(place)}: the edge has no weight")

    def _fault(self, text: str) -> float:
        if self._faults is None:
            raise InputError(text) from None
        self._faults.add(text)
        return math.nan

    def _at(self, place: Place) -> str:
        return placed(self._source, place)

    def _unclear(self, names: Sequence[str]) -> InputError:
        return InputError(
            f"{self._source}: the weight could be {_listed(names, 'or')}; choose with {option('weight')}"
        )

    def _unknown(self, names: Sequence[str]) -> InputError:
        known = f"they have {_listed(names, 'and')}" if names else "they have no named values"
        return InputError(
            f"{self._source}: {option('weight')} names {self._asked!r}, which the edges lack; {known}"
        )


class SoleValues:
    """For a format that has one value for each edge, without a name: its weight, and the column `weight`."""

    def __init__(self, source: object, options: ReadOptions) -> None:
        self._weights = Weights(source, options)
        self._column = ColumnBuffer() if _named("weight", options.needed_columns) else None
        self.wanted = self._weights.wanted or self._column is not None
        self.offer, self.withdraw_offer = self._weights.offer, self._weights.withdraw_offer

    def add_texts(self, cells: list[bytes], place_of: Callable[[int], Place]) -> None:
        self._weights.add_texts(cells, place_of)
        if self._column is not None:
            self._column.add_block(cells)

    def add_array(self, values: np.ndarray, place_of: Callable[[int], Place]) -> None:
        self._weights.add_array(values, place_of)
        if self._column is not None:
            self._column.add_block(values)

    def attach(self, parsed: Parsed) -> Parsed:
        if self._column is None or len(self._column):
            parsed.column_names = ["weight"]
        if self._column:
            parsed.columns["weight"] = self._column.column()
        return self._weights.attach(parsed)


def is_id(name: str) -> bool:
    """Whether a column or an attribute of this name holds numbers that identify, and do not measure."""
    words = words_of(name)
    return words[-1:] in (["id"], ["key"], ["index"], ["osmid"]) or words in (["source"], ["target"])


def is_numeric(value: Any) -> bool:
    """Whether the value is a number or the text of one."""
    if isinstance(value, str | bytes):
        return is_number((value.encode(errors="replace") if isinstance(value, str) else value).strip())
    return isinstance(value, int | float | np.number) and not isinstance(value, bool)


def settle_weights(parsed: Parsed, options: ReadOptions, source: object) -> None:
    """After any reader: a weight flag gives weights, or is refused."""
    if not options.weighted:
        return
    if parsed.weights is None and not parsed.weight_column:
        if options.repeats != "sum" or isinstance(options.weight, str) or parsed.kind != "links":
            raise _no_weights(source)
        parsed.weights = np.ones(len(parsed.sources))


def _named(asked: str, names: Sequence[str]) -> str | None:
    return asked if asked in names else next((n for n in names if n.casefold() == asked.casefold()), None)


def offer_of(names: Sequence[str], unfit: Sequence[str] = ()) -> str:
    """How to use one of these values as weights."""
    if not (likely := likeliest(name for name in names if name not in unfit)):
        return ""
    if len(names) > 1:
        return f"For weights, pass {' or '.join(option(weight=name) for name in likely[:_OFFERED])}."
    return (
        f"To use {'its' if likely[0].lower() == 'weight' else likely[0] + ' as'} weights, "
        f"pass {option(weight=True)}."
    )


def likeliest(names: Iterable[str]) -> list[str]:
    """Those that may be weights, with `time` before `a0`, and without `line` or `speed_limit`."""
    return sorted(
        (name for name in names if promise_of_weight(name) >= 0), key=promise_of_weight, reverse=True
    )


def _listed(names: Iterable[str], word: str) -> str:
    return series([name[:40] for name in names][:12], word)


def _no_weights(source: object) -> InputError:
    return InputError(
        f"{source}: the edges have no weights; leave out {option(weight=True)}, "
        f"{option('weight')} and {option('repeats')}"
    )
