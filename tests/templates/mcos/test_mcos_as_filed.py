import random
import re

import pytest

import workbook_engine as wbe
from model_templates.mcos import template
from tests.support.filings import assert_live_and_equal, build_from, filing_results, filing_rows, results
from workbook_engine.grid.values import CellError
from workbook_engine.layout.language.inputs import Entry
from workbook_engine.layout.placing.planning import make_plan

SLIPS = {
    "proof.bulk_investment_in_period.result",
    "proof.bulk_om_fed_share.result",
    "proof.lighting_om_index_base.result",
    "proof.tou_option_a_typical_hours.result",
}


@pytest.fixture(scope="module")
def filed(filed_inputs, tmp_path_factory):
    return build_from("mcos", filed_inputs, tmp_path_factory.mktemp("mcos") / "filed.xlsx")


def failing(values):
    return {key for key, value in values.items() if re.fullmatch(r"proof\..*\.result", key) and value != "OK"}


def errors(values):
    return [key for key, value in values.items() if isinstance(value, CellError)]


def test_every_derived_figure_is_live_here_and_in_libreoffice(filed, libreoffice):
    expected = filing_results("mcos-2019")
    assert len(expected) == 1035
    assert_live_and_equal(filed, expected, stored_in=libreoffice.recalculate(filed))


def test_the_example_is_the_filing_and_warns_of_its_slips(filed_inputs, tmp_path):
    result = wbe.build("mcos", tmp_path / "book.xlsx", example="2019")
    assert result.ok and {finding.key for finding in result.findings} == SLIPS
    values, expected = results(result.output), filing_results("mcos-2019")
    assert {key: values[key] for key in expected} == pytest.approx(expected, rel=1e-8)
    assert filed_inputs.items() <= values.items()
    assert "$0.00059 per kWh for LG" in values["note.unit_costs.1"]
    assert (
        "341 peak hours used, a typical year has 346.3 in a peak season of 62 days" in values["tou_option_a.footnote_1"]
    )
    assert "$25.78" in values["lighting_om.footnote_1"]


def test_the_template_s_notes_name_no_setting_and_no_one_filing(filed_inputs):
    entries = {key: Entry(value) for key, value in filed_inputs.items()}
    schedules = template.declare(wbe.Inputs(entries, template.options)).schedules
    notes = [note for schedule in schedules for note in schedule.notes]
    assert notes and not [
        note for note in notes if re.search(r"[Ss]etting|option\.|May 2019|[Tt]yped|[Ww]orkbook|should be", note)
    ]


def test_each_slip_has_its_correction(study):
    flags = ["rebase_lighting_index", "exclude_early_spending", "bulk_om_fed_share", "general_secondary_om"]
    settings = {f"option.{flag}": "yes" for flag in flags} | {
        "option.hours": "typical_year",
        "option.accounts_years": 0,
    }
    values = study(settings | {"option.primary_classes": "lg"})
    corrected = {
        "lighting_om.average": 25.78,
        "bulk_investment.cost_per_kw_carrying": 165.92,
        "bulk_om.system_wide": 1.48,
        "accounts_expense.average": 63.56,
        "unit_costs.demand_off_peak.lg": 0.0,
    }
    assert {key: round(values[key], 2) for key in corrected} == corrected
    assert values["fixtures.annual_cost.hps_50w"] - filing_results("mcos-2019")[
        "fixtures.annual_cost.hps_50w"
    ] == pytest.approx(27.11, abs=0.01)
    assert values["facilities_summary.per_customer_month.gs_pl_p1"] == pytest.approx(28.46, abs=0.02)
    assert values["unit_costs.demand_peak.lg"] == values["station_summary.current_peak.primary"]
    assert values["tou_option_a.hours.bulk_peak"] == pytest.approx((62 * 5 / 7 - 1) * 8)
    assert not failing(values)


