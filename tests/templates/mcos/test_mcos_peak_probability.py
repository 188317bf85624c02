"""The illustrative example's hourly methods, against the same methods worked hour by hour in pandas."""

import holidays
import pandas as pd
import pytest
from scipy.stats import norm

import workbook_engine as wbe
from model_templates.mcos import template
from model_templates.mcos.examples import invented_hours
from tests.support.editing import example
from tests.templates.mcos.independent import Charge, carrying_charge, marked_up
from workbook_engine.calc.calculation import calculate
from workbook_engine.filing.gathering import entry_of
from workbook_engine.formats.opening import read_workbook
from workbook_engine.grid.values import CellError
from workbook_engine.layout.placing.planning import make_plan
from workbook_engine.layout.placing.waiting import wait_for_inputs

CELL = ["month", "working", "hour"]
OPTIONS = {"current": (1, 12, 7, 20), "option_a": (7, 8, 11, 19), "option_b": (6, 9, 11, 19)}


def frame(rows):
    _, *rows = rows
    when = pd.to_datetime([row[0] for row in rows])
    off = holidays.US(years=range(2022, 2026), categories=["government"])
    off = [day for day, name in off.items() if "Eve" not in name]
    working = (when.day_of_week < 5) & ~pd.Index(when.date).isin(off)
    values = [float(row[1]) for row in rows]
    return pd.DataFrame(
        {"year": when.year, "month": when.month, "working": working, "hour": when.hour, "value": values}
    )


def periods(hours, first, last, start, end):
    season = hours.month.between(first, last) if first <= last else ~hours.month.between(last + 1, first - 1)
    peak = season & hours.working & hours.hour.between(start, end - 1)
    return (peak.astype(int) + season).map({2: "peak", 1: "off_peak", 0: "winter"})


def r_squared(hours, *window):
    fitted = hours.p.groupby(periods(hours, *window)).transform("mean")
    return 1 - ((hours.p - fitted) ** 2).sum() / ((hours.p - hours.p.mean()) ** 2).sum()


@pytest.fixture(scope="module")
def hours():
    """Every hour of the load, with its probability `p` of holding the peak."""
    hours = frame(invented_hours.hourly_load())
    ratio = hours.value / hours.groupby("year").value.transform("mean")
    cells = ratio.groupby([hours[each] for each in CELL])
    chance = norm.sf(ratio.groupby(hours.year).max().mean(), cells.transform("mean"), cells.transform("std"))
    return hours.assign(p=chance / chance.sum())


@pytest.fixture(scope="module")
def subject():
    return example("mcos", "illustrative")


@pytest.fixture(scope="module")
def value(subject):
    return lambda key: subject.calculation.value(subject.locate(key))


def expected_probabilities(hours):
    return {
        f"tou_{name}.probability.{period}": share
        for name, window in OPTIONS.items()
        for period, share in hours.p.groupby(periods(hours, *window)).sum().items()
    }


def test_the_example_passes_every_proof(value):
    assert (value("cover.master_check"), value("cover.warnings")) == ("OK", 0)


def test_probabilities_agree_with_the_hour_by_hour_calculation(value, hours):
    expected = expected_probabilities(hours)
    expected["peak_probability.by_month.aug"] = hours.p[hours.month == 8].sum()
    expected["window_search.score.option_a"] = r_squared(hours, *OPTIONS["option_a"])
    assert {key: value(key) for key in expected} == pytest.approx(expected, rel=1e-8)


def test_the_printed_heat_maps_show_each_hour_in_its_place(value, hours):
    july_afternoon = hours[(hours.month == 7) & (hours.hour == 15)]
    working, other = july_afternoon[july_afternoon.working], july_afternoon[~july_afternoon.working]
    assert value("heat_map.weekday_h15.jul") == pytest.approx(working.p.sum())
    assert value("hourly_costs.weekend_h15.jul") == pytest.approx(value("hourly_costs.annual") * other.p.mean() * 2)


