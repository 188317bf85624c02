"""Tables A.2.3a and A.2.3b: which stations will outgrow their limits, and so the share of load in expanding areas."""

from string import capwords

from model_templates.mcos.scope.study import Study
from model_templates.mcos.stations import STATIONS
from workbook_engine import Column, Input, Line, Proof, Schedule, Table, Total, number, percent

_TABLES = {"bulk": "A.2.3a", "nonbulk": "A.2.3b"}
_LINKS = {
    "bulk": {
        "peak_share.total_mw": "=bulk_screen.retail_mw.total",
        "peak_share.expansion_mw": "=bulk_screen.expanding_mw.total",
    },
    "nonbulk": {"nonbulk_om.expanding_share": "=nonbulk_screen.share"},
}
_LIMIT_NOTES = {
    "bulk": "A bulk station's limit is the share of its nameplate rating that the N-1 criterion allows.",
    "nonbulk": "A non-bulk substation may be loaded up to its long-term emergency rating.",
}
_WHOLE = "0_)"


def screenings(study: Study) -> list[Schedule]:
    return [_screening(study, kind, stations) for kind in STATIONS if (stations := _stations(study, kind))]


def screening_links(study: Study) -> dict[str, str]:
    return {key: formula for kind in STATIONS if _stations(study, kind) for key, formula in _LINKS[kind].items()}


def _stations(study: Study, kind: str) -> list[str]:
    return study.inputs.columns(f"{kind}_screen.peak_mw.*", f"{kind}_screen.rating_mw.*")


def _screening(study: Study, kind: str, stations: list[str]) -> Schedule:
    key, table = f"{kind}_screen", _TABLES[kind]
    if "total" in stations:
        study.inputs.problem(f"{key} has a station named total. Leave it out, as the page adds the stations itself.")
    columns = [*(Column(each, capwords(each.replace("_", " "))) for each in stations), Total()]

    def year(line: str, label: str, default: int) -> Input:
        return Input(line, label, default=default, minimum=1900, maximum=9999, format=_WHOLE, units="")

    return Schedule(
        key,
        f"Screening of {STATIONS[kind]}s for Expansion, {study.planning_period}",
        page=f"Table {table}",
        sheet=f"{table} {STATIONS[kind].split()[0]} screening",
        units="MW",
        format=number(1),
        lines=[
            year("peak_year", "Base Year", study.year - 1),
            year("forecast_year", "Forecast Year", study.last_planned_year),
            Table(columns, _forecast(), title="Peak load", down=True),
            Table(columns, _test(kind), title="Need for capacity", down=True),
            Line(
                "share",
                "Share at Expanding Stations",
                "=expanding_mw.total / retail_mw.total",
                format=percent(),
                units="",
                style="total",
            ),
        ],
        notes=[
            _LIMIT_NOTES[kind],
            "The retail peak of each station whose forecast peak, wholesale load included, exceeds its limit. A "
            "deferred station, shown by a 1, is excluded: the Company does not expect to relieve it within the "
            "planning period.",
        ],
        proofs=[
            Proof(
                "forecast",
                "The forecast looks ahead, and has some retail load",
                "=AND(forecast_year >= peak_year, retail_mw.total > 0)",
                problem="The year of the forecast is before that of the peak loads, or no station has retail load.",
            ),
            Proof(
                "deferred",
                "Each station is marked as deferred or not",
                "=SUMPRODUCT(MOD(deferred[:], 1)) = 0",
                problem="Mark a deferred station with 1, and any other with 0.",
            ),
        ],
    )


def _forecast() -> list[Line | Input]:
    forecast = "=peak_mw * (1 + growth)^(forecast_year - peak_year) + step_mw"
    return [
        Input("peak_mw", "Peak Load", minimum=0, total=True),
        Input("growth", "Annual Growth", minimum=-0.5, maximum=0.5, format=percent(), units=""),
        Input("step_mw", "Known Step Loads", default=0, total=True),
        Line(
            "forecast_mw",
            "Forecast Peak",
            forecast,
            total=True,
            reference="(A) compounded at (B) to the forecast year, plus (C)",
        ),
        Input("retail_share", "Retail Share", default=1, minimum=0, maximum=1, format=percent(0), units=""),
        Line("retail_mw", "Retail Peak", "=forecast_mw * retail_share", total=True),
    ]


def _test(kind: str) -> list[Line | Input]:
    rating = "Nameplate Rating" if kind == "bulk" else "Emergency Rating"
    limit = "=rating_mw * bulk_investment.preload_limit" if kind == "bulk" else "=rating_mw"
    return [
        Input("rating_mw", rating, above=0, total=True),
        Line("limit_mw", "Loading Limit (1)", limit, total=True),
        # Rounding keeps a station that is exactly at its limit from passing it on floating-point noise.
        Line(
            "headroom_mw",
            "Capacity Margin",
            "=ROUND(limit_mw - forecast_mw, 6)",
            reference="(B) less the forecast peak above",
        ),
        Input("deferred", "Deferred", default=0, minimum=0, maximum=1, format=_WHOLE, units=""),
        Line(
            "expanding_mw",
            "Expanding Retail Peak",
            "=IF(AND(headroom_mw < 0, deferred = 0), retail_mw, 0)",
            total=True,
            reference="Note 2",
        ),
    ]