def test_materials_can_be_taken_on_loaded_plant(study):
    values, filed = study({"option.load_materials_base": "yes"}), filing_results("mcos-2019")
    for key in ("stations.materials.bulk_system", "stations.materials.nonbulk_local", "facilities.materials.ol"):
        assert values[key] == pytest.approx(filed[key] * 1.0697)


def test_class_weights_replace_the_typed_class_figures(study, filed_inputs):
    weights = {row["key"]: float(row["value"]) for row in filing_rows("mcos-2019", "implied")}
    values = study(weights)
    moved = [key for key, value in filed_inputs.items() if values[key] != value]
    assert len(moved) == 24
    for key in moved:
        assert values[key] == pytest.approx(filed_inputs[key], rel=0.005), key
    dearer = study(weights | {"accounts_expense.mean_weight": 0.9469606 / 2})
    assert dearer["large_customer.accounts.gv"] == pytest.approx(2 * values["large_customer.accounts.gv"])


def test_other_years_classes_fixtures_and_amounts(study, filed_inputs):
    dice = random.Random(6)
    inputs = {
        re.sub(r"(?<=\.y)\d{4}", lambda year: str(int(year[0]) + 7), key): value * dice.uniform(0.9, 1)
        for key, value in filed_inputs.items()
        if not key.endswith((".y2014", ".r_otod", ".gs_sh", ".lg", ".lg_rate_b")) and ".mh_" not in key
    }
    inputs |= {"customer.meter_cost.ev_p3": 400, "customer.service_loaded.ev_p3": 2000, "customer.accounts.ev_p3": 70}
    inputs |= {"fixtures.investment.flood": 900}
    values = study(inputs, without=["*"])

    def real(schedule, year, per, index):
        return inputs[f"{schedule}.expense.y{year}"] / inputs[f"{schedule}.{per}.y{year}"] / index

    index = {year: inputs[f"bulk_om.cost_index.y{year}"] for year in (2022, 2023)}
    index |= {year: inputs[f"lighting_om.cost_index.y{year}"] / 100 for year in (2024, 2025)}
    assert values["bulk_om.average"] == pytest.approx(
        sum(real("bulk_om", year, "peak_mw", index[year]) for year in index) / 4
    )
    meter_om = sum(real("meter_om", year, "accounts", index[year]) for year in (2023, 2024, 2025)) * 1000 / 3
    plant, loader = inputs["stations.general_plant_loader.bulk_system"], inputs["facilities.nonplant_ag_loader"]
    weighted = meter_om / inputs["meter_om.mean_weight"] * 400 / inputs["customer.meter_cost.r_pl"]
    expenses = (weighted + 70 + values["information_expense.average"]) * loader
    factors = {key.partition(".")[2]: value for key, value in inputs.items() if key.startswith("working_capital")}
    capital = (400 * plant + 2000) * (factors["materials_factor"] + factors["prepayments_factor"]) + expenses * factors[
        "cash_factor"
    ]
    annual = 400 * plant * inputs["customer.meter_ecc.r_pl"] + 2000 * inputs["customer.service_ecc.r_pl"] + expenses
    assert values["unit_costs.customer.ev_p3"] == pytest.approx(
        (annual + capital * factors["revenue_requirement_rate"]) / 12
    )
    assert values["facilities_summary.design_kw.ev_p3"] == values["three_phase.average_kva"]
    assert values["fixtures.om.flood"] == values["lighting_om.average"]
    assert not [key for key in values if key.endswith((".r_otod", ".gs_sh", ".lg", ".mh_400w"))]
    assert values["cover.master_check"] == "OK"


