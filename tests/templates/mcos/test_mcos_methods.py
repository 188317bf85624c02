"""The methods that need no hourly data, against the worked figures of their description."""

from datetime import date

import holidays
import pytest
from scipy.optimize import brentq

import workbook_engine as wbe
from tests.support.filings import build_from
from tests.templates.mcos.independent import carrying_charge
from workbook_engine.subject.entries import Entries
from workbook_engine.subject.opening import open_subject

FINANCING = {"debt_share": 0.5, "debt_cost": 0.04, "equity_cost": 0.1, "tax_rate": 0.25, "property_tax": 0.02}
CHARGE = {**FINANCING, "escalation": 0.02, "life.stations": 40, "tax_life.stations": 20, "life.meters": 3}
# Table 6's printed costs, for 1,000 customers who use 7,200,000 kWh.
COSTS = {"customer": 14.91, "facilities_per_customer": 16.96, "energy_all": 0.00063}
QUANTITIES = {"customer": 12_000, "facilities_per_customer": 12_000, "energy_all": 7_200_000}
ELASTICITIES = {"customer": -0.05, "facilities_per_customer": -0.1, "energy_all": -0.3}


def under(prefix, values):
    return {f"{prefix}.{key}": value for key, value in values.items()}


@pytest.fixture(scope="module")
def book(filed_inputs, tmp_path_factory):
    inputs = filed_inputs | under("carrying_charge", CHARGE) | {"calendar.year": 2019, "rate_r_pl.target": 500_000}
    inputs |= under("ecc_meters.tax_depreciation", {"t01": 0.6, "t02": 0.4})
    for line, values in {"cost": COSTS, "quantity": QUANTITIES, "elasticity": ELASTICITIES}.items():
        inputs |= under(f"rate_r_pl.{line}", values)
    return build_from("mcos", inputs, tmp_path_factory.mktemp("methods") / "book.xlsx")


@pytest.fixture(scope="module")
def figures(book):
    """The book's figures after some inputs are typed over, with no new build."""
    subject = open_subject(book)

    def after(typed=()):
        calculation = subject.calculation.what_if(Entries(subject).of(dict(typed), {}))
        return {key: calculation.value(address) for key, address in subject.built.addresses.items()}

    return after


def test_the_carrying_charge_replaces_the_typed_one(figures):
    values = figures()
    assert values["carrying_charge.discount_rate"] == pytest.approx(0.065)
    assert round(values["ecc_stations.revenue_requirement.t01"], 6) == 0.131667
    assert round(values["carrying_charge.present_value.stations"], 6) == 1.348572
    assert round(values["stations.ecc.nonbulk_local"], 6) == 0.073812
    assert values["customer.service_ecc.r_pl"] == 0.0909
    assert values["cover.master_check"] == "OK"


def test_typed_tax_depreciation(figures):
    deferred = [0, 0.25 * (0.6 - 1 / 3), 0.25 * (1 - 2 / 3)]
    yearly = [
        1 / 3 + (net - adit) * (0.02 + 0.05 / 0.75) + 0.02 * net
        for net, adit in zip([1, 2 / 3, 1 / 3], deferred, strict=True)
    ]
    present = sum(each / 1.065**year for year, each in enumerate(yearly, 1))
    annuity = sum(1.02 ** (year - 1) / 1.065**year for year in (1, 2, 3))
    assert figures()["large_customer.meter_ecc.gv"] == pytest.approx(present / annuity)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"escalation": 0.065}, 1.348572 * 1.065 / 40),
        ({"escalation": 0}, 1.348572 * 0.065 / (1 - 1.065**-40)),
        ({"in_advance": 1}, 0.073812 / 1.065),
    ],
)
def test_special_cases_of_the_carrying_charge(figures, change, expected):
    values = figures(under("carrying_charge", change))
    assert values["stations.ecc.bulk_system"] == pytest.approx(expected, rel=1e-5)
    assert values["cover.master_check"] == "OK"


