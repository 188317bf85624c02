"""The Reference column: each formula in the words of a filing, such as "Line 3 + Line 21".

A reference is the most exact of these that fits: the arithmetic with every cell named in full; the arithmetic with
less said of each cell, so that one text serves a whole row or column; or only where the figures come from.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from itertools import dropwhile
from typing import NamedTuple

from workbook_engine.errors import TemplateError
from workbook_engine.formula.nodes import CellRef, Node, RangeRef, walk
from workbook_engine.grid.address import Address
from workbook_engine.layout.language.model import whole_key
from workbook_engine.layout.look.cell_names import Detail, Mention, column_name, name_of, place_of, sources
from workbook_engine.layout.look.formula_words import in_words
from workbook_engine.layout.placing.plan import PlacedCell, Plan

_MOST_CITED = 3  # different formulas under one heading; a row has room for one more
_SHORT_SOURCE, _ONE_LINE, _LONGEST = 30, 85, 140  # characters
_ROWS_READ = 50
_LINE = re.compile(r"\[line:([\w.-]+)\]")
NO_SOURCE, SAME_SOURCE = "Input", "Same source as Line"
_OVERRIDDEN = "Accepted override; see Cover"

# Cells by the text that cites them.
_Groups = dict[str, list[PlacedCell]]


class Cited(NamedTuple):
    """What to print beside each row, by row number, and under each heading, by column number."""

    rows: dict[int, str]
    columns: dict[int, str]
    lines: dict[int, str]  # those for which a column's formula holds, if that is just part of the table


class Citations:
    def __init__(self, plan: Plan) -> None:
        self._book = plan.book
        self._names = plan.names
        self._at = {cell.address: cell for cell in plan.cells.values()}
        # Each cell is put in words at several levels of detail.
        self._mentions_in = cache(self._find_mentions)
        self._words_for = cache(self._arithmetic)

    def of(self, cells: Sequence[PlacedCell]) -> Cited:
        """The citations of one table's cells."""
        rows: dict[int, list[PlacedCell]] = {}
        columns: dict[int, list[PlacedCell]] = {}
        alike = self._alike_down_a_column(cells)
        for cell in cells:
            if cell in alike or _is_cited_under_heading(cell):
                columns.setdefault(cell.address.column, []).append(cell)
            else:
                rows.setdefault(cell.address.row, []).append(cell)
        calculated = {cell.address.row for some in columns.values() for cell in some if cell.role == "derived"}
        beside = {row: self._spelled(self._row(some, row in calculated), some[0]) for row, some in rows.items()}
        return Cited(
            beside | _repeated_sources(beside, rows),
            {column: self._spelled(self._column(some), some[0]) for column, some in columns.items()},
            {column: _part_of_table(some) for column, some in columns.items()},
        )

    def _alike_down_a_column(self, cells: Sequence[PlacedCell]) -> set[PlacedCell]:
        """Where columns have letters, what every line but the totals would say is said once."""
        columns: dict[int, list[PlacedCell]] = {}
        for cell in cells:
            if cell.block and cell.block.lettered and not cell.block.table.down and not getattr(cell.line, "style", ""):
                columns.setdefault(cell.address.column, []).append(cell)
        return {
            cell
            for column in columns.values()
            if len(column) > 1
            and all(each.role == "derived" and each.owner != "column" and not each.is_overridden for each in column)
            and len(self._grouped(column, Detail.COLUMN)) == 1
            for cell in column
        }

    def _spelled(self, text: str, cell: PlacedCell) -> str:
        text = _LINE.sub(lambda mention: self._line(mention[0], mention[1], cell), text)
        return self._names.without_repeats(self._names.spelled_out(text, cell.page.naming))

    def _line(self, mention: str, key: str, reader: PlacedCell) -> str:
        """The words for `[line:key]`. The key is a line's or a cell's, and needs no schedule on its own page."""
        for whole in (whole_key(reader.page.schedule.key, key), key):
            found = [cell for cell in self._at.values() if cell.number and f"{cell.key}.".startswith(f"{whole}.")]
            if target := next((cell for cell in found if cell.block is reader.block), next(iter(found), None)):
                return ", ".join(filter(None, [place_of(target, reader, self._names), f"Line {target.number}"]))
        raise TemplateError(f"{mention}, in the reference of {reader.key}, names no line of this filing.")

    def _column(self, cells: list[PlacedCell]) -> str:
        if (typed := _typed_for_column(cells[0])) is not None:
            return typed
        groups = self._grouped(cells[:_ROWS_READ], Detail.COLUMN)
        if len(groups) > 1:
            # What differs from row to row is the line cited, so the page alone must do.
            groups = self._grouped(cells[:_ROWS_READ], Detail.PAGE)
        text = "; ".join(groups)
        if 0 < len(groups) <= _MOST_CITED and len(text) <= _LONGEST:
            return text
        drawn = self._drawn_from(cells, _ONE_LINE)
        only_copies = all(isinstance(self._tree(cell), CellRef) for cell in cells[:_ROWS_READ])
        return f"calculated from {drawn}" if drawn and not only_copies else drawn

    def _row(self, cells: list[PlacedCell], has_calculated_columns: bool) -> str:
        if cells[0].line.reference is not None and not any(cell.is_overridden for cell in cells):
            given = dict.fromkeys(cell.source for cell in cells if cell.source)
            return cells[0].line.reference.replace("[source]", "; ".join(given)).removeprefix("; ")
        cells = [cell for cell in cells if cell.owner != "total" or cell.is_overridden] or cells
        if not (cells := [cell for cell in cells if not self._is_unused(cell)]):
            return ""
        cells = [cell for cell in cells if not self._repeats_its_row(cell)] or cells
        if all(cell.role == "input" and not cell.source for cell in cells):
            return ""
        if has_calculated_columns and len(cells) == 1 and cells[0].role == "input":
            # Or the source would seem to vouch for the whole row.
            return f"{column_name(cells[0])}: {cells[0].source}"
        groups = self._grouped(cells, Detail.COLUMN)
        if _fits(groups, text := _with_columns(groups), _ONE_LINE):
            return text
        merged = self._grouped(cells, Detail.LINE)
        if 0 < len(merged) < len(groups):
            groups = merged
            if _fits(groups, text := _with_columns(groups), _ONE_LINE):
                return text
        unnamed = "; ".join(groups)
        texts = [unnamed] if _fits(groups, unnamed, _LONGEST) else []
        if shortened := self._on_one_other_page(cells):
            texts.append(shortened)
        return min(texts, key=len) if texts else self._origins(cells)

    def _is_unused(self, cell: PlacedCell) -> bool:
        return cell.role == "input" and not cell.required and self._book.value(cell.address) is None

    def _repeats_its_row(self, cell: PlacedCell) -> bool:
        """Whether it only shows again a figure that is typed in another column of its line."""
        match self._mentions_in(cell):
            case [Mention(_, node, target)] if node is self._tree(cell):
                return target.role == "input" and target.block is cell.block and target.number == cell.number
        return False

    def _on_one_other_page(self, cells: list[PlacedCell]) -> str | None:
        """Formulas that draw on just one page are shorter with that page named once, at the front."""
        pages = {mention.place for mention in self._mentions(cells)}
        if len(pages) != 1 or "" in pages or any(cell.role == "input" for cell in cells):
            return None
        (page,) = pages
        groups = self._grouped(cells, Detail.COLUMN, page)
        text = f"{page}: {'; '.join(groups)}"
        return text if _fits(groups, text, _LONGEST) else None

    def _origins(self, cells: list[PlacedCell]) -> str:
        """The sources of a row's inputs, and what its formulas draw on."""
        origins = list(self._grouped([cell for cell in cells if cell.role == "input"], Detail.COLUMN))
        if len(origins) > _MOST_CITED + 1:
            origins = [*origins[:_MOST_CITED], "and others"]
        if drawn := self._drawn_from(cells, _LONGEST):
            origins.append(f"From {drawn}")
        return "; ".join(origins)

    def _grouped(self, cells: list[PlacedCell], detail: Detail, understood: str = "") -> _Groups:
        """Empty if any of the formulas cannot be put in words."""
        groups: _Groups = {}
        for cell in cells:
            if cell.is_overridden and cell.role == "derived":
                text: str | None = _OVERRIDDEN
            elif cell.role == "input":
                text = cell.source or NO_SOURCE
            else:
                text = self._words_for(cell, detail, understood)
            if text is None:
                return {}
            groups.setdefault(text, []).append(cell)
        return groups

    def _arithmetic(self, cell: PlacedCell, detail: Detail, understood: str) -> str | None:
        mentions = {mention.node: mention for mention in self._mentions_in(cell)}
        names = {node: name_of(mention, detail, understood) for node, mention in mentions.items()}
        targets = {(mention.first.address, mention.last.address) for mention in mentions.values()}
        if detail is not Detail.COLUMN and len(set(names.values())) < len(targets):
            return None  # two cells would go by one name
        # In "Page 8, Line 4 - Line 17", the second line would seem to be on that page too.
        for mention in dropwhile(lambda each: each.place in ("", understood), mentions.values()):
            if not mention.place and names[mention.node].startswith("Line"):
                names[mention.node] += " above" if mention.first.address.row <= cell.address.row else " below"
        return in_words(self._tree(cell), cell.address, names.get)

    def _drawn_from(self, cells: list[PlacedCell], room: int) -> str:
        mentions = self._mentions(cells)
        text = sources(mentions, lines_elsewhere=True)
        return text if len(text) <= room else sources(mentions, lines_elsewhere=False)

    def _mentions(self, cells: list[PlacedCell]) -> list[Mention]:
        return [mention for cell in cells for mention in self._mentions_in(cell)]

    def _find_mentions(self, cell: PlacedCell) -> list[Mention]:
        if cell.role == "input" or cell.is_overridden:
            return []
        references = (node for node in walk(self._tree(cell)) if isinstance(node, CellRef | RangeRef))
        return [mention for node in references if (mention := self._mention(cell, node))]

    def _tree(self, cell: PlacedCell) -> Node:
        formula = cell.plain_formula or self._book.formula(cell.address)
        assert formula and formula.tree
        return formula.tree

    def _mention(self, cell: PlacedCell, node: CellRef | RangeRef) -> Mention | None:
        here = cell.address
        top, left, bottom, right = node.bounds(here.row, here.column)
        sheet = node.scope.sheet if node.scope and node.scope.sheet else here.sheet
        first, last = self._at.get(Address(sheet, top, left)), self._at.get(Address(sheet, bottom, right))
        return Mention(cell, node, first, last, place_of(first, cell, self._names)) if first and last else None