def test_a_small_study_with_a_winter_peak(study):
    winter = {
        "first_month": 12,
        "last_month": 2,
        "peak_start": 16,
        "peak_end": 20,
        "holidays": 4,
        "hours.bulk_peak": 241,
    }
    winter |= {"probability.peak": 0.9, "probability.off_peak": 0.06, "probability.winter": 0.04}
    changes = {f"tou_cold.{key}": value for key, value in winter.items()}
    changes |= {"bulk_om.cost_index.y2017": 0.9388, "bulk_om.cost_index.y2018": 0.9792}
    changes |= {f"{line}.r_otod": 0.09 for line in ("facilities.ecc", "customer.meter_ecc", "customer.service_ecc")}
    values = study(changes, without=["tou_option*", "lighting*", "fixtures*", "large_*", "*.ol", "*.eol", "*.r_pl"])
    assert values["tou_cold.hours.bulk_off_peak"] == 90 * 24 - 241
    assert values["tou_cold.per_kw_month.bulk_winter"] == pytest.approx(4.9445 * 0.04 / 9, rel=1e-4)
    assert values["customer.meter_om.r_otod"] == pytest.approx(values["meter_om.average"] * 1.0487)
    assert values["cover.master_check"] == "OK"


def test_current_periods_with_a_season(study):
    season = {"first_month": 6, "last_month": 9, "holidays": 2, "hours.bulk_peak": 1107}
    season |= {"probability.peak": 0.9, "probability.off_peak": 0.06, "probability.winter": 0.04}
    values, filed = study({f"tou_current.{key}": value for key, value in season.items()}), filing_results("mcos-2019")
    annual = 12 * filed["station_summary.current_annual.secondary"]
    assert values["unit_costs.demand_peak.r_otod"] == pytest.approx(annual * 0.9 / 4)
    assert values["unit_costs.energy_winter.r_otod"] == pytest.approx(annual * 0.04 / (243 * 24))
    assert values["unit_costs.energy_all.r_pl"] == pytest.approx(annual / 8760)


@pytest.mark.parametrize(
    "key",
    [
        "bulk_om.expense.y2016",
        "bulk_om.cost_index.y2015",
        "customer.meter_cost.r_otod",
        "customer.service_loaded.gs_pl_p1",
        "customer.accounts.gs_pl_p1",
        "customer.information.r_lcs",
        "fixtures.om.led_50w",
        "tou_option_a.probability.winter",
        "unit_costs.facilities_per_customer.r_lcs",
    ],
)
def test_a_missing_input_is_named_and_nothing_stands_in_for_it(study, key):
    with pytest.raises(wbe.InputError) as raised:
        study(without=[key])
    assert [problem.split()[0] for problem in raised.value.problems] == [key]


@pytest.mark.parametrize(
    ("key", "value", "proof"),
    [
        ("lighting_om.cost_index.y2018", 0.9792, "bulk_om_index_base"),
        ("bulk_investment.new_mw", 400, "bulk_investment_adds_capacity"),
        ("peak_share.expansion_mw", 2000, "peak_share_is_a_share"),
        ("tou_option_b.hours.bulk_peak", 3000, "tou_option_b_hours"),
        ("tou_option_b.probability.winter", 0.1, "tou_option_b_probabilities"),
        ("tou_option_a.peak_end", 10, "periods_option_a"),
    ],
)
def test_an_impossible_input_fails_its_proof(study, key, value, proof):
    assert f"proof.{proof}.result" in failing(study({key: value})) - SLIPS


@pytest.mark.parametrize(("option", "value"), [("primary_classes", "gv, lgs"), ("rate_periods", "option_c")])
def test_a_setting_that_names_nothing_is_refused(study, option, value):
    with pytest.raises(wbe.InputError, match=f"option.{option} .*{value.split()[-1]}"):
        study({f"option.{option}": value})


def test_a_blank_study_can_be_filled_in(tmp_path):
    blank = wbe.build("mcos", tmp_path / "blank.xlsx", blank=True, set={"option.start": "2027-01"})
    assert {"bulk_om.expense.y2021", "bulk_om.expense.y2025", "bulk_investment.spend.y2031"} <= set(blank.to_fill)
    assert not errors(results(blank.output))
    typed = {key: 97 if "lighting_om.cost" in key else 2 if "new_mw" in key else 0.5 for key in blank.to_fill}
    full = wbe.build("mcos", tmp_path / "full.xlsx", inputs=blank.output, set=typed)
    # Such figures are implausible, but they are all that the study needs.
    assert full.headlines and ("check_failed", "error") not in [(each.kind, each.severity) for each in full.findings]


