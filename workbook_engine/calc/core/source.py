"""What a workbook holds, by key."""

from functools import cache
from itertools import chain, repeat
from operator import mod

from workbook_engine.calc.core.keys import SHEET_STRIDE, Key, key_of
from workbook_engine.calc.core.ranges import Range
from workbook_engine.calc.core.work import LIMIT, Work
from workbook_engine.errors import InputError
from workbook_engine.formula.a1 import MAX_COLUMN, MAX_ROW
from workbook_engine.formula.shape import Formula
from workbook_engine.grid.address import ROW_STRIDE, Address, Area
from workbook_engine.grid.values import Scalar
from workbook_engine.grid.workbook import ArrayBlock, DataTable, Sheet, Workbook


class Source:
    """A workbook with its sheets numbered. The sheets of linked workbooks follow the workbook's own."""

    def __init__(self, book: Workbook) -> None:
        self.book = book
        self.sheets: list[Sheet] = []
        self._numbers: dict[tuple[Workbook, str], int] = {}
        for each in [book, *(link.book for link in book.links)]:
            for sheet in each.sheets.values():
                self._numbers.setdefault((each, sheet.name.lower()), len(self.sheets))
                self.sheets.append(sheet)
        self._own_numbers = {name: number for number, name in enumerate(book.sheets)}
        self.cell_counts = [len(sheet.values) + len(sheet.formulas) for sheet in self.sheets]
        self.arrays: dict[Key, ArrayBlock] = {}
        self.data_tables: dict[Key, DataTable] = {}
        # For each cell of an array or a data table but the first, that first cell.
        self.members: dict[Key, Key] = {}
        # The built-in functions that any formula or name calls, as far as those have been compiled.
        self.called: set[str] = set()
        # Each has the whole limit, so that pricing a finding takes nothing from verifying a cell.
        self.work = Work("calculating the workbook", LIMIT.get())
        self.renew_work()
        self._only_zeros = cache(book.stores_only_zeros)
        self.extent = cache(self._extent)
        self.occupied = cache(self._occupied)

    def renew_work(self) -> None:
        """All the what-ifs of one job share a count. Call this when a workbook that is kept open begins another job."""
        self.work_on_what_ifs = Work("trying changes to the workbook", LIMIT.get())
        self.work_on_replays = Work("examining the workbook's formulas", LIMIT.get())

    def sheet_number(self, book: Workbook, name: str) -> int | None:
        return self._numbers.get((book, name.lower()))

    def key(self, address: Address) -> Key:
        sheet, row, column = address
        number = self._own_numbers.get(sheet)
        if number is None:
            raise InputError(f"the workbook has no sheet named {sheet!r}")
        if not (0 < row <= MAX_ROW and 0 < column <= MAX_COLUMN):
            raise InputError(f"row {row}, column {column} is outside the sheet {sheet!r}")
        return key_of(number, row, column)

    def address(self, key: Key) -> Address:
        number, position = divmod(key, SHEET_STRIDE)
        return Address.at(self.sheets[number].name, position)

    def areas(self, ranges: list[Range]) -> list[Area]:
        """The distinct ranges that lie in this workbook."""
        own = (each for each in ranges if each.sheet < len(self.book.sheets))
        return list(dict.fromkeys(Area(self.sheets[each.sheet].name, *each.bounds) for each in own))

    def bars_a_spill(self, cells: Range) -> bool:
        """No formula can spill into merged cells or a table."""
        sheet = self.sheets[cells.sheet]
        area = Area(sheet.name, *cells.bounds)
        return any(map(area.overlap, [*sheet.merges, *(table.area for table in self.book.tables.values())]))

    def stored(self, key: Key) -> Scalar:
        number, position = divmod(key, SHEET_STRIDE)
        return self.sheets[number].values.get(position)

    def stored_result(self, key: Key) -> Scalar:
        """What a formula gave when the file was last calculated, if it ever was."""
        return None if self._only_zeros() else self.stored(key)

    def formula(self, key: Key) -> Formula | None:
        number, position = divmod(key, SHEET_STRIDE)
        return self.sheets[number].formulas.get(position)

    def _positions(self, number: int) -> list[int]:
        sheet, origin = self.sheets[number], number * SHEET_STRIDE
        members = (key - origin for key in self.members if key // SHEET_STRIDE == number)
        return list(chain(sheet.values, sheet.formulas, members))

    def _extent(self, sheet: int) -> tuple[int, int]:
        positions = self._positions(sheet) or [0]
        return max(positions) // ROW_STRIDE, max(map(mod, positions, repeat(ROW_STRIDE)))

    def _occupied(self, sheet: int) -> list[Key]:
        return [sheet * SHEET_STRIDE + position for position in sorted(set(self._positions(sheet)))]
