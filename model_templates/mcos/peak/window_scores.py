"""Table B.3.6: the peak windows that `window_ranking` chose, and the study's own, scored by live formulas."""

from collections.abc import Mapping
from typing import NamedTuple

from model_templates.mcos.days.daily_sheet import DailySheet
from model_templates.mcos.days.typical_days import period_masks, whole_grid
from model_templates.mcos.peak.probability import DAYS, SHARES
from model_templates.mcos.peak.window_ranking import Window, probabilities, ranked
from model_templates.mcos.scope.study import Study
from model_templates.mcos.scope.time_of_use import Season
from workbook_engine import Column, Input, Inputs, Line, Proof, Schedule, Table, number, percent

_LISTED, _LISTED_IN_SEASON = 10, 3
_SHORTEST, _LONGEST = 4, 14  # hours
# Every run of 1 to 11 months.
_SEASONS = [Season(first, (first + more - 1) % 12 + 1) for first in range(1, 13) for more in range(11)]
_DEFINITION = {
    "first_month": "First Month",
    "last_month": "Last Month",
    "peak_start": "Peak Begins",
    "peak_end": "Peak Ends",
}


class _Ranking(NamedTuple):
    name: str
    season: str
    windows: list[Window]

    @property
    def title(self) -> str:
        return f"Best windows in {self.season}"


def window_search(study: Study, load: DailySheet) -> Schedule:
    lengths = _lengths(study.inputs)
    rankings = _rankings(study, load, lengths)
    at_edge = _at_edge(rankings, lengths)
    for remark in at_edge:
        study.inputs.notice(f"{remark} To widen the search, set option.shortest_peak or option.longest_peak.")
    tables = [_scored(ranking.title, _candidates(ranking)) for ranking in rankings if ranking.windows]
    defined = {
        Column(option.name, option.label): {part: f"={option.key}.{part}" for part in _DEFINITION}
        for option in study.periods
    }
    squares = f"=SUMPRODUCT({SHARES}, {whole_grid('peak_chance')}) / peak_probability.weights - 1 / year_hours"
    return Schedule(
        "window_search",
        "Search for the Best Peak Window",
        page="Table B.3.6",
        sheet="B.3.6 Peak window",
        lines=[
            *tables,
            _scored("Costing periods of this study", defined),
            Line("year_hours", "Hours per Year", f"=SUM({DAYS}) * 24", reference="Table B.3.1"),
            Line(
                "variation",
                "Total Variation in Hourly Probability",
                squares,
                format="0.000000_)",
                reference="Note 1",
            ),
        ],
        notes=[
            "R-squared is the share of the total variation in hourly probability of peak, and so in hourly marginal "
            "cost, that the periods' averages explain. That variation is the sum of squares about the mean. R-squared "
            "is comparable only between windows that give the same number of periods.",
            "Hours are from Table B.3.1, probabilities from Table B.3.3, and this study's periods from [page:periods].",
            f"Every run of months was tested with every weekday window of {lengths.start} to {lengths.stop - 1} whole "
            "hours. A tie goes to the shorter window, then the earlier.",
            *at_edge,
        ],
        proofs=[_in_order(ranking) for ranking in rankings if len(ranking.windows) > 1],
    )


def _lengths(inputs: Inputs) -> range:
    shortest = inputs.count("shortest_peak") or _SHORTEST
    longest = min(24, inputs.count("longest_peak") or _LONGEST)
    if shortest > longest:
        inputs.problem("option.shortest_peak must be no more than option.longest_peak, or than 24.")
    return range(shortest, longest + 1)


def _rankings(study: Study, load: DailySheet, lengths: range) -> list[_Ranking]:
    typical = probabilities(study.inputs, load.data.years)
    rankings = [_Ranking("best", "any season", ranked(typical, _SEASONS, lengths)[:_LISTED])]
    for option in study.periods:
        if option.season and all(1 <= month <= 12 for month in option.season):
            windows = ranked(typical, [option.season], lengths)[:_LISTED_IN_SEASON]
            rankings.append(_Ranking(f"{option.name}_best", f"the months of {option.label}", windows))
    return rankings