def test_libreoffice_recalculates_every_method_to_the_same_figures(subject, libreoffice):
    theirs = read_workbook(libreoffice.recalculate(subject.path))
    derived = [cell for cell in subject.built.plan.cells.values() if cell.role == "derived"]
    assert len(derived) > 10_000
    for cell in derived:
        ours = subject.calculation.value(cell.address)
        expected = ours if isinstance(ours, str | bool) else pytest.approx(ours, rel=1e-8, abs=1e-6)
        assert theirs.value(cell.address) == expected, cell.key


def test_a_changed_reading_moves_the_probabilities(subject, value):
    hotter = subject.calculation.what_if({subject.locate("hourly_load.d20240117.h18"): 9000.0})
    assert value("tou_option_a.probability.winter") < 0.1
    assert hotter.value(subject.locate("tou_option_a.probability.winter")) > 0.9


def test_the_search_finds_the_best_window(value, hours):
    def window(name):
        return [
            int(value(f"window_search.{part}.{name}"))
            for part in ("first_month", "last_month", "peak_start", "peak_end")
        ]

    scores = {
        (start, end): r_squared(hours, 7, 8, start, end) for start in range(9, 17) for end in range(start + 4, 21)
    }
    assert [tuple(window(f"option_a_best_{rank}")[2:]) for rank in (1, 2, 3)] == sorted(
        scores, key=scores.get, reverse=True
    )[:3]
    assert value("window_search.score.best_1") == pytest.approx(r_squared(hours, *window("best_1")))
    assert value("window_search.score.best_1") >= max(scores.values())


def test_the_value_of_an_output_profile(value, hours):
    output = frame(invented_hours.solar_output())
    for period, kwh in output.value.groupby(periods(output, *OPTIONS["option_a"])).sum().items():
        assert value(f"der.kwh.{period}") == pytest.approx(kwh)
    relief = (output.groupby(CELL).value.mean() * hours.groupby(CELL).p.sum()).sum()
    annual = value("stations.annual_cost.bulk_system") * 1.055 + value("stations.annual_cost.nonbulk_system") * 1.045
    average_kw = output.value.groupby(periods(output, *OPTIONS["option_a"])).mean()
    by_period = (average_kw * hours.p.groupby(periods(hours, *OPTIONS["option_a"])).sum()).sum() * annual
    assert value("der.value.secondary") == pytest.approx(by_period)
    assert value("der.credit_secondary.all") == pytest.approx(by_period / output.value.sum())
    assert value("der.credit_secondary.hourly") == pytest.approx(relief * annual / output.value.sum())
    assert value("der.hours.peak") == (periods(output, *OPTIONS["option_a"]) == "peak").sum()
    assert value("der.hourly_value.secondary") == pytest.approx(relief * annual)
    assert value("der.hourly_value_nonbulk.primary") == pytest.approx(
        relief * value("stations.annual_cost.nonbulk_local") * 1.03
    )


def test_the_capped_rate_follows_each_rule(value):
    names = ["customer", "facilities_per_kw", "energy_peak", "energy_off_peak", "energy_winter"]
    charges = [Charge(*(value(f"rate_r_otod.{line}.{name}") for line in Charge._fields)) for name in names]
    for rule, expected in marked_up(charges, 1_150_000).items():
        assert [value(f"markup_r_otod.{rule}_4.{name}") for name in names] == pytest.approx(expected)
    assert value("rate_r_otod.elastic.energy_peak") == 0.02647
    assert value("rate_r_otod.fixed.energy_peak") == round(value("rate_r_otod.cost.energy_peak"), 5)


def test_two_caps_bind_in_turn(value):
    names = ["customer", "facilities_per_kw", "energy_all"]
    charges = [Charge(*(value(f"rate_gs_pl_p1.{line}.{name}") for line in Charge._fields)) for name in names]
    energy = (38_000_000 - 19 * 660_000 - 1.92 * 12_400_000) / 700_000_000
    for rule, expected in marked_up(charges, 38_000_000).items():
        assert value(f"markup_gs_pl_p1.{rule}_0.facilities_per_kw") < 1.92
        assert expected == pytest.approx([19, 1.92, energy])
        assert [value(f"markup_gs_pl_p1.{rule}_2.{name}") for name in names] == pytest.approx(expected)


