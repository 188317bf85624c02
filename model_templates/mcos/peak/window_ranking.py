"""Ranking the thousands of possible peak windows, which would not fit a page.

This repeats in Python what Tables B.3.3, B.3.4 and B.3.6 do in formulas, but only to choose which windows are listed.
The workbook scores those itself, and proves their order. It cannot prove that no window left out is better.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

from model_templates.mcos.days.holidays import observed_dates
from model_templates.mcos.hourly_files.cleaning import Year
from model_templates.mcos.peak.hourly_chances import TOP_HOURS
from model_templates.mcos.scope.time_of_use import Season
from workbook_engine import Inputs

_FRIDAY = 5


class Window(NamedTuple):
    """A peak: the working days of a season, from the hour `start` up to the hour `end`."""

    season: Season
    start: int
    end: int

    @property
    def hours(self) -> int:
        return self.end - self.start


class _TypicalDay(NamedTuple):
    month: int
    working: bool


class _TypicalHour(NamedTuple):
    day: _TypicalDay
    hour: int


class _Load(NamedTuple):
    value: float
    at: _TypicalHour


class _Period(NamedTuple):
    probability: float
    hours: float


class _Standing(NamedTuple):
    """What windows are sorted by: the best score first, then the fewest hours, the earliest, and the fewest months."""

    negated_score: float
    length: int
    start: int
    months: int
    window: Window


class Probabilities(NamedTuple):
    """By typical day: its days a year, and the probability of peak in each of its hours."""

    days: dict[_TypicalDay, float]
    shares: dict[_TypicalDay, list[float]]


_TYPICAL_DAYS = [_TypicalDay(month, working) for working in (True, False) for month in range(1, 13)]


def ranked(typical: Probabilities, seasons: list[Season], lengths: range) -> list[Window]:
    """Every weekday window of those lengths in those seasons, the best first."""
    standings = [standing for season in seasons for standing in _standings(typical, season, lengths)]
    return [standing.window for standing in sorted(standings)]


def _standings(typical: Probabilities, season: Season, lengths: range) -> Iterator[_Standing]:
    working_days = [_TypicalDay(month, working=True) for month in season.months]
    all_days = [*working_days, *(_TypicalDay(month, working=False) for month in season.months)]
    in_season = _Period(
        probability=math.fsum(share for day in all_days for share in typical.shares[day]),
        hours=24 * sum(typical.days[day] for day in all_days),
    )
    out_of_season = _Period(1 - in_season.probability, 24 * sum(typical.days.values()) - in_season.hours)
    working_days_a_year = sum(typical.days[day] for day in working_days)
    by_hour = [sum(typical.shares[day][hour] for day in working_days) for hour in range(24)]
    before_hour = [0.0, *accumulate(by_hour)]
    for length in lengths:
        for start in range(25 - length):
            end = start + length
            peak = _Period(before_hour[end] - before_hour[start], working_days_a_year * length)
            off_peak = _Period(in_season.probability - peak.probability, in_season.hours - peak.hours)
            score = _explained([peak, off_peak, out_of_season])
            yield _Standing(-score, length, start, len(working_days), Window(season, start, end))


def _explained(periods: list[_Period]) -> float:
    """The part of R-squared that differs from window to window. Rounding makes true ties tie on every machine."""
    return round(sum(period.probability**2 / period.hours for period in periods if period.hours > 1e-6), 13)


def probabilities(inputs: Inputs, years: list[Year]) -> Probabilities:
    holidays = observed_dates(inputs, range(min(years[0]).year, max(years[-1]).year + 2))
    kinds = {
        day: _TypicalDay(day.month, working=day.isoweekday() <= _FRIDAY and day not in holidays)
        for year in years
        for day in year
    }
    counts = Counter(kinds.values())
    days = {kind: counts[kind] / len(years) for kind in _TYPICAL_DAYS}
    loads = [
        [
            _Load(value, _TypicalHour(kinds[day], hour))
            for day in year
            for hour, value in enumerate(year[day])
            if value is not None
        ]
        for year in years
    ]
    top = inputs.value(TOP_HOURS)
    weights = _top_hour_weights(loads, top) if isinstance(top, float) else _normal_weights(loads, days)
    total = math.fsum(weights.values()) or 1
    shares = {day: [weights.get(_TypicalHour(day, hour), 0) / total for hour in range(24)] for day in _TYPICAL_DAYS}
    return Probabilities(days, shares)


def _normal_weights(years: list[list[_Load]], days: dict[_TypicalDay, float]) -> dict[_TypicalHour, float]:
    ratios: dict[_TypicalHour, list[float]] = defaultdict(list)
    peaks = []
    for year in years:
        mean = fmean(load.value for load in year)
        peaks.append(max(load.value for load in year) / mean)
        for load in year:
            ratios[load.at].append(load.value / mean)
    threshold = fmean(peaks)
    return {at: days[at.day] * _chance_of_passing(threshold, sample) for at, sample in ratios.items()}


def _chance_of_passing(threshold: float, sample: list[float]) -> float:
    mean = fmean(sample)
    variance = sum((ratio - mean) ** 2 for ratio in sample) / max(1, len(sample) - 1)
    if deviation := math.sqrt(round(variance, 13)):
        return math.erfc((threshold - mean) / deviation / math.sqrt(2)) / 2
    return 1 if round(mean - threshold, 10) >= 0 else 0


def _top_hour_weights(years: list[list[_Load]], top: float) -> dict[_TypicalHour, float]:
    weights: dict[_TypicalHour, float] = defaultdict(float)
    for year in years:
        ordered = sorted((load.value for load in year), reverse=True)
        places = min(max(1, math.ceil(top)), len(ordered))
        cutoff = ordered[places - 1]
        tie = (top - ordered.index(cutoff)) / ordered.count(cutoff)
        for load in year:
            if load.value >= cutoff:
                weights[load.at] += 1 if load.value > cutoff else tie
    return weights