def test_rolling_keeps_the_record_of_past_years_and_asks_for_the_rest(filed, filed_inputs, tmp_path):
    rolled = wbe.roll(filed, tmp_path / "next.xlsx")
    values = results(rolled.output)
    for key in ("bulk_om.expense.y2015", "meter_om.accounts.y2018", "tou_current.primary_loss.bulk_peak"):
        assert values[key] == filed_inputs[key]
    assert "bulk_om.expense.y2014" not in values
    assert not errors(values)
    assert values["option.rebase_lighting_index"] == "yes" and "lighting_om.rebased" not in values
    assert values["option.bulk_om_fed_share"] == "yes" and "bulk_om.with_fed_share" not in values
    assert "bulk_investment.spend.y2020" not in values and "tou_option_a.hours.bulk_peak" in rolled.to_fill
    for named in ("lighting_index", "bulk_om_fed_share", "spend.y2020", "general_secondary_om", "load_materials_base"):
        assert [notice for notice in rolled.notices if named in notice], named
    new = {
        "bulk_om.expense.y2019",
        "bulk_om.cost_index.y2017",
        "bulk_investment.spend.y2025",
        "nonbulk_investment.spend.y2021",
        "customer.meter_cost.gs_sh",
    }
    assert new <= set(rolled.to_fill)
    assert {key for key in values if key.startswith("unit_costs")} == {
        key for key in results(filed) if key.startswith("unit_costs")
    }


def test_a_year_of_spending_left_out_is_not_zero(study):
    with pytest.raises(wbe.InputError, match=r"bulk_investment\.spend\.y2022 is missing"):
        study(without=["bulk_investment.spend.y2022"])


def test_no_spending_costs_nothing_and_a_loss_typed_as_a_share_is_warned_of(study):
    spending = {f"bulk_investment.spend.y{year}": 0 for year in range(2019, 2025)}
    values = study(spending | {"tou_current.primary_loss.bulk_peak": 0.046})
    assert values["stations.capital_cost.bulk_system"] == 0
    assert "proof.stations_multipliers.result" in failing(values)


def test_a_history_that_skips_a_year_says_so(filed_inputs):
    inputs = wbe.Inputs(
        {key: Entry(value) for key, value in filed_inputs.items() if not re.match("meter_om.*2016", key)},
        template.options,
    )
    assert make_plan(template, inputs).notices == [
        "meter_om has no figures for 2016, and is averaged over its other years."
    ]


def test_rolling_keeps_the_choices_of_the_optional_methods(filed_inputs, tmp_path):
    rate = {"target": 5e5, "quantity.customer": 12_000, "quantity.energy_all": 7.2e6}
    kept = {"rate_r_pl.cap.customer": 35, "rate_r_pl.floor.energy_all": 0.001, "peak_probability.top_hours": 100}
    kept |= {"holidays.columbus.since": 9999, "bulk_screen.rating_mw.york": 100}
    station = {"bulk_screen.peak_mw.york": 80, "bulk_screen.growth.york": 0.01}
    inputs = filed_inputs | kept | station | {f"rate_r_pl.{key}": value for key, value in rate.items()}
    rolled = wbe.roll(build_from("mcos", inputs, tmp_path / "book.xlsx"), tmp_path / "next.xlsx")
    moved_on = {"bulk_screen.peak_year": 2019, "bulk_screen.forecast_year": 2025}
    assert (kept | moved_on).items() <= results(rolled.output).items()
    assert station.keys() <= set(rolled.to_fill)
    assert not [key for key in rolled.to_fill if ".floor." in key or ".cap." in key]
