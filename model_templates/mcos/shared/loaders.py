"""The loaders, carrying charge and working capital that every cost carries, and Table A.3.1."""

from collections.abc import Sequence

from workbook_engine import Input, Inputs, Line, Schedule, Table, percent

FACTOR = "0.0000_)"
SHARE = Input(minimum=0, maximum=1, format=percent())

GENERAL_PLANT = Line(
    "general_plant_loader",
    "General Plant Loader",
    "=stations.general_plant_loader.bulk_system",
    format=FACTOR,
    units="",
    reference="[line:stations.general_plant_loader]",
)
NONPLANT = Line(
    "nonplant_ag_loader", "A&G Loader, Non-plant Related", "=facilities.nonplant_ag_loader", format=FACTOR, units=""
)
LOADERS = Table((), [GENERAL_PLANT, NONPLANT], title="Loaders")

MATERIALS = "Materials, Supplies and Prepayments"
CASH = "Cash Working Capital Allowance"
MATERIALS_NOTE = "Materials, supplies and prepayments are computed on investment before general plant loading."


def typed_in(inputs: Inputs, line: str, columns: Sequence[str]) -> str:
    """The key of the one cell in which a figure that all columns share is typed."""
    return next((key for column in columns if (key := f"{line}.{column}") in inputs), f"{line}.{columns[0]}")


def carrying_charge_line(key: str, typed: str, label: str = "Annual Economic Carrying Charge") -> Line:
    """A line that repeats the carrying charge in the cell `typed`, which may be one of its own."""
    schedule, line, column = typed.split(".")
    own = {column: SHARE} if key == f"{schedule}.{line}" else {}
    return Line(key.partition(".")[2], label, f"={typed}", cells=own, format=percent(), units="")


def working_capital() -> Schedule:
    def factor(key: str, label: str) -> Input:
        return Input(key, label, minimum=0, maximum=1)

    return Schedule(
        "working_capital",
        "Working Capital Factors",
        page="Table A.3.1",
        sheet="A.3.1 Working capital",
        format=percent(4),
        lines=[
            factor("materials_factor", "Materials and Supplies per Dollar of Plant"),
            factor("prepayments_factor", "Prepayments per Dollar of Plant"),
            factor("cash_factor", "Cash Working Capital per Dollar of Loaded Expense"),
            factor("revenue_requirement_rate", "Revenue Requirement per Dollar of Working Capital"),
            Line(
                "plant_cost",
                "Annual Cost per Dollar of Plant",
                "=(materials_factor + prepayments_factor) * revenue_requirement_rate",
                style="subtotal",
            ),
            Line(
                "expense_cost",
                "Annual Cost per Dollar of Loaded Expense",
                "=cash_factor * revenue_requirement_rate",
                style="subtotal",
            ),
        ],
    )
