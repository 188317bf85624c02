"""When the current and the proposed rates take effect, and the headings that say so."""

from collections.abc import Sequence

from model_templates.actuals import Actuals, first_day
from workbook_engine import Input, Month, Proof, Table

CURRENT, PROPOSED = "effective.current", "effective.proposed"

_MONTHS_OF_LEEWAY = 6


def dated_heading(lines: Sequence[str], key: str) -> str:
    """The formula of a heading that names its date, if there is one. Short lines keep the column narrow."""
    words = " & CHAR(10) & ".join(f'"{line}"' for line in lines)
    return f'={words} & IF(ISNUMBER({key}), CHAR(10) & "Effective" & CHAR(10) & TEXT({key}, "mm/dd/yyyy"), "")'


def dates(start: Month, peaks: Actuals) -> Table:
    """The headings give these dates to a reader, so the cells themselves are not printed."""
    shown = "mm/dd/yyyy_)"
    lines = [
        Input(CURRENT, "Current rates took effect on", kind="date", format=shown, optional=True),
        Input(PROPOSED, "Proposed rates take effect on", kind="date", format=shown, default=f"{start}-01"),
        peaks.cell("Last month of actual peaks"),
    ]
    return Table([], lines, title="Dates", printed=False)


def date_proofs(start: Month) -> list[Proof]:
    earliest, latest = first_day(start - _MONTHS_OF_LEEWAY), first_day(start + _MONTHS_OF_LEEWAY)
    return [
        Proof(
            "dates",
            "The proposed rates take effect after the current ones",
            f"={CURRENT} < {PROPOSED}",
            severity="warning",
            problem="The proposed rates would take effect no later than the current ones. Check both dates.",
        ),
        Proof(
            "start",
            f"The proposed rates take effect within {_MONTHS_OF_LEEWAY} months of {start.label}",
            f"=AND({PROPOSED} >= {earliest}, {PROPOSED} <= {latest})",
            severity="warning",
            problem=f"The rates are designed to start in {start.label}, and their date is far from it. Check its year.",
        ),
    ]
