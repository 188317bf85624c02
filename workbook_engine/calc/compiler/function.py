"""What the compiler knows about a function: its parameters and its traits."""

from collections.abc import Callable
from typing import Any, NamedTuple

from workbook_engine.calc.compiler.parameters import Parameter

MAX_ARGUMENTS = 255


class Function(NamedTuple):
    """One function. It takes from `least` to `most` arguments, and the last `repeat` parameters repeat.

    volatile           Excel recalculates it at every change
    lazy               it chooses which arguments to evaluate, so `body` takes a CallSite and the argument trees
    returns_reference  its result can be a reference
    with_caller        `body` first takes the cell that calls it
    empty_is_default   an optional argument left empty, as in SORT(A:A,,-1), takes its default and is not a blank
    approximate        Excel finds it by a search that stops early, so its last digits cannot be reproduced
    borrowed           the `formulas` package computes it, so a disagreement with a stored value proves nothing
    unverifiable       why it is never recomputed, if so
    """

    name: str
    category: str
    body: Callable[..., Any]
    parameters: tuple[Parameter, ...] = ()
    least: int = 0
    most: int = MAX_ARGUMENTS
    repeat: int = 1
    volatile: bool = False
    lazy: bool = False
    returns_reference: bool = False
    with_caller: bool = False
    empty_is_default: bool = False
    approximate: bool = False
    borrowed: bool = False
    unverifiable: str = ""

    @property
    def is_from_toolpak(self) -> bool:
        """Whether it began in the Analysis ToolPak, whose functions give #N/A for a required argument left empty."""
        return any(parameter.refuses_ranges for parameter in self.parameters)

    @property
    def takes_only_values(self) -> bool:
        """Whether its result follows from its arguments' values alone, and not from where they or its cell are."""
        is_plain = not (self.lazy or self.volatile or self.with_caller or self.unverifiable)
        return is_plain and all(parameter.single for parameter in self.parameters)

    def defaults(self) -> dict[int, Any]:
        """The default of each optional argument, by its number from 0."""
        values = self.body.__defaults__ or ()
        named = self.body.__code__.co_argcount - (1 if self.with_caller else 0)
        return dict(enumerate(values, named - len(values)))

    def parameter(self, index: int) -> Parameter:
        first_repeated = len(self.parameters) - self.repeat
        return self.parameters[min(index, first_repeated + (index - first_repeated) % self.repeat)]


# Takes a name in capitals.
FindFunction = Callable[[str], Function | None]