def _repeated_sources(texts: dict[int, str], rows: dict[int, list[PlacedCell]]) -> dict[int, str]:
    """A source too long for one line is given once in a table."""
    first_lines: dict[str, int | None] = {}
    repeats = {}
    for row, text in texts.items():
        cells = [cell for cell in rows[row] if cell.owner != "total"]
        if cells and len(text) > _SHORT_SOURCE and all(cell.role == "input" for cell in cells):
            line = first_lines.setdefault(text, cells[0].number)
            if line != cells[0].number:
                repeats[row] = f"{SAME_SOURCE} {line}"
    return repeats


def _typed_for_column(cell: PlacedCell) -> str | None:
    """The reference that a template types for a column. In a table that is turned, a line is a column."""
    if cell.block and cell.block.table.down:
        return cell.line.reference
    return cell.column.reference if cell.column and cell.owner == "column" and cell.role == "derived" else None


def _part_of_table(cells: list[PlacedCell]) -> str:
    """As in "Lines 6 to 12", where more than a total follows them."""
    first, last = cells[0], cells[-1]
    assert last.block
    after = [row for row in last.block.rows if row.number and row.row > last.address.row]
    return f"Lines {first.number} to {last.number}" if len(after) > 1 and first is not last else ""


def _is_cited_under_heading(cell: PlacedCell) -> bool:
    if cell.is_overridden:
        return False
    if _typed_for_column(cell) is not None:
        return True
    if cell.block is None or not cell.block.lettered or cell.role != "derived":
        return False
    return cell.owner == ("line" if cell.block.table.down else "column")


def _fits(groups: _Groups, text: str, room: int) -> bool:
    return 0 < len(groups) <= _MOST_CITED + 1 and len(text) <= room


def _with_columns(groups: _Groups) -> str:
    """The texts, each after the name of its column if it is for one cell only, as in "Opening: Input"."""
    texts = []
    for text, (cell, *others) in groups.items():
        among_lettered = cell.block is not None and cell.block.lettered and cell.role == "derived"
        named = not others and (len(groups) > 1 or among_lettered)
        if named or text != NO_SOURCE:
            texts.append(f"{column_name(cell)}: {text}" if named else text)
    return "; ".join(texts)