@pytest.mark.parametrize("salvage", [0, 0.1, -0.6])
def test_net_salvage_agrees_with_the_owner_s_cash_flows(study, salvage):
    given = FINANCING | {"escalation": 0.02, "life.stations": 40, "tax_life.stations": 20, "salvage.stations": salvage}
    values = study(under("carrying_charge", given))
    assert values["stations.ecc.bulk_system"] == pytest.approx(carrying_charge(40, 20, salvage))
    assert values["cover.master_check"] == "OK"


def test_only_the_book_life_is_printed_but_a_longer_one_can_be_typed(book, figures):
    cells = open_subject(book).built.plan.cells
    assert [cells[f"ecc_stations.charge.t{year}"].block.printed for year in (40, 41)] == [True, False]
    values = figures({"carrying_charge.life.stations": 47})
    assert values["stations.ecc.bulk_system"] == pytest.approx(carrying_charge(47, 20, 0))
    assert (values["proof.ecc_stations_printed.result"], values["cover.master_check"]) == ("Warning", "OK")
    assert figures()["proof.ecc_stations_printed.result"] == "OK"


def test_a_life_shorter_than_the_tax_life_fails_a_proof(figures):
    values = figures({"carrying_charge.life.stations": 15})
    assert values["proof.ecc_stations_tax.result"] == "FAILS"


def test_hours_by_the_calendar_and_by_a_typical_year(figures):
    values, options = figures(), ["tou_current", "tou_option_a", "tou_option_b"]
    assert [values[f"{option}.hours.bulk_peak"] for option in options] == [3263, 352, 672]
    assert [round(values[f"{option}.typical_hours"], 1) for option in options] == [3246.3, 346.3, 681.1]


@pytest.mark.parametrize("year", [2020, 2021, 2022, 2027])
def test_another_year_typed_into_the_calendar_moves_the_holidays(figures, year):
    values = figures({"calendar.year": year})
    days = [date.fromordinal(day) for day in range(date(year, 1, 1).toordinal(), date(year + 1, 1, 1).toordinal())]
    federal = holidays.US(years=[year, year + 1], categories=["government"])
    working = sum(day.weekday() < 5 and not any(named(name) for name in federal.get_list(day)) for day in days)
    assert values["tou_current.hours.bulk_peak"] == 13 * working
    assert values["tou_current.hours.bulk_off_peak"] == 24 * len(days) - 13 * working


def named(holiday):
    """Whether it is set by statute, and not a closing ordered for one year."""
    return "Eve" not in holiday and "Inauguration" not in holiday


def test_a_company_s_own_holidays(study):
    own = under("holidays.after_thanksgiving", {"month": 11, "day": 23, "weekday": 5})
    values = study(own | {"option.holidays": "none", "calendar.year": 2019})
    assert (values["calendar.working_days.nov"], values["calendar.working_days.total"]) == (20, 260)


def prices(values, rule):
    return [values[f"rate_r_pl.{rule}.{charge}"] for charge in COSTS]


def test_the_three_rules_of_mark_up(figures):
    values = figures()
    assert values["rate_r_pl.cost_revenue.total"] == pytest.approx(386_976)
    assert prices(values, "fixed") == [24.33, 16.96, 0.00063]
    assert values["rate_r_pl.fixed_revenue_residual.revenue"] == pytest.approx(16)
    assert round(values["rate_r_pl.scale"], 5) == 1.29207
    assert prices(values, "equal") == [19.26, 21.91, 0.00081]


