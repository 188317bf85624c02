"""Values held in NumPy's arrays. They still read as a list does, so any function can take them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from workbook_engine.calc.core.work import ARRAY_CELL, spend
from workbook_engine.grid.values import CellError, Scalar

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Codes for what a cell holds. Each text has its own, from FIRST_TEXT up, and each error value one below zero.
NUMBER, BLANK, FALSE, TRUE, FIRST_TEXT = range(5)
ERRORS = list(CellError)
_FIXED_CODES: dict[Scalar, int] = {None: BLANK, False: FALSE, True: TRUE}
_FIXED_CODES.update(zip(ERRORS, range(-len(ERRORS), 0), strict=True))


class Legend:
    """The value for each code. It only ever grows."""

    def __init__(self) -> None:
        self.values: list[Scalar] = [0.0, None, False, True]
        # The codes of the texts that are equal but for their case.
        self.spellings: dict[str, list[int]] = {}
        # Which of the values pass a test, by the test's name.
        self.passing: dict[Hashable, NDArray[Any]] = {}
        self._codes = _FIXED_CODES.copy()

    @property
    def has_text(self) -> bool:
        return len(self.values) > FIRST_TEXT

    def code(self, value: Scalar) -> int:
        if type(value) is float:
            return NUMBER
        if value not in self._codes and isinstance(value, str):
            self._codes[value] = len(self.values)
            self.spellings.setdefault(value.casefold(), []).append(len(self.values))
            self.values.append(value)
        return self._codes[value]

    def value(self, code: int) -> Scalar:
        return ERRORS[code] if code < 0 else self.values[code]


# For values among which there is no text.
NO_TEXT = Legend()


class Packed(Sequence[Scalar]):
    """`numbers` has what arithmetic makes of each value, or NaN where it fails.

    With no `codes` the values are all numbers, or all logicals if `numbers` is of that type.
    """

    __slots__ = ("_unpacked", "codes", "legend", "numbers")

    def __init__(self, numbers: NDArray[Any], codes: NDArray[Any] | None = None, legend: Legend = NO_TEXT) -> None:
        self.numbers, self.codes, self.legend = numbers, codes, legend
        self._unpacked: list[Scalar] | None = None

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[Scalar]:
        return iter(self._values())

    def __getitem__(self, index: Any) -> Any:
        if self._unpacked is not None or isinstance(index, slice):
            return self._values()[index]
        code = NUMBER if self.codes is None else self.codes.item(index)
        return self.numbers.item(index) if code == NUMBER else self.legend.value(code)

    def _values(self) -> list[Scalar]:
        if self._unpacked is None:
            spend(ARRAY_CELL * len(self))
            values = self.numbers.tolist()
            if self.codes is not None:
                pairs = zip(values, self.codes.tolist(), strict=True)
                values = [number if code == NUMBER else self.legend.value(code) for number, code in pairs]
            self._unpacked = values
        return self._unpacked

    @property
    def is_logical(self) -> bool:
        return self.numbers.dtype.kind == "b"

    def kinds(self) -> set[type]:
        if self.codes is None:
            return {bool if self.is_logical else float}
        codes = self.codes
        found: dict[type, NDArray[Any]] = {
            float: codes == NUMBER,
            type(None): codes == BLANK,
            bool: (codes == FALSE) | (codes == TRUE),
            str: codes >= FIRST_TEXT,
            CellError: codes < 0,
        }
        return {kind for kind, where in found.items() if where.any()}

    def distinct(self) -> Iterable[Scalar]:
        """Each value, at least once. It is quick for the results of tests, which are only ever 0 or 1."""
        zeros, ones = self.numbers == 0, self.numbers == 1
        if self.codes is not None or not (zeros | ones).all():
            return self
        return [self[int(where.argmax())] for where in (zeros, ones) if where.any()]

    def between(self, start: int, stop: int) -> Packed:
        return Packed(self.numbers[start:stop], None if self.codes is None else self.codes[start:stop], self.legend)

    def first_error(self) -> CellError | None:
        if self.codes is None or self.codes.min() >= 0:
            return None
        return ERRORS[int(self.codes[(self.codes < 0).argmax()])]