def test_the_example_s_screening_salvage_and_current_revenue(value):
    expanding = 270 * 1.015**6 + 6 + (180 + 200 * 0.9) * 1.005**6
    assert value("peak_share.expansion_mw") == pytest.approx(expanding)
    assert (value("peak_share.ratio"), value("nonbulk_om.expanding_share")) == pytest.approx((0.3, 0.08))
    assert value("fixtures.ecc.led_50w") == pytest.approx(carrying_charge(18, 7, -0.1))
    assert value("comparison.current.r_pl") == pytest.approx(5_280_000 * 13.5 + 3.2e9 * 0.0415)
    assert value("comparison.marginal.r_pl") == pytest.approx(value("rate_r_pl.cost_revenue.total"))


@pytest.mark.parametrize(("shortest", "longest", "edge"), [(4, 14, "shortest"), (1, 2, "longest"), (1, 14, None)])
def test_a_best_window_at_the_edge_of_the_search_is_flagged(subject, shortest, longest, edge):
    record = subject.built.record
    limits = {"option.shortest_peak": entry_of(shortest), "option.longest_peak": entry_of(longest)}
    schedules = template.declare(wbe.Inputs(record.entries | limits, template.options, record.tables)).schedules
    (search,) = [each for each in schedules if each.key == "window_search"]
    flags = [note for note in search.notes if "at the edge of the search" in note]
    assert [f"the {edge} tested" in flag for flag in flags] == ([True] if edge else [])


def test_the_top_hours_method_shares_tied_places(study):
    heading, *rows = invented_hours.hourly_load()
    rows = [heading, *([when, str(round(float(load), -2))] for when, load in rows[:8760])]
    values = study({"peak_probability.top_hours": 100}, hourly_load=rows)
    hours = frame(rows)
    lowest, highest = (hours.value.rank(ascending=False, method=end) for end in ("min", "max"))
    places = ((101 - lowest) / (highest - lowest + 1)).clip(0, 1)
    assert places.between(0, 1, inclusive="neither").any()
    expected = expected_probabilities(hours.assign(p=places / 100))
    assert {key: values[key] for key in expected} == pytest.approx(expected)
    assert values["proof.window_search_best.result"] == "OK"


def test_a_flat_load_spreads_the_peak_over_all_hours_and_has_no_score(study):
    rows = [[when, "1234.5"] for when, _ in list(invented_hours.hourly_load())[1:8761]]
    values = study(hourly_load=rows)
    assert values["tou_option_a.probability.winter"] == pytest.approx(303 / 365)
    assert (values["window_search.score.best_1"], values["cover.master_check"]) == ("n.a.", "OK")


def test_rolling_asks_for_what_the_hourly_data_gave(subject, value):
    record = subject.built.record
    figures = {key: value(key) for key in record.entries if key in subject.built.addresses}
    following = template.roll(wbe.Inputs(record.entries, template.options, record.tables), figures)
    assert (following["calendar.year"], following["rate_r_otod.elasticity.energy_peak"]) == (2027, -0.4)
    entries = {key: entry for key, entry in record.entries.items() if key.startswith("option.")}
    entries |= {key: entry_of(each) for key, each in following.items()}
    plan = make_plan(template, wbe.Inputs(entries, template.options), complete=False)
    asked = ["tou_option_b.probability.peak", "der.kwh.peak", "der.hours.winter", "rate_r_otod.quantity.energy_peak"]
    for key in [*asked, "bulk_screen.peak_mw.glen", "current_lg.price.customer"]:
        assert plan.cells[key].required and following.get(key) is None
    assert errors(plan) == []


def test_no_optional_method_shows_an_error_while_it_is_unfilled(subject):
    given = subject.built.record.entries
    entries = {key: entry if key.startswith("option.") else entry_of(None) for key, entry in given.items()}
    entries["der.kwh.peak"] = entry_of(None)
    assert errors(make_plan(template, wbe.Inputs(entries, template.options), complete=False)) == []


def errors(plan):
    _, calculation = wait_for_inputs(plan, calculate(plan.book))
    return [key for key, cell in plan.cells.items() if isinstance(calculation.value(cell.address), CellError)]