def _at_edge(rankings: list[_Ranking], lengths: range) -> list[str]:
    """Remarks on the best windows that are as short or as long as the search allowed: a better one may lie beyond."""
    if not lengths:
        return []
    remarks = []
    for hours, edge, beyond in ((lengths[0], "shortest", "shorter"), (lengths[-1], "longest", "longer")):
        seasons = [each.season for each in rankings if each.windows and each.windows[0].hours == hours]
        has_room = hours > 1 if edge == "shortest" else hours < 24
        if seasons and has_room:
            where = "every ranking" if len(seasons) == len(rankings) else f"the ranking for {' and for '.join(seasons)}"
            remarks.append(
                f"The best window is at the edge of the search in {where}. Its length, {hours} hours, is the {edge} "
                f"tested, and a {beyond} window may have a higher R-squared."
            )
    return remarks


def _candidates(ranking: _Ranking) -> dict[Column, dict[str, Input]]:
    return {
        Column(f"{ranking.name}_{rank}", f"Rank {rank}"): {
            "first_month": Input(default=window.season.first, minimum=1, maximum=12),
            "last_month": Input(default=window.season.last, minimum=1, maximum=12),
            "peak_start": Input(default=window.start, minimum=0, maximum=23),
            "peak_end": Input(default=window.end, minimum=1, maximum=24),
        }
        for rank, window in enumerate(ranking.windows, 1)
    }


def _scored(title: str, candidates: Mapping[Column, Mapping[str, str | Input]]) -> Table:
    masks = period_masks()
    # Between-period sum of squares: over the periods, probability squared over hours, less the same for the year.
    periods = {
        "peak": "peak_hours",
        "(season - peak)": "(season_hours - peak_hours)",
        "(1 - season)": "(year_hours - season_hours)",
    }
    explained = " + ".join(f"IF(ROUND({hours}, 6) > 0, {share}^2 / {hours}, 0)" for share, hours in periods.items())
    score = f'=IF(ROUND(variation, 12) > 0, ({explained} - 1 / year_hours) / variation, "n.a.")'
    lines = [
        *(
            Line(
                part,
                label,
                cells={column.key: cells[part] for column, cells in candidates.items()},
                format="0_)",
                reference="",
            )
            for part, label in _DEFINITION.items()
        ),
        Line("peak_hours", "Peak Hours", f"=SUMPRODUCT({masks.peak} * {DAYS})", format=number(), reference=""),
        Line(
            "season_hours",
            "Season Hours",
            f"=SUMPRODUCT({masks.season} * {DAYS}) * 24",
            format=number(),
            reference="",
        ),
        Line(
            "peak",
            "Probability in the Peak",
            f"=SUMPRODUCT({masks.peak} * {SHARES})",
            format=percent(),
            reference="",
        ),
        Line(
            "season",
            "Probability in the Season",
            f"=SUMPRODUCT({masks.season} * {SHARES})",
            format=percent(),
            reference="",
        ),
        Line("score", "R-squared", score, format="0.0000_)", reference=""),
    ]
    return Table(list(candidates), lines, title=title, down=True)


def _in_order(ranking: _Ranking) -> Proof:
    name, count = ranking.name, len(ranking.windows)
    upper, lower = f"score.{name}_1:score.{name}_{count - 1}", f"score.{name}_2:score.{name}_{count}"
    label = f"{ranking.title}: in order of R-squared"
    in_order = f"=IF(ISNUMBER(score.{name}_1), SUMPRODUCT((ROUND({lower} - {upper}, 8) > 0) * 1) = 0, TRUE)"
    return Proof(
        name,
        label,
        in_order,
        severity="warning",
        problem="The windows are no longer listed in order of their scores. Build again to repeat the search.",
    )
