"""What an analyst added to a built workbook besides figures: the sources that a rebuild keeps, and what it cannot."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from workbook_engine.calc.calculation import calculate
from workbook_engine.filing.typed_sources import sources_in
from workbook_engine.grid.address import Address
from workbook_engine.layout.language.inputs import REASON
from workbook_engine.layout.look.citations import NO_SOURCE
from workbook_engine.layout.look.dressing import dress
from workbook_engine.layout.placing.plan import IMPRINT, LABEL_COLUMN, PlacedCell
from workbook_engine.layout.record import PREFIX
from workbook_engine.subject.subject import Subject
from workbook_engine.whatif.copies import with_contents
from workbook_engine.wording.text import and_more

_MOST_NAMED = 5


class HandWork:
    """`sources` are those typed in the Reference column, by the keys of the inputs beside them."""

    def __init__(self, subject: Subject) -> None:
        self._subject, self._built = subject, subject.require_built()
        self._pages = {
            address.sheet: self._built.plan.cells[key].page for key, address in self._built.addresses.items()
        }
        # A page of words alone has no key to find it by.
        unkeyed = subject.book.sheets.keys() - self._pages.keys()
        self._pages |= {page.sheet: page for page in self._built.plan.pages if page.sheet in unkeyed}
        self._printed = replace(self._built.plan, book=with_contents(self._built.plan.book, {}))
        dress(self._printed, calculate(self._printed.book), "")
        self._typed = self._typed_texts()
        self.sources: dict[str, str] = {}
        for cell, inputs in self._beside_inputs():
            self._typed.pop(cell, None)
            text = str(subject.book.value(cell)).partition(REASON)[0].strip("; ")
            # The page may join several sources, and add words of its own.
            is_as_built = self._built.record.format == 1 and any((each.source or NO_SOURCE) in text for each in inputs)
            if text and not is_as_built:
                typed = sources_in(text, self._reference_as_built(inputs[0]), inputs)
                self.sources |= {key: source for key, source in typed.items() if key not in self._built.record.carried}

    def left_behind(self) -> Iterator[str]:
        book, built = self._subject.book, self._built
        own_sheets = [name for name in book.sheets if name not in self._pages]
        own_names = [each.name for each in book.names.values() if not each.name.lower().startswith((PREFIX, "_xl"))]
        linked = [
            cell for cell, key in built.keys.items() if built.plan.cells[key].role == "input" and book.formula(cell)
        ]
        # The first format's other words were not those that are printed today.
        texts = [cell for cell in self._typed if built.record.format > 1 or self._is_label(cell)]
        noted = [name for name in self._pages if "comments" in book.appearance.attachments(name)]
        drawn = [
            name
            for name, page in self._pages.items()
            if not page.charts and "drawing" in book.appearance.attachments(name)
        ]
        for what, things in (
            ("Your own sheets, which you can bring over with Excel's Move or Copy Sheet", own_sheets),
            ("The formulas in these inputs, of which only the values are kept", linked),
            ("The text that you typed or reworded in", texts),
            ("The notes and comments on", noted),
            ("The charts, pictures and shapes on", drawn),
            ("Your own defined names", own_names),
        ):
            if things:
                named = ", ".join(map(str, things[:_MOST_NAMED] if things is not own_sheets else things))
                more = and_more(len(things) - _MOST_NAMED) if things is not own_sheets else ""
                yield f"Not carried over from {self._subject.path}. {what}: {named}{more}."

    def _typed_texts(self) -> dict[Address, str]:
        """The texts on the filing's sheets that a build would not print."""
        plan = self._printed
        printed = {value for sheet in plan.book.sheets.values() for value in sheet.values.values()}
        printed.update(plan.cells)  # the cover gives each option's key, as that version spelled it
        texts = (
            (Address.at(name, at), value)
            for name in self._pages
            for at, value in self._subject.book.sheets[name].values.items()
            if isinstance(value, str) and value.strip() and value not in printed and not value.startswith(IMPRINT)
        )
        return {
            cell: text for cell, text in texts if cell not in self._built.keys and not self._subject.book.formula(cell)
        }

    def _beside_inputs(self) -> list[tuple[Address, list[PlacedCell]]]:
        """The typed cells that stand in the Reference column, each with the inputs of its row."""
        rows: dict[tuple[str, int], list[tuple[Address, PlacedCell]]] = defaultdict(list)
        for address, key in self._built.keys.items():
            if (cell := self._built.plan.cells[key]).block and not cell.is_setting:
                rows[address.sheet, address.row].append((address, cell))
        found = []
        for row in rows.values():
            address, last = max(row, key=lambda each: each[0])
            assert last.block
            to_reference = last.page.reference_column_of(last.block) - last.address.column
            reference = address._replace(column=address.column + to_reference)
            inputs = [cell for _, cell in row if cell.role == "input"]
            text = self._subject.book.value(reference)
            if inputs and isinstance(text, str) and text != self._reference_as_built(last):
                found.append((reference, inputs))
        return found

    def _reference_as_built(self, cell: PlacedCell) -> str:
        assert cell.block
        return str(self._printed.book.value(cell.address._replace(column=cell.page.reference_column_of(cell.block))))

    def _is_label(self, cell: Address) -> bool:
        plan = self._built.plan
        return cell.column == LABEL_COLUMN and self._pages[cell.sheet] not in (plan.pages[0], plan.pages[-1])
