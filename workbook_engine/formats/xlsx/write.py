"""Writing a new workbook, with each formula's result stored beside it."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any
from zipfile import ZipFile

import xlsxwriter

from workbook_engine.calc.results import Calculation
from workbook_engine.formula.file_spelling import as_stored
from workbook_engine.grid.address import Address, Area, row_and_column
from workbook_engine.grid.look import TO_FILL_SHADE, ChartLook, Footer, SheetLook, Style, Validation
from workbook_engine.grid.values import CellError
from workbook_engine.grid.workbook import Sheet

_UNTYPED = re.compile(rb'(<c r="\w+"(?: s="\d+")?)((?: cm="1")?><f[^>]*>[^<]*</f><v></v>)')
_FONT = "Arial"
_RULES = {None: 0, "single": 1, "double": 6}
_LETTER_PAPER = 1
_ROW_HEIGHT = 12.75
_CLEAR_OF_THE_EDGE = {"y_offset": 4}  # or a chart that starts a page leaves a line on the page before
_ANY_NUMBER = 1e300
_SERIES_COLOURS = ("#1F3864", "#C55A11", "#548235", "#7F7F7F", "#BF9000", "#2E75B6")


def workbook_bytes(calculation: Calculation, looks: Mapping[str, SheetLook], title: str, company: str) -> bytes:
    """The .xlsx file of a calculated workbook."""
    content = io.BytesIO()
    defaults = {"font_name": _FONT, "font_size": 10}
    options = {"in_memory": True, "default_format_properties": defaults}
    with xlsxwriter.Workbook(content, options) as file:
        file.set_properties({"title": title, "company": company})
        format_of = cache(lambda style: file.add_format(_properties(style)))
        for name, sheet in calculation.book.sheets.items():
            out = file.add_worksheet(name)
            _write_cells(out, sheet, looks[name], calculation, format_of)
            _write_rules(file, out, looks[name])
            _set_up_page(out, looks[name])
            for chart in looks[name].charts:
                out.insert_chart(chart.corner.row - 1, chart.corner.column - 1, _chart(file, chart), _CLEAR_OF_THE_EDGE)
        for defined in calculation.book.names.values():
            file.define_name(defined.name, defined.formula.text(1, 1))
    has_empty_text = any("" in calculation.results(name).values() for name in calculation.book.sheets)
    return _with_empty_text_typed(content) if has_empty_text else content.getvalue()


def _with_empty_text_typed(content: io.BytesIO) -> bytes:
    """XlsxWriter stores a result of "" with no type, which reads as no result at all."""
    typed = io.BytesIO()
    with ZipFile(content) as source, ZipFile(typed, "w") as copy:
        for entry in source.infolist():
            copy.writestr(entry, _UNTYPED.sub(rb'\1 t="str"\2', source.read(entry)))
    return typed.getvalue()


def _properties(style: Style) -> dict[str, object]:
    properties = {
        "num_format": style.number_format,
        "font_color": style.colour,
        "bg_color": style.fill,
        "font_size": style.size,
        "bold": style.bold,
        "italic": style.italic,
        "underline": style.underline,
        "align": style.align,
        "indent": style.indent,
        "text_wrap": style.wrap,
        "valign": "top" if style.at_top else None,
        "top": int(style.rule_above),
        "bottom": _RULES[style.rule_below],
    }
    return {name: value for name, value in properties.items() if value}


def _corners(area: Area) -> tuple[int, int, int, int]:
    return area.top - 1, area.left - 1, area.bottom - 1, area.right - 1


def _write_cells(
    out: Any, sheet: Sheet, look: SheetLook, calculation: Calculation, format_of: Callable[[Style], Any]
) -> None:
    for area in sheet.merges:
        out.merge_range(*_corners(area), "", format_of(look.styles[area.first.position]))
    for position in sorted(look.styles.keys() | sheet.values.keys() | sheet.formulas.keys()):
        row, column = row_and_column(position)
        place, style = (row - 1, column - 1), format_of(look.styles.get(position, Style()))
        value = sheet.values.get(position)
        if position in sheet.formulas:
            result = calculation.value(Address(sheet.name, row, column))
            stored = str(result) if isinstance(result, CellError) else result
            out.write_formula(*place, as_stored(sheet.formulas[position].text(row, column)).text, style, stored)
        elif position in look.links:
            target = Address(look.links[position], 1, 1)
            out.write_url(*place, f"internal:{target}", style, value)
        elif isinstance(value, str):
            # XlsxWriter takes text of this form for markup of its own.
            like_markup = value.startswith("<r>") and value.endswith("</r>")
            out.write_string(*place, value + " " if like_markup else value, style)
        else:
            out.write(*place, value, style)


def _write_rules(file: Any, out: Any, look: SheetLook) -> None:
    for area, limits in look.validations:
        out.data_validation(*_corners(area), {"validate": "decimal", "error_title": "Input", **_criteria(limits)})
    for area in look.heat_maps:
        out.conditional_format(
            *_corners(area), {"type": "2_color_scale", "min_color": "#FFFFFF", "max_color": "#F4895F"}
        )
    for area in look.to_fill:
        out.conditional_format(
            *_corners(area), {"type": "blanks", "format": file.add_format({"bg_color": TO_FILL_SHADE})}
        )
    for area, colours in look.signals:
        for word, colour in colours.items():
            shown = file.add_format({"font_color": colour, "bold": True})
            out.conditional_format(
                *_corners(area), {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": shown}
            )


def _criteria(limits: Validation) -> dict[str, object]:
    if limits.above is not None and limits.maximum is None:
        return {"criteria": ">", "value": limits.above, "error_message": f"Enter a number above {limits.above:g}."}
    low, high = limits.minimum if limits.above is None else limits.above, limits.maximum
    words = [f"{phrase} {limit:g}" for phrase, limit in (("at least", low), ("at most", high)) if limit is not None]
    return {
        "criteria": "between",
        "minimum": -_ANY_NUMBER if low is None else low,
        "maximum": _ANY_NUMBER if high is None else high,
        "error_message": "Enter a number" + (" that is " if words else "") + " and ".join(words) + ".",
    }


def _set_up_page(out: Any, look: SheetLook) -> None:
    for column, width in look.widths.items():
        out.set_column(column - 1, column - 1, width)
    # XlsxWriter assumes a larger font. Told that this height is its own, it leaves a row free to grow with its text.
    out.set_default_row(_ROW_HEIGHT)
    out.original_row_height = out.default_row_height
    for row, height in look.heights.items():
        out.set_row(row - 1, height)
    out.hide_gridlines(2)
    out.freeze_panes(look.heading_rows, look.heading_columns)
    repeated = range(1, look.heading_rows + 1) if look.repeated_rows is None else look.repeated_rows
    if repeated:
        out.repeat_rows(repeated[0] - 1, repeated[-1] - 1)
    out.set_paper(_LETTER_PAPER)
    out.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.6)
    if look.footer:
        out.set_footer(_footer(look.footer), {"scale_with_doc": False})
        out.set_start_page(look.footer.first_page)
    out.set_h_pagebreaks([row - 1 for row in look.page_breaks])
    if look.column_breaks:
        out.set_v_pagebreaks([column - 1 for column in look.column_breaks])
        out.repeat_columns(0, look.heading_columns - 1)
        out.set_print_scale(look.scale)
        out.print_across()
    else:
        out.fit_to_pages(1, int(look.one_page))
    if look.black_and_white:
        out.print_black_and_white()
    out.center_horizontally()
    if look.landscape:
        out.set_landscape()
    if look.printed:
        out.print_area(*_corners(look.printed))


def _footer(footer: Footer) -> str:
    """An ampersand begins a code there, and the whole may have 255 characters."""
    attachment = " ".join(footer.attachment[:100].replace("&", "&&").split())
    words = ", ".join(filter(None, [attachment, f"Page &P of {footer.page_total}"]))
    return f'&R&10&"{_FONT},Regular"{words}'


def _chart(file: Any, look: ChartLook) -> Any:
    chart = file.add_chart({"type": look.kind})
    for at, series in enumerate(look.series):
        colour = {"color": _SERIES_COLOURS[at % len(_SERIES_COLOURS)]}
        chart.add_series(
            {
                "name": [series.name.sheet, series.name.row - 1, series.name.column - 1],
                "categories": [series.categories.sheet, *_corners(series.categories)],
                "values": [series.values.sheet, *_corners(series.values)],
                **({"line": colour | {"width": 2}} if look.kind == "line" else {"fill": colour, "gap": 60}),
            }
        )
    font = {"name": _FONT, "size": 10, "bold": False}
    grid = {"visible": True, "line": {"color": "#D9D9D9"}}
    chart.set_title({"name": look.title, "name_font": font | {"size": 11, "bold": True}})
    chart.set_x_axis({"num_font": font, "label_position": "low"})
    chart.set_y_axis(
        {
            "name": look.units,
            "name_font": font,
            "num_font": font,
            "num_format": look.number_format,
            "major_gridlines": grid,
        }
    )
    chart.set_legend({"position": "bottom", "font": font, "none": len(look.series) == 1})
    chart.set_size({"width": look.width, "height": look.height})
    return chart
