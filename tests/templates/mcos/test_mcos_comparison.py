"""Current rates against marginal costs, and the screening of stations, on the filing's own costs."""

import pytest

import workbook_engine as wbe
from tests.support.filings import filing_results

FILED = filing_results("mcos-2019")
# Illustrative quantities and prices.
BILLED = {
    "r_pl": {"customer": (12_000, 12.69), "energy_all": (7.2e6, 0.04141)},
    "lg": {"customer": (24, 600), "demand_peak": (9e4, 4.75), "energy_peak": (2e7, 0.005), "energy_off_peak": (3e7, 0)},
    "gv_rate_b": {"customer": (12, 340), "energy_all": (1e5, 0.01), "other_transformer": (500, 0.5)},
    "ol": {"sodium": (1_200, 14)},
}
CURRENT = {
    f"current_{name}.{line}.{charge}": figure
    for name, charges in BILLED.items()
    for charge, figures in charges.items()
    for line, figure in zip(("quantity", "price"), figures, strict=True)
} | {"current_ol.cost.sodium": 7.5}


def test_revenues_by_class_and_in_total(study):
    values, per_kwh = study(CURRENT), FILED["unit_costs.energy_all.r_pl"]
    current = {name: sum(quantity * price for quantity, price in each.values()) for name, each in BILLED.items()}
    per_month = FILED["unit_costs.customer.r_pl"] + FILED["unit_costs.facilities_per_customer.r_pl"]
    marginal = {
        "r_pl": 12_000 * per_month + 7.2e6 * per_kwh,
        "lg": 24 * FILED["unit_costs.customer.lg"]
        + 9e4 * FILED["unit_costs.demand_peak.lg"]
        + 3e7 * FILED["unit_costs.energy_off_peak.lg"],
        "gv_rate_b": 12 * 23.15 + 1e5 * per_kwh,
        "ol": 1_200 * 7.5,
    }
    current["total"], marginal["total"] = sum(current.values()), sum(marginal.values())
    for name in current:
        equal = marginal[name] * current["total"] / marginal["total"]
        expected = {
            "current": current[name],
            "marginal": marginal[name],
            "difference": current[name] - marginal[name],
            "ratio": current[name] / marginal[name],
            "equal": equal,
            "change": equal / current[name] - 1,
        }
        assert {line: values[f"comparison.{line}.{name}"] for line in expected} == pytest.approx(expected), name
    assert values["current_r_pl.price_gap.energy_all"] == pytest.approx(0.04141 - per_kwh)
    assert values["cover.master_check"] == "OK"


def test_a_class_added_like_another_is_costed_as_that_one_is(tmp_path):
    prices = {key: figure for key, figure in CURRENT.items() if key.startswith("current_r_pl")}
    added = wbe.build("mcos", tmp_path / "book.xlsx", example="2019", set=prices, add={"ev": ""}, like="r_pl")
    asked = {"customer.meter_cost.ev": 57.35, "customer.service_loaded.ev": 1090.18}
    asked |= {key.replace("r_pl", "ev"): figure for key, figure in prices.items()}
    assert set(added.to_fill) == asked.keys()
    values = wbe.values(added.output, "unit_costs.*.ev", "comparison.current.total", set=asked)
    for line in ("customer", "facilities_per_customer", "facilities_per_kw", "energy_all"):
        assert values[f"unit_costs.{line}.ev"].value == pytest.approx(FILED[f"unit_costs.{line}.r_pl"])
    assert values["comparison.current.total"].value == pytest.approx(2 * 450_432)


def test_the_new_tables_appear_only_when_their_inputs_are_given(study):
    assert not [key for key in study() if key.startswith(("comparison", "current", "bulk_screen", "nonbulk_screen"))]


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"current_r_pl.price.demand_al": 3}, "cannot have a charge named demand_al"),
        ({"current_r_pl.price.demand_all": 3}, "current_r_pl.quantity.demand_all is missing"),
        ({"current_r_lp.price.customer": 3}, "current_r_lp.price.customer is not an input"),
    ],
)
def test_a_slip_in_a_current_rate_is_named(study, change, problem):
    with pytest.raises(wbe.InputError, match=problem):
        study(CURRENT | change)


def test_a_price_in_cents_is_caught(study):
    values = study(CURRENT | {"current_r_pl.price.energy_all": 4.141})
    assert values["proof.energy_prices.result"] != "OK"


def screened(kind, **stations):
    return {f"{kind}_screen.{line}.{name}": each for name, lines in stations.items() for line, each in lines.items()}


STATIONS = screened(
    "bulk",
    grows={"rating_mw": 140, "peak_mw": 100, "growth": 0.01},
    steps={"rating_mw": 80, "peak_mw": 55, "growth": 0, "step_mw": 9, "retail_share": 0.5},
    at_limit={"rating_mw": 44.4, "peak_mw": 33.3, "growth": 0},
    waits={"rating_mw": 100, "peak_mw": 80, "growth": 0, "deferred": 1},
) | screened(
    "nonbulk",
    full={"rating_mw": 10, "peak_mw": 9.5, "growth": 0.02},
    roomy={"rating_mw": 10, "peak_mw": 9, "growth": 0},
)


def test_screening_gives_the_expanding_shares(study):
    values = study(STATIONS)
    expanding = 100 * 1.01**6 + 32
    share = expanding / (expanding + 33.3 + 80)
    assert values["peak_share.expansion_mw"] == pytest.approx(expanding)
    assert values["stations.expanding_share.bulk_system"] == pytest.approx(share)
    assert values["stations.annual_cost.bulk_system"] == pytest.approx(
        FILED["stations.annual_cost.bulk_system"] * share / FILED["peak_share.ratio"]
    )
    assert values["stations.expanding_share.nonbulk_system"] == pytest.approx(9.5 * 1.02**6 / (9.5 * 1.02**6 + 9))
    assert values["cover.master_check"] == "OK"


@pytest.mark.parametrize(
    ("change", "proof"),
    [
        ({"bulk_screen.peak_mw.grows": 100_000}, "loading"),
        ({"bulk_screen.deferred.waits": 0.5}, "bulk_screen_deferred"),
        ({"nonbulk_screen.forecast_year": 2010}, "nonbulk_screen_forecast"),
    ],
)
def test_a_screening_that_makes_no_sense_fails(study, change, proof):
    assert study(STATIONS | change)[f"proof.{proof}.result"] == "FAILS"
