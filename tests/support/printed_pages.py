"""What a witness would object to in a workbook's print."""

import re
from collections import defaultdict
from typing import NamedTuple

import openpyxl
import pypdfium2 as pdfium

FOOTER = re.compile(r"(?:(?P<attachment>.*), )?Page (?P<number>\d+) of (?P<total>\d+)")
UNFIT = {
    "an error or a figure that does not fit": r"#[A-Z/0]{3,}|###",
    "a key or an option": r"\b[a-z]+_[a-z0-9]+\b|\b(?:option|meta|note)\.[a-z]|\[page:|--[a-z]|\bwbe\b",
    "formula code": r"\b[A-Z]{2,}\(|\^|<>|[<>]=|See each cell",
    "the legend": r"Blue: an input|Built by workbook-engine|Workings, which",
}


class Printed(NamedTuple):
    """`footer` is the lowest line, and `header` the top of the page."""

    text: str
    header: str
    footer: str
    smallest_type: float


def read_pages(pdf):
    pages = []
    for page in pdfium.PdfDocument(pdf):
        letters, (width, height) = page.get_textpage(), page.get_size()
        real = [at for at in range(letters.count_chars()) if not pdfium.raw.FPDFText_IsGenerated(letters, at)]
        smallest = min(pdfium.raw.FPDFText_GetFontSize(letters, at) for at in real)
        header = letters.get_text_bounded(0, height - 130, width, height)
        footer = letters.get_text_bounded(0, 0, width, 40)
        pages.append(Printed(letters.get_text_bounded(), " ".join(header.split()), footer.strip(), smallest))
    return pages


def faults_in_print(book, pdf):
    pages = read_pages(pdf)
    faults = [f"{page.footer}: {fault}" for page in pages for fault in _page_faults(page)]
    numbers = defaultdict(list)
    for footer in (FOOTER.fullmatch(page.footer) for page in pages):
        numbers[footer["attachment"], int(footer["total"])].append(int(footer["number"]))
    faults += [
        f"{name} has pages {found}" for (name, total), found in numbers.items() if found != [*range(1, total + 1)]
    ]
    return faults + list(_index_faults(book, pages))


def _page_faults(page):
    if page.smallest_type < 8:
        yield f"type of {page.smallest_type:.1f} points"
    for what, pattern in UNFIT.items():
        if found := re.search(pattern, page.text):
            yield f"{what}, {found[0]}"
    footer = FOOTER.fullmatch(page.footer)
    for said in re.findall(r"Pages? ([\d-]+) of (\d+)", page.header):
        if said != (footer["number"], footer["total"]) and footer["attachment"] != "Cover":
            yield f"its header says page {' of '.join(said)}"


def _index_faults(book, pages):
    """Each line of the index must lead to a page that has that title and that number."""
    workbook = openpyxl.load_workbook(book, read_only=True, data_only=True)
    rows = [[value for value in row if value] for row in workbook["Cover"].values]
    workbook.close()
    texts = [" ".join(page.text.split()) for page in pages if not page.footer.startswith("Cover")]
    for title, place in (row for row in rows[rows.index(["Index"]) + 1 : rows.index(["Colours"])] if len(row) == 2):
        span = re.search(r"Pages? (\d+)(?:-\d+)? of (\d+)$", str(place))
        number = span and f"Page {span[1]} of {span[2]}"
        if number and not any(number in text and set(title.split()) <= set(text.split()) for text in texts):
            yield f"the index puts {title} on {place}"