@pytest.mark.parametrize("change", [{}, {"target": 200_000}, {"target": 5e7}, {"elasticity.energy_all": -0.001}])
def test_inverse_elasticity_agrees_with_a_root_finder(figures, change):
    values = figures(under("rate_r_pl", change))
    responses = {charge: -values[f"rate_r_pl.elasticity.{charge}"] for charge in COSTS}

    def shortfall(k):
        return (
            sum(COSTS[each] * QUANTITIES[each] / (1 - k / responses[each]) for each in COSTS)
            - values["rate_r_pl.target"]
        )

    k = brentq(shortfall, -10, min(responses.values()) * (1 - 1e-12), xtol=1e-16)
    for charge, cost in COSTS.items():
        assert values[f"markup_r_pl.elastic_2.{charge}"] == pytest.approx(cost / (1 - k / responses[charge]))
    assert values["cover.master_check"] == "OK"


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        # Energy stays at its cost of 4,536, and facilities take the rest of 260,000.
        ({"cap.customer": 20}, [20, 21.29, 0.00063]),
        ({"cap.customer": 20, "cap.facilities_per_customer": 18}, [20, 18, round(44_000 / 7_200_000, 5)]),
        ({"target": 104_028}, [0, 8.29, 0.00063]),
    ],
)
def test_a_charge_is_held_at_its_limit_and_the_next_takes_the_rest(figures, change, expected):
    values = figures(under("rate_r_pl", change))
    assert prices(values, "fixed") == pytest.approx(expected, abs=1.1e-5)
    assert values["cover.master_check"] == "OK"


def test_caps_that_put_the_target_out_of_reach_fail_the_proof(figures):
    values = figures(under("rate_r_pl.cap", COSTS))
    assert [values[f"proof.rate_r_pl_{rule}_revenue.result"] for rule in ("fixed", "equal", "elastic")] == ["FAILS"] * 3


def test_rates_take_their_costs_from_the_study(study):
    folded = under("rate_r_pl", {"target": 5e5, "quantity.customer": 12_000, "quantity.energy_all": 7.2e6})
    timed = under("rate_lg.quantity", {"customer": 12, "demand_peak": 900, "energy_off_peak": 1e5})
    values = study(folded | timed | {"rate_lg.target": 20_000})
    assert values["rate_r_pl.cost.customer"] == pytest.approx(14.91 + 16.96, abs=0.02)
    assert round(values["rate_r_pl.cost.energy_all"], 5) == 0.00063
    assert round(values["rate_lg.cost.demand_peak"], 2) == 0.46
    assert round(values["rate_lg.cost.energy_off_peak"], 5) == 0.00001


def test_a_cost_cannot_be_charged_twice(study):
    twice = under("rate_gv.quantity", {"customer": 12, "demand_all": 900, "energy_all": 1e5})
    with pytest.raises(wbe.InputError, match="cannot also charge for energy_all"):
        study(twice | {"rate_gv.target": 20_000})


def test_the_value_of_a_steady_kw(study):
    values = study(under("der.kwh", {"peak": 341, "off_peak": 0, "winter": 0}))
    assert round(values["der.value.secondary"], 2) == 5.09
    assert values["der.value_bulk.primary"] == pytest.approx(24.70 * 0.9238 * 1.046, rel=1e-3)
    all_year = study(under("der.kwh", {"peak": 341, "off_peak": 1147, "winter": 7272}))
    assert round(all_year["der.value.secondary"], 2) == 5.51


def test_a_credit_per_kwh_pays_the_value(study):
    kwh = {"peak": 1200, "off_peak": 1400, "winter": 9000}
    values = study(under("der.kwh", kwh))
    assert values["der.credit_secondary.peak"] == pytest.approx(0.0141 + 0.0008, abs=0.0001)
    assert values["der.credit_bulk_primary.peak"] == pytest.approx(24.70 * 0.9238 * 1.046 / 341, rel=1e-3)
    for area in ("", "_bulk", "_nonbulk", "_both"):
        paid = sum(each * values[f"der.credit{area}_primary.{period}"] for period, each in kwh.items())
        assert paid == pytest.approx(values[f"der.value{area}.primary"])
        assert values[f"der.credit{area}_primary.all"] == pytest.approx(paid / 11_600)


def test_typed_output_can_be_given_the_hours_of_its_own_year(study):
    hours = {"peak": 352, "off_peak": 1136, "winter": 7296}
    values = study(under("der.kwh", hours) | under("der.hours", hours))
    assert round(values["der.value.secondary"], 2) == 5.51
