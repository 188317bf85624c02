"""Asking how a workbook's cells look. Calculating never asks, so the kinds of answer are imported on demand."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from workbook_engine.grid.address import Address

if TYPE_CHECKING:
    from workbook_engine.grid.look import SheetLook
    from workbook_engine.grid.surface import Surface


class Appearance:
    """How a workbook's cells look. This one is plain; a file's reader gives its own, which reads on demand."""

    def number_format(self, address: Address) -> str:
        return "General"

    def look(self, sheet: str) -> SheetLook:
        from workbook_engine.grid.look import SheetLook

        return SheetLook()

    def attachments(self, sheet: str) -> set[str]:
        """The kinds of thing that a sheet has beside its cells, such as `comments` and `drawing`."""
        return set()

    def surface(self, sheet: str) -> Surface:
        """As much of it as the look tells. A look's widths are too rough to say what fits."""
        from workbook_engine.grid.surface import Ink, Surface

        inks = {
            position: Ink(style.number_format, style.colour, style.fill or Ink().fill, style.size)
            for position, style in self.look(sheet).styles.items()
        }
        return Surface(inks, usual_width=math.inf)
