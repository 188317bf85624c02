"""What a cell can hold."""

from enum import Enum


class CellError(Enum):
    """An error value, such as #DIV/0!. The value of a member is its text."""

    NULL = "#NULL!"
    DIV0 = "#DIV/0!"
    VALUE = "#VALUE!"
    REF = "#REF!"
    NAME = "#NAME?"
    NUM = "#NUM!"
    NA = "#N/A"
    GETTING_DATA = "#GETTING_DATA"
    SPILL = "#SPILL!"
    CONNECT = "#CONNECT!"
    BLOCKED = "#BLOCKED!"
    UNKNOWN = "#UNKNOWN!"
    FIELD = "#FIELD!"
    CALC = "#CALC!"
    BUSY = "#BUSY!"

    # Enum's own is written in Python, and each member is the only one of its kind.
    __hash__ = object.__hash__

    def __str__(self) -> str:
        return self.value


# Excel stores any later one, such as #SPILL!, as #VALUE! for the sake of older programs.
CLASSIC_ERRORS = frozenset(list(CellError)[: list(CellError).index(CellError.SPILL)])

# None is a blank cell. A number is always a float, and a date is its serial number.
Scalar = float | str | bool | CellError | None
