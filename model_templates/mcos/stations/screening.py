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
_LIMITS = {
    "bulk": "(G) times the N-1 pre-loading limit in [page:bulk_investment]",
    "nonbulk": "the long-term emergency rating in (G)",
}
_IN_NOTES = ""  # the columns are too narrow for a reference under their headings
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
            # One table, and first on the page, so that its headings repeat if it runs over.
            Table(columns, [*_forecast(), *_test(kind)], down=True),
            year("peak_year", "Base Year", study.year - 1),
            year("forecast_year", "Forecast Year", study.last_planned_year),
            Line(
                "share",
                "Expanding Share",
                "=expanding_mw.total / retail_mw.total",
                format=percent(),
                units="",
                style="total",
            ),
        ],
        notes=[
            "Column (D) is (A), compounded at (B) from the base year to the forecast year, plus (C). It includes "
            "wholesale load. Column (F) is (D) times (E).",
            f"Column (H) is {_LIMITS[kind]}. Column (I) is (H) less (D).",
            "Column (K) is (F) for each station whose forecast peak exceeds its limit. A deferred station, shown by a "
            "1 in (J), is excluded: the Company does not expect to relieve it within the planning period.",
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
            reference=_IN_NOTES,
        ),
        Input("retail_share", "Retail Share", default=1, minimum=0, maximum=1, format=percent(0), units=""),
        Line("retail_mw", "Retail Peak", "=forecast_mw * retail_share", total=True, reference=_IN_NOTES),
    ]


def _test(kind: str) -> list[Line | Input]:
    rating = "Nameplate Rating" if kind == "bulk" else "Emergency Rating"
    limit = "=rating_mw * bulk_investment.preload_limit" if kind == "bulk" else "=rating_mw"
    return [
        Input("rating_mw", rating, above=0, total=True),
        Line("limit_mw", "Loading Limit", limit, total=True, reference=_IN_NOTES),
        # Rounding keeps a station that is exactly at its limit from passing it on floating-point noise.
        Line(
            "headroom_mw",
            "Capacity Margin",
            "=ROUND(limit_mw - forecast_mw, 6)",
            reference=_IN_NOTES,
        ),
        Input("deferred", "Deferred", default=0, minimum=0, maximum=1, format=_WHOLE, units=""),
        Line(
            "expanding_mw",
            "Expanding Retail Peak",
            "=IF(AND(headroom_mw < 0, deferred = 0), retail_mw, 0)",
            total=True,
            reference=_IN_NOTES,
        ),
    ]
