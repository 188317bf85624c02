"""Tables A.2.1 to A.2.3: planned spending per kW of added capacity, and the share of load that it serves."""

from model_templates.mcos.scope.study import Study
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.history import span, year_columns
from model_templates.mcos.stations import STATIONS
from workbook_engine import Column, Input, Line, Proof, Schedule, Table, dollars, number, percent


def bulk_investment(study: Study) -> Schedule:
    lines: Lines = [
        _per_kw("cost_per_kw_added", "Investment per kW of Added Capacity", "=total / added_mw"),
        Input(
            "preload_limit",
            "N-1 Pre-loading Limit, Share of Nameplate",
            above=0,
            maximum=1,
            format=percent(0),
            units="",
        ),
        _per_kw(
            "cost_per_kw_carrying",
            "Investment per kW of Carrying Capability",
            "=cost_per_kw_added / preload_limit",
            total=True,
        ),
    ]
    return _investment(study, "bulk", lines, table="A.2.1", over_capacity="/ added_mw / preload_limit")


def nonbulk_investment(study: Study) -> Schedule:
    lines = [_per_kw("cost_per_kw_carrying", "Investment per kW of Added Capacity", "=total / added_mw", total=True)]
    return _investment(study, "nonbulk", lines, table="A.2.2", over_capacity="/ added_mw")


def _per_kw(key: str, label: str, formula: str, *, total: bool = False) -> Line:
    return Line(
        key, label, cells={"amount": formula}, format=dollars(2), units="$ per kW", style="total" if total else None
    )


def _investment(study: Study, kind: str, costs: Lines, *, table: str, over_capacity: str) -> Schedule:
    """`costs` are the lines per kW. `over_capacity` ends a formula that turns spending into the last of them."""
    key = f"{kind}_investment"
    years = study.years(key)
    total = "=SUM(spend[:])"
    memo, notes = [], []
    proofs = [
        Proof(
            "adds_capacity",
            "The investment adds capacity",
            f"={key}.added_mw > 0",
            problem="The investment adds no capacity: the new MW are no more than the existing MW.",
        )
    ]
    if early := [year for year in years if year <= study.year]:
        spent_early = f"SUM(spend.y{early[0]}:spend.y{early[-1]})"
        if study.inputs.flag("exclude_early_spending"):
            total = f"=SUM(spend[:]) - {spent_early}"
            notes.append(f"The total excludes investment in {span(early)}, before the planning period.")
        else:
            without_early = f"=(total - {spent_early}) {over_capacity}"
            memo.append(_per_kw("without_early", f"Memo: Excluding Investment in {span(early)}", without_early))
            label = f"The total holds no spending from before the planning period, {study.planning_period}"
            proofs.append(
                Proof(
                    "in_period",
                    label,
                    f"={spent_early}",
                    "=0",
                    severity="warning",
                    problem="The total holds spending from before the planning period. Unless that is early spending "
                    "on the same projects, leave it out with option.exclude_early_spending=yes.",
                )
            )
            notes.append(f"The total includes investment in {span(early)}, before the planning period.")
    spend = Input("spend", "Peak-Related Investment ($000)", format=number(2), units="$000")
    lines: Lines = [
        Line("total", "Total Peak-Related Investment ($000)", cells={"amount": total}, format=dollars(), units="$000"),
        Input("existing_mw", "Existing Capacity (MW)", minimum=0, format=number(1), units="MW"),
        Input("new_mw", "Capacity after the Investment (MW)", above=0, format=number(1), units="MW"),
        Line(
            "added_mw", "Added Capacity (MW)", cells={"amount": "=new_mw - existing_mw"}, format=number(1), units="MW"
        ),
        *costs,
        *memo,
    ]
    return Schedule(
        key,
        f"{STATIONS[kind]} Investment, {study.planning_period}",
        page=f"Table {table}",
        sheet=f"{table} {STATIONS[kind].split()[0]} investment",
        units=study.dollars,
        lines=[
            Table(year_columns(years), [spend]),
            Table([Column("amount", "Amount", keyed=f"{key}.{{line}}")], lines),
        ],
        notes=notes,
        proofs=proofs,
    )


def peak_share() -> Schedule:
    return Schedule(
        "peak_share",
        "Share of Peak Load in Areas That Need More Capacity",
        page="Table A.2.3",
        sheet="A.2.3 Peak share",
        units="MW",
        format=number(2),
        lines=[
            Input("total_mw", "Retail Peak Load Served from Bulk Stations", above=0),
            Input("expansion_mw", "Retail Peak Load in Expanding Areas", minimum=0),
            Line(
                "ratio",
                "Share in Expanding Areas",
                "=expansion_mw / total_mw",
                format=percent(),
                units="",
                style="total",
            ),
        ],
        proofs=[
            Proof(
                "is_a_share",
                "The expanding areas hold no more than the whole load",
                "=ratio <= 1",
                problem="The expanding areas hold more than the whole load.",
            )
        ],
    )
