"""Reading an .xlsx or .xlsm file into a Workbook."""

from collections.abc import Callable
from contextlib import suppress
from xml.etree.ElementTree import Element

from workbook_engine.formats import limits
from workbook_engine.formats.xlsx import sheet_xml
from workbook_engine.formats.xlsx.appearance import FileAppearance
from workbook_engine.formats.xlsx.cell_values import ValueReader
from workbook_engine.formats.xlsx.defects import keep_name_errors, order_defects
from workbook_engine.formats.xlsx.markup import flag, from_codes, relationship_id, tree
from workbook_engine.formats.xlsx.package import MACRO_KINDS, TABS_WITHOUT_CELLS, Package, part_key
from workbook_engine.formats.xlsx.ranges import column_span, read_area, read_merges
from workbook_engine.formats.xlsx.read_cells import CellReader, attributes_of
from workbook_engine.formats.xlsx.read_formats import cell_formats, read_style_formats, seems_day_first
from workbook_engine.formats.xlsx.read_links import read_link
from workbook_engine.formats.xlsx.read_strings import read_strings
from workbook_engine.formats.xlsx.rich_errors import read_rich_errors
from workbook_engine.formats.xlsx.sheet_xml import SheetXml, UnusualSpelling
from workbook_engine.formula.recognizer import Recognizer
from workbook_engine.grid.address import Address
from workbook_engine.grid.collector import collector_paused
from workbook_engine.grid.workbook import Defect, DefinedName, Iteration, Sheet, Table, Workbook
from workbook_engine.patterns import lazy_pattern
from workbook_engine.progress import advance, stage

_SHOWN_COLUMN = lazy_pattern(
    r'<col min="[0-9]++" max="[0-9]++" width="[0-9.]++"(?: style="[0-9]++"|)(?: bestFit="1"|)(?: customWidth="1"|)/>'
)
_LONG_HEAD = 4_096


