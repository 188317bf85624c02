"""Table A.2.4: station O&M per kW of peak load."""

from dataclasses import replace

from model_templates.mcos.scope.study import Study, years_of
from model_templates.mcos.shared.arrangement import Lines
from model_templates.mcos.shared.history import average, index_proof, span, year_columns
from model_templates.mcos.shared.loaders import FACTOR
from model_templates.mcos.stations import STATIONS
from workbook_engine import Input, Line, Proof, Schedule, Table, dollars, number, percent


def bulk_om(study: Study) -> Schedule:
    # Each year's index is typed once. For the years of the lighting table it is typed there, on a base of 100.
    shared = [
        year
        for year in years_of(study.inputs, "lighting_om")
        if year in study.years("bulk_om") and f"bulk_om.cost_index.y{year}" not in study.inputs
    ]
    index = Input(
        "cost_index",
        f"Labor and Materials Cost Index ({study.year} = 1.00)",
        above=0,
        format=FACTOR,
        units="",
        cells={f"y{year}": "=lighting_om.cost_index / 100" for year in shared},
    )
    applied = study.inputs.flag("bulk_om_fed_share")
    with_share = "=average * expanding_share * stations.fed_share.bulk_system"
    lines = [
        Line(
            "expanding_share", "Share of Peak Load in Expanding Areas", "=peak_share.ratio", format=percent(), units=""
        ),
        Line(
            "system_wide",
            "System-Wide Marginal O&M",
            with_share if applied else "=average * expanding_share",
            style="total",
        ),
    ]
    proofs, notes = [index_proof()], []
    if not applied:
        lines.append(Line("with_fed_share", "Memo: With the Share of Load Fed from Bulk Stations", with_share))
        label = "Bulk O&M applies the share of load fed from bulk stations, as bulk investment does"
        proofs.append(
            Proof(
                "fed_share",
                label,
                "=system_wide",
                "=with_fed_share",
                severity="warning",
                problem="Bulk O&M leaves out the share of load fed from bulk stations, which investment applies. "
                "To apply it, set option.bulk_om_fed_share=yes.",
            )
        )
        notes.append(
            "The share of load fed from bulk stations, {stations.fed_share.bulk_system:0.0%}, is applied to investment "
            "in [page:stations] but not to O&M. The memo line shows its effect."
        )
    return replace(_station_om(study, "bulk", index, lines, table="A.2.4a"), proofs=proofs, notes=notes)


def nonbulk_om(study: Study) -> Schedule:
    lines: list[Line | Input] = [
        Input(
            "expanding_share", "Share of Peak Load in Expanding Areas", minimum=0, maximum=1, format=percent(), units=""
        ),
        Line("before_fed_share", "Marginal O&M across All Non-bulk Substations", "=average * expanding_share"),
        Input(
            "fed_share", "Share of Load Fed from Non-bulk Substations", minimum=0, maximum=1, format=percent(), units=""
        ),
        Line("system_wide", "System-Wide Marginal O&M", "=before_fed_share * fed_share", style="total"),
    ]
    index = study.repeated_index("nonbulk_om", "bulk_om", "Labor and Materials")
    return _station_om(study, "nonbulk", index, lines, table="A.2.4b")


def _station_om(study: Study, kind: str, index: Line | Input, shares: Lines, *, table: str) -> Schedule:
    years = study.years(f"{kind}_om")
    history: Lines = [
        Input("expense", "O&M Expenses ($000)", units="$000"),
        Input("peak_mw", "Weather-Normalized Non-coincident Peak (MW)", above=0, format=number(), units="MW"),
        Line("per_kw", "O&M per kW of Peak Load", "=expense / peak_mw"),
        index,
        Line(
            "per_kw_real",
            f"O&M per kW of Peak Load, {study.dollars}",
            "=per_kw / cost_index",
            style="subtotal",
        ),
    ]
    label = f"Marginal O&M in Expanding Areas, Average of {span(years)}"
    return Schedule(
        f"{kind}_om",
        f"{STATIONS[kind]} O&M Expenses",
        page=f"Table {table}",
        sheet=f"{table} {STATIONS[kind].split()[0]} O&M",
        units="$ per kW-year",
        format=dollars(2),
        lines=[
            Table(year_columns(years), history),
            Line("average", label, f"={average('per_kw_real', years)}"),
            *shares,
        ],
    )
