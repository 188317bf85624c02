"""The target, this year's revenue, and the true-up of last year's estimates."""

from collections.abc import Sequence

from model_templates.rdm.scope import Scope
from workbook_engine import Column, Input, Line, Month, Proof, Schedule, Table, Total


def target_revenue(scope: Scope) -> Schedule:
    return Schedule(
        "target_revenue",
        "Target Revenue by Rate Class",
        sheet="3 Target",
        units="Dollars",
        lines=[
            *(Input(key, label) for key, label in scope.classes.items()),
            Line("total", "Total Target Revenue", scope.class_sum, style="total"),
        ],
    )


def against_target(scope: Scope) -> Schedule:
    """It shares the target's page, but its figures have the keys of the revenue."""
    columns = [
        Column("target", "Target Revenue", "=target_revenue.{line}", keyed="revenue.{line}.target"),
        Column(
            "year",
            "Actual and Estimated Revenue",
            "=revenue.{line}.first_half + revenue.{line}.second_half",
            keyed="revenue.{line}.year",
            reference="[page:revenue], First Half + Second Half",
        ),
        Column("shortfall", "Shortfall / (Surplus)", "=target - year", keyed="revenue.{line}.shortfall"),
    ]
    sums = {column.key: scope.class_sum for column in columns}
    lines = [Line(key, label) for key, label in scope.classes.items()]
    return Schedule(
        "against_target",
        f"Revenue Against Target, {scope.year}",
        [Table(columns, [*lines, Line("total", "Total", cells=sums, style="total")])],
        units="Dollars",
        shares_page=True,
        notes=["The adjustment is made on the total. The difference of each class is shown for information."],
    )


def revenue(scope: Scope) -> Schedule:
    def headed(months: list[Month]) -> list[Column]:
        return [scope.actuals.column(month, "Estimated") for month in months]

    first, second = scope.months[:6], scope.months[6:]
    classes = list(scope.classes)
    return Schedule(
        "revenue",
        f"Base Distribution Revenue, {scope.year}",
        sheet="4 Revenue",
        units="Dollars",
        lines=[
            _by_class(scope, [*headed(first), Total("first_half", "First Half")]),
            _by_class(scope, [*headed(second), Total("second_half", "Second Half")]),
            scope.actuals.table(),
        ],
        notes=["Estimated months are trued up to billed revenue in the next filing."],
        proofs=[
            Proof("foots", "The totals cross-foot", "=total.first_half + total.second_half", "=revenue.total.year"),
            Proof("targets", "The class targets add to the total", "=revenue.total.target", "=target_revenue.total"),
            Proof(
                "shortfalls",
                "The class shortfalls add to the shortfall recovered",
                f"=SUM(revenue.{classes[0]}.shortfall:revenue.{classes[-1]}.shortfall)",
                "=adjustment.shortfall",
            ),
            scope.actuals.proof,
        ],
    )


def true_up(scope: Scope) -> Schedule:
    columns: list[Column | Month] = [*scope.trued_up, Total()]
    difference = Line(
        "amount", "Estimate less Final", "=prior_estimate.total - prior_final.total", total=True, style="total"
    )
    lines = [
        _by_class(scope, columns, "prior_estimate.", "As estimated in the previous filing"),
        _by_class(scope, columns, "prior_final.", "Final"),
        Table(columns, [difference], title="True-up"),
    ]
    return Schedule("true_up", "True-up of the Previous Filing's Estimates", lines, sheet="5 True-up", units="Dollars")


def _by_class(scope: Scope, columns: Sequence[Column | Month], prefix: str = "", title: str = "") -> Table:
    lines = [Input(prefix + key, label, total=True) for key, label in scope.classes.items()]
    total = Line(f"{prefix}total", "Total", f"=SUM({lines[0].key}:{lines[-1].key})", total=True, style="total")
    return Table(columns, [*lines, total], title=title)
