"""Bonds that pay regular coupons."""

import math
from collections.abc import Callable
from functools import partial

from workbook_engine.calc.compiler.parameters import LOGICAL
from workbook_engine.calc.core.failures import CannotRecompute
from workbook_engine.calc.core.work import spend_on_steps
from workbook_engine.calc.functions.arguments import TOOLPAK_INTEGER, TOOLPAK_NUMBER, require
from workbook_engine.calc.functions.dates.day_counts import BASIS, US, Basis, days_between, us_days_360
from workbook_engine.calc.functions.dates.serials import TOOLPAK_DAY, add_months, checked, civil, is_month_end
from workbook_engine.calc.functions.finance.annuities import present_value
from workbook_engine.calc.functions.finance.rates import solve_rate
from workbook_engine.calc.functions.registry import Family

function = Family("Financial")

_DATES = (TOOLPAK_DAY, TOOLPAK_DAY)
_TERMS = (TOOLPAK_INTEGER, BASIS)


class _Schedule:
    """Coupon dates, counted back from an anchor. If that is the last day of a month, so are they all."""

    def __init__(self, anchor: int, frequency: int, basis: Basis) -> None:
        require(frequency in (1, 2, 4))
        self.anchor, self.frequency, self.basis = anchor, frequency, basis

    def date(self, back: int) -> int:
        return add_months(self.anchor, -back * 12 // self.frequency, is_month_end(civil(self.anchor)))

    def count_back_to(self, day: int) -> int:
        """How far back the last coupon on or before a day is."""
        (year, month, _), (anchor_year, anchor_month, _) = civil(day), civil(self.anchor)
        back = ((anchor_year - year) * 12 + anchor_month - month) * self.frequency // 12
        return back + 1 if self.date(back) > day else back

    def length(self, back: int) -> float:
        """The days in the period that starts `back` coupons before the anchor."""
        if self.basis is Basis.ACTUAL:
            return self.date(back - 1) - self.date(back)
        return (365 if self.basis is Basis.ACTUAL_365 else 360) / self.frequency


class _Period:
    """The coupon period in which a bond is settled."""

    def __init__(self, settlement: int, maturity: int, frequency: int, basis: Basis) -> None:
        require(settlement < maturity)
        schedule = _Schedule(maturity, frequency, basis)
        self.coupons_left = schedule.count_back_to(settlement)
        self.start, self.end = checked(schedule.date(self.coupons_left)), schedule.date(self.coupons_left - 1)
        self.length = schedule.length(self.coupons_left)
        self.days_gone = days_between(self.start, settlement, basis)
        self.days_left = days_between(settlement, self.end, basis)
        if basis is Basis.US_30_360:
            self.days_left = us_days_360(self.start, self.end, whole_months=True) - self.days_gone
        self.share_gone = self.days_gone / self.length


def _about_period(
    answer: Callable[[_Period], float], settlement: int, maturity: int, frequency: int, basis: Basis = US
) -> float:
    return answer(_Period(settlement, maturity, frequency, basis))


_ABOUT_PERIOD: dict[str, Callable[[_Period], float]] = {
    "COUPPCD": lambda period: period.start,
    "COUPNCD": lambda period: period.end,
    "COUPNUM": lambda period: period.coupons_left,
    "COUPDAYS": lambda period: period.length,
    "COUPDAYBS": lambda period: period.days_gone,
    "COUPDAYSNC": lambda period: period.days_left,
}
for _name, _answer in _ABOUT_PERIOD.items():
    function.add(_name, partial(_about_period, _answer), *_DATES, *_TERMS, least=3)


def _clean_price(period: _Period, coupon: float, redemption: float, rate: float) -> float:
    """The coupon and the rate are for one period."""
    if period.coupons_left == 1:
        dirty = (redemption + coupon) / (1 + rate * (1 - period.share_gone))
    else:
        dirty = -present_value(rate, period.coupons_left, coupon, redemption) * math.pow(1 + rate, period.share_gone)
    return dirty - coupon * period.share_gone


@function("PRICE", *_DATES, *[TOOLPAK_NUMBER] * 3, *_TERMS)
def price(
    settlement: int, maturity: int, rate: float, yield_: float, redemption: float, frequency: int, basis: Basis = US
) -> float:
    require(rate >= 0 and yield_ >= 0 and redemption > 0)
    period = _Period(settlement, maturity, frequency, basis)
    return _clean_price(period, 100 * rate / frequency, redemption, yield_ / frequency)


@function("YIELD", *_DATES, *[TOOLPAK_NUMBER] * 3, *_TERMS, approximate=True)
def bond_yield(
    settlement: int, maturity: int, rate: float, paid: float, redemption: float, frequency: int, basis: Basis = US
) -> float:
    require(rate >= 0 and paid > 0 and redemption > 0)
    period, coupon = _Period(settlement, maturity, frequency, basis), 100 * rate / frequency
    if period.coupons_left > 1:
        return frequency * solve_rate(lambda each: _clean_price(period, coupon, redemption, each) - paid, 0.05)
    if period.days_gone + period.days_left != period.length:
        raise CannotRecompute("how Excel counts the days of a bond's last period on this basis is not documented")
    gain = (redemption + coupon) / (paid + coupon * period.share_gone) - 1
    return gain * frequency / (1 - period.share_gone)


@function("DURATION", *_DATES, TOOLPAK_NUMBER, TOOLPAK_NUMBER, *_TERMS)
def duration(settlement: int, maturity: int, rate: float, yield_: float, frequency: int, basis: Basis = US) -> float:
    require(rate >= 0 and yield_ >= 0)
    period = _Period(settlement, maturity, frequency, basis)
    spend_on_steps(period.coupons_left)
    values = [
        (rate / frequency + (1 if coupon == period.coupons_left else 0)) * math.pow(1 + yield_ / frequency, -coupon)
        for coupon in range(1, period.coupons_left + 1)
    ]
    mean_coupon = math.fsum(coupon * value for coupon, value in enumerate(values, 1)) / math.fsum(values)
    return (mean_coupon - period.share_gone) / frequency


@function("MDURATION", *_DATES, TOOLPAK_NUMBER, TOOLPAK_NUMBER, *_TERMS)
def modified_duration(
    settlement: int, maturity: int, rate: float, yield_: float, frequency: int, basis: Basis = US
) -> float:
    return duration(settlement, maturity, rate, yield_, frequency, basis) / (1 + yield_ / frequency)


@function(
    "ACCRINT", TOOLPAK_DAY, *_DATES, TOOLPAK_NUMBER, TOOLPAK_NUMBER, *_TERMS, LOGICAL, least=6, empty_is_default=True
)
def accrued_interest(
    issue: int,
    first_coupon: int,
    settlement: int,
    rate: float,
    par: float = 1000.0,
    frequency: int = 0,
    basis: Basis = US,
    from_issue: bool = True,
) -> float:
    require(issue < settlement and rate > 0 and par > 0)
    schedule = _Schedule(first_coupon, frequency, basis)
    # Excel counts from the start of the last period. If settlement is earlier, that part is negative.
    last = schedule.count_back_to(settlement - 1) if settlement > first_coupon and from_issue else 1
    periods = days_between(max(issue, schedule.date(last)), settlement, basis) / schedule.length(1)
    first = schedule.count_back_to(issue)
    if first > last:
        broken = schedule.date(first) < issue
        if from_issue:
            periods += first - last - 1 if broken else first - last
        if broken:
            periods += days_between(issue, schedule.date(first - 1), basis) / schedule.length(first)
    return par * rate / frequency * periods


def _odd_last_period(settlement: int, maturity: int, last_coupon: int, frequency: int, basis: Basis) -> list[float]:
    """The time from the last coupon to settlement and to maturity, and from settlement to maturity, in periods."""
    require(last_coupon < settlement < maturity and frequency in (1, 2, 4))
    gone = total = left = 0.0

    def days(start: int, end: int) -> int:
        return us_days_360(start, end, True) if basis is Basis.US_30_360 else days_between(start, end, basis)

    start = last_coupon
    while start < maturity:
        end = add_months(start, 12 // frequency)
        length, whole = days(start, checked(end)), days(start, min(end, maturity))
        gone += (whole if end < settlement else max(0, days_between(start, settlement, basis))) / length
        total += whole / length
        left += max(0, days_between(max(start, settlement), min(end, maturity), basis)) / length
        start = end
    return [gone, total, left]


@function("ODDLPRICE", TOOLPAK_DAY, *_DATES, *[TOOLPAK_NUMBER] * 3, *_TERMS)
def odd_last_price(
    settlement: int,
    maturity: int,
    last_coupon: int,
    rate: float,
    yield_: float,
    redemption: float,
    frequency: int,
    basis: Basis = US,
) -> float:
    require(rate >= 0 and yield_ >= 0 and redemption > 0)
    gone, whole, left = _odd_last_period(settlement, maturity, last_coupon, frequency, basis)
    coupon = 100 * rate / frequency
    return (redemption + whole * coupon) / (1 + left * yield_ / frequency) - gone * coupon


@function("ODDLYIELD", TOOLPAK_DAY, *_DATES, *[TOOLPAK_NUMBER] * 3, *_TERMS)
def odd_last_yield(
    settlement: int,
    maturity: int,
    last_coupon: int,
    rate: float,
    paid: float,
    redemption: float,
    frequency: int,
    basis: Basis = US,
) -> float:
    require(rate >= 0 and paid > 0 and redemption > 0)
    gone, whole, left = _odd_last_period(settlement, maturity, last_coupon, frequency, basis)
    coupon = 100 * rate / frequency
    return ((redemption + whole * coupon) / (paid + gone * coupon) - 1) * frequency / left