class WorkbookFile:
    """A file as read: its `book`, and what a patched copy is made from."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.sheet_parts: dict[str, str] = {}
        self._appearance = FileAppearance(package, self.sheet_parts)
        self.book = Workbook(appearance=self._appearance, is_spelled_by_file=True)
        self.sheet_xml: dict[str, SheetXml] = {}
        self.rich_errors = read_rich_errors(package)
        self._relationships = package.relationships(package.workbook_part)
        self._recognizer = Recognizer()
        self._cells = self._block_cells = 0
        with collector_paused(), package.reading(package.workbook_part):
            root = package.tree(package.workbook_part)
            self._read_settings(root)
            self._read_tabs(root)
            self._values = ValueReader(self._shared_strings(), self.book.date_1904)
            for number, (name, part) in enumerate(self.sheet_parts.items(), 1):
                with package.reading(f"sheet {name!r}"), stage(f"Reading sheet {number} of {len(self.sheet_parts)}"):
                    self._read_sheet(name, part)
            if any("#NAME?" in xml.rows for xml in self.sheet_xml.values()):
                keep_name_errors(self.book)
            for reference in root.iterfind("externalReferences/externalReference"):
                link = self._relationships.get(relationship_id(reference))
                self.book.links.append(read_link(package, link.target if link else None))

    def _read_settings(self, root: Element) -> None:
        book = self.book
        book.has_macros = any(each.kind in MACRO_KINDS for each in self._relationships.values())
        if about := self.package.related("", "extended-properties"):
            properties = self.package.read(about)
            book.from_mac = b"Microsoft Macintosh Excel" in properties
            book.from_libreoffice = b"LibreOffice" in properties
        book.day_first = seems_day_first(self.package)
        book.date_1904 = any(flag(each.get("date1904")) for each in root.iterfind("workbookPr"))
        settings = next((each.attrib for each in root.iterfind("calcPr")), {})
        book.manual_calculation = settings.get("calcMode") == "manual"
        book.calculates_on_opening = flag(settings.get("fullCalcOnLoad"))
        if flag(settings.get("iterate")):
            usual = Iteration()
            count, change = settings.get("iterateCount"), settings.get("iterateDelta")
            book.iteration = Iteration(int(count or usual.count_limit), float(change or usual.change_limit))
        self._style_formats = [] if flag(settings.get("fullPrecision", "1")) else read_style_formats(self.package)

    def _read_tabs(self, root: Element) -> None:
        """The sheets, and the names. A name finds its sheet by counting tabs, chart sheets among them."""
        tabs = root.findall("sheets/sheet")
        names = [from_codes(tab.attrib["name"]) for tab in tabs]
        if not tabs:
            raise ValueError("it lists no sheets")
        if len({name.lower() for name in names}) < len(names):
            raise ValueError("two sheets have the same name")
        for name, tab in zip(names, tabs, strict=True):
            # Excel keeps the macro modules of very old workbooks as tabs that point to nothing.
            if key := relationship_id(tab):
                kind, part = self._relationships[key]
                if kind not in TABS_WITHOUT_CELLS:
                    self.book.add_sheet(name).hidden = tab.get("state", "visible") != "visible"
                    self.sheet_parts[name] = part
        if len(set(map(part_key, self.sheet_parts.values()))) < len(self.sheet_parts):
            raise ValueError("two sheets share one part")
        scopes = {None: None} | {str(number): name for number, name in enumerate(names) if name in self.book.sheets}
        # Names have a recognizer of their own, since compiled code tells a cell's operands from a name's by identity.
        recognize = Recognizer().formula
        for each in root.iterfind("definedNames/definedName"):
            if (scope := each.get("localSheetId")) in scopes:
                formula = recognize(from_codes(each.text or ""), 1, 1)
                name = from_codes(each.attrib["name"])
                if (scopes[scope], name.lower()) in self.book.names and not name.startswith("_xl"):
                    self.book.defects.append(Defect(f"The name {name} is defined twice. Remove one.", scopes[scope]))
                self.book.define(DefinedName(name, formula, scopes[scope], flag(each.get("hidden"))))

    def _shared_strings(self) -> dict[str, str]:
        part = self.package.related(self.package.workbook_part, "sharedStrings")
        if part is None:
            return {}
        with self.package.reading(part):
            return {str(number): text for number, text in enumerate(read_strings(self.package.text(part)))}

    def _read_sheet(self, name: str, part: str) -> None:
        text = self.package.text(part)
        try:
            sheet = self._read_rows(name, text, sheet_xml.as_written)
        except UnusualSpelling:
            sheet = self._read_rows(name, text, sheet_xml.respelled)
        self.book.sheets[name] = sheet
        self._cells += max(len(sheet.values), len(sheet.formulas))
        self._block_cells += sum(block.area.size for block in sheet.arrays.values())
        self._block_cells += sum(table.area.size for table in sheet.data_tables.values())
        if self._block_cells > limits.MAX_BLOCK_CELLS:
            raise self.package.past_limit(f"{limits.MAX_BLOCK_CELLS:,} cells in array formulas and data tables")
        head, rows, tail = self.sheet_xml[name]
        root = tree(_without_shown_columns(head) + tail)
        for columns in root.iterfind("cols/col"):
            if flag(columns.get("hidden")):
                sheet.hidden_columns.update(column_span(columns))
        with suppress(ValueError, KeyError):
            sheet.merges = read_merges(name, root)
        options = next((each.attrib for each in root.iterfind("sheetPr")), {})
        sheet.lotus_evaluation = flag(options.get("transitionEvaluation"))
        # An advanced filter leaves only this flag.
        if flag(options.get("filterMode")) or _has_criteria(root):
            sheet.note_filter()
        for table in root.iterfind("tableParts/tablePart"):
            self._read_table(sheet, self.package.tree(self.package.relationships(part)[relationship_id(table)].target))
        if self._style_formats:
            formats = cell_formats(rows, self._style_formats)
            self.book.rounding_formats |= {Address.at(name, position): code for position, code in formats.items()}

    def _read_rows(self, name: str, text: str, spelling: Callable[[str], SheetXml]) -> Sheet:
        xml = spelling(text)
        sheet = Sheet(name, hidden=self.book.sheets[name].hidden)
        reader = CellReader(sheet, self._values, self._recognizer, self.rich_errors)
        characters, emptied_rows = 0, []
        for rows in xml.chunks():
            advance(characters := characters + len(rows), len(xml.rows))
            cells, emptied = sheet_xml.split_cells(rows)
            reader.read(cells)
            emptied_rows.append(emptied)
            if self._cells + max(len(sheet.values), len(sheet.formulas)) > limits.MAX_CELLS:
                raise self.package.past_limit(f"{limits.MAX_CELLS:,} cells")
        reader.finish()
        row_attributes = sheet_xml.row_attributes("".join(emptied_rows))
        for number, attributes in row_attributes:
            if "hidden" in attributes and flag(attributes_of(attributes).get("hidden")):
                sheet.hidden_rows.add(int(number))
        self.book.defects += order_defects(sheet, [int(number) for number, _ in row_attributes])
        self.sheet_xml[name], self._appearance.spellings[name] = xml, spelling
        return sheet

    def _read_table(self, sheet: Sheet, table: Element) -> None:
        name = from_codes(table.get("displayName") or table.attrib["name"])
        columns = tuple(from_codes(each.attrib["name"]) for each in table.iterfind("tableColumns/tableColumn"))
        header, totals = int(table.get("headerRowCount", 1)), int(table.get("totalsRowCount", 0))
        area = read_area(sheet.name, table.attrib["ref"])
        self.book.tables[name.lower()] = Table(name, area, columns, header, totals)
        if _has_criteria(table):
            sheet.note_filter(area)


def _without_shown_columns(head: str) -> str:
    """Some sheets give thousands of columns a width, which is of no use here and slow to parse."""
    return _SHOWN_COLUMN.sub("", head) if len(head) > _LONG_HEAD else head


def _has_criteria(owner: Element) -> bool:
    return owner.find("autoFilter/filterColumn/*") is not None
