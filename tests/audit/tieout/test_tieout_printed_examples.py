"""The examples, printed by LibreOffice, each against its own workbook."""

import random
from dataclasses import replace

import pypdfium2
import pytest

import workbook_engine as wbe
from tests.support import editing
from tests.support.printed_pages import faults_in_print
from workbook_engine.audit.tieout.run import tieout_subject
from workbook_engine.subject.opening import open_subject

# The first two years of rdm have the same pages as the third.
EXAMPLES = [
    (template.name, example)
    for template in wbe.templates()
    for example in template.examples
    if example not in ("illustration-1", "illustration-2")
]


@pytest.fixture(scope="module")
def printed(libreoffice):
    books = [editing.example(template, example).path for template, example in EXAMPLES]
    return dict(zip(EXAMPLES, zip(books, libreoffice.convert_all(books, "pdf"), strict=True), strict=True))


# One test, so that parallel runs do not each build and print every example.
def test_examples_are_fit_to_sign_and_tie_to_their_own_print_and_to_no_other(printed):
    for example, (book, pdf) in printed.items():
        assert faults_in_print(book, pdf) == [], example
        result = wbe.tieout(book, pdf, pages=sample_of_pages(pdf))
        assert [figure for figure in result.figures if figure.status == "mismatch"] == [], example
        assert result.ok, example
        assert result.coverage.table_figures_compared >= 0.95 * result.coverage.table_figures, example
    assert not wbe.tieout(printed["rate-design", "2016"][0], printed["rate-design", "2009"][1]).ok
    assert changed_inputs_missed(*printed["rate-design", "2009"]) == []


def sample_of_pages(pdf):
    """Most of a long print is hourly tables, which are all alike and slow to read."""
    count = len(pypdfium2.PdfDocument(pdf))
    return ",".join(str(page) for page in range(1, count + 1) if page <= 30 or page % 5 == 0 or count <= 60)


def changed_inputs_missed(book, pdf):
    subject = open_subject(book)
    figures = tieout_subject(subject, pdf).figures
    inputs = [each for each in figures if each.role == "input" and each.ties and not each.quoted]
    missed = []
    for figure in random.Random(1).sample([each for each in inputs if abs(each.printed) > 100 * each.half_unit], 3):
        cell = subject.locate(figure.key)
        values = subject.book.sheets[cell.sheet].values
        values[cell.position] = figure.computed * 1.03
        found = tieout_subject(replace(subject), pdf).figures
        if not any(each.key == figure.key and each.status == "mismatch" for each in found):
            missed.append(figure.key)
        values[cell.position] = figure.computed
    return missed
