"""The findings about lists that grew."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import groupby

from workbook_engine.audit.reconcile.approved.growth import Growth
from workbook_engine.audit.reconcile.approved.mended import Mended
from workbook_engine.audit.reconcile.approved.version import Version
from workbook_engine.audit.reconcile.edit import Edit, labelled
from workbook_engine.audit.reconcile.quoting import quoted_content, quoted_formula, quoted_value, typed
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import Address
from workbook_engine.wording.places import some_cells
from workbook_engine.wording.text import counted


def list_mends(growths: list[Growth]) -> dict[Address, Formula]:
    """The formulas that would make every list right."""
    mends = {cell: formula for growth in growths for cell, formula in growth.short.items()}
    return mends | {cell: formula for growth in growths for cell, formula in _faults(growth).items()}


def list_edits(new: Version, growths: list[Growth], twin: Mended) -> Iterator[Edit]:
    for growth in growths:
        yield from _fault_edits(new, _faults(growth), twin)
        yield _left_out(new, growth, twin) if growth.short else _grown(new, growth, twin)


def _faults(growth: Growth) -> dict[Address, Formula]:
    return {cell: Formula(entry.formulas[cell]) for entry in growth.entries for cell in entry.faults}


def _fault_edits(new: Version, faults: Mapping[Address, Formula], twin: Mended) -> Iterator[Edit]:
    def kind_at(cell: Address) -> str:
        return "formula_changed" if cell in new.method else "hardcode" if cell in new.cells else "missing_line"

    for kind, group in groupby(sorted(faults, key=kind_at), kind_at):
        first, *others = cells = list(group)
        label, number_format = new.subject.label(first), new.book.number_format(first)
        expected, found = quoted_formula(faults[first], first), quoted_content(new.book, first, number_format)
        described = {"hardcode": typed(new.calculation.value(first), number_format), "missing_line": "an empty cell"}
        words = f"expected {expected}, as in the rest of this list, found {described.get(kind, found)} in a new entry."
        if others:
            words += f" The same goes for {some_cells(others, first.sheet)}."
        yield Edit(
            kind,
            "error",
            labelled(label, words),
            cells=tuple(cells),
            effect=twin.effect_of_faults(cells),
            settles_cells=True,
            label=label,
            expected=expected,
            found=found,
        )


def _left_out(new: Version, growth: Growth, twin: Mended) -> Edit:
    total, *others = growth.short
    label, cells = _label(new, growth), _figures(new, growth)
    name = f"{words} ({total})" if (words := new.subject.label(total)) else str(total)
    expected, found = quoted_formula(growth.short[total], total), quoted_content(new.book, total)
    message = f"{_gained(growth)}, but {name} passes it by: expected {expected}, found {found}."
    if others:
        message += f" The same goes for {some_cells(others, total.sheet)}."
    return Edit(
        "added_line",
        "error",
        labelled(label, message),
        cells=(*cells, *growth.short),
        effect=twin.effect_of_faults(list(growth.short)),
        label=label,
        expected=expected,
        found=found,
    )


def _grown(new: Version, growth: Growth, twin: Mended) -> Edit:
    label, cells = _label(new, growth), _figures(new, growth)
    # Without its formula, a running balance would start again from nothing.
    chained = {cell for entry in growth.entries for cell in entry.chained}
    emptied = [cell for entry in growth.entries for cell in (*entry.cells, *entry.faults) if cell not in chained]
    return Edit(
        "added_line",
        "info",
        labelled(label, f"{_gained(growth)}, and no total leaves it out."),
        cells=tuple(cells),
        effect=twin.effect_of_entries(emptied),
        label=label,
        expected=quoted_value(None),
        found=quoted_content(new.book, cells[0]),
    )


def _gained(growth: Growth) -> str:
    return f"the list has {counted(len(growth.entries), f'more {growth.entries[0].way.value}')} here"


def _figures(new: Version, growth: Growth) -> list[Address]:
    return list(filter(new.is_figure, growth.cells))


def _label(new: Version, growth: Growth) -> str:
    labels, cell = new.subject.labels, _figures(new, growth)[0]
    return labels.row_heading(cell) if growth.entries[0].way.value == "row" else labels.column_heading(cell)
