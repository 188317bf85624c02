import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.editing import example
from tests.support.filings import assert_live_and_equal, build_from, filing_inputs, filing_results, filing_rows, results
from tests.templates.rate_design.invented import PRICES, calculate, exhibits, invent
from tests.templates.rate_design.proofs import failed_proofs
from tests.templates.test_tcam import months_from

YEARS = ("2009", "2016")


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rate-design")
    return {
        year: build_from("rate-design", filing_inputs(f"rate-design-{year}"), folder / f"{year}.xlsx") for year in YEARS
    }


@pytest.fixture
def book(tmp_path):
    return tmp_path / "book.xlsx"


def build_2016(book, settings):
    return wbe.build("rate-design", book, example="2016", set=settings)


def without(ending):
    return {key: value for key, value in filing_inputs("rate-design-2016").items() if not key.endswith(ending)}


@pytest.mark.parametrize("year", YEARS)
def test_every_derived_figure_is_live_and_matches_the_filing(filed, year):
    assert_live_and_equal(filed[year], filing_results(f"rate-design-{year}"))
    figures = results(filed[year])
    for row in filing_rows(f"rate-design-{year}", "derived"):
        assert abs(figures[row["key"]] - float(row["value"])) <= float(row["tolerance"]) + 1e-9, row["key"]
    assert not failed_proofs(filed[year])


@pytest.mark.parametrize("year", YEARS)
def test_libreoffice_recalculates_the_same_numbers(filed, libreoffice, year):
    book, expected = filed[year], filing_results(f"rate-design-{year}")
    if year == "2016":
        # That example is the 2016 filing, with determinants and other charges.
        book = example("rate-design", "illustrative").path
        inputs = {key: figure.value for key, figure in wbe.values(book).items() if figure.role == "input"}
        expected |= exhibits(inputs, expected)
    recalculated = libreoffice.recalculate(book)
    assert_live_and_equal(book, expected, stored_in=recalculated)
    stored = openpyxl.load_workbook(recalculated, data_only=True)
    assert {stored[proof.sheet][proof.cell].value for proof in wbe.values(book, "proof.*.result").values()} == {"OK"}
    effective = {"2009": "08/01/2009", "2016": "07/01/2016"}[year]
    assert f"Proposed Rates\nEffective\n{effective}" in {cell for row in stored["Att 1 Rates"].values for cell in row}


@pytest.mark.parametrize("year", YEARS)
def test_the_example_holds_the_filing_s_inputs(book, year):
    assert not wbe.build("rate-design", book, example=year).notices
    assert filing_inputs(f"rate-design-{year}").items() <= results(book).items()


def test_unrounded_rate_b_revenues_restore_the_printed_prices(book):
    hidden = {"gv_b_base": 3.676, "gv_b_incremental": 20.215, "lg_b_base": 90.741, "lg_b_incremental": 499.076}
    build_2016(book, {f"allocation.{key}.current": value for key, value in hidden.items()})
    assert_live_and_equal(book, {"rate_b.gv.total_rate": 1.53, "rate_b.lg.total_rate": 1.53})
    assert round(results(book)["allocation.gv_b_base.change_pct"], 4) == 11.3737


@pytest.mark.parametrize(
    ("first", "lengths", "shape", "tariff"),
    [
        ((2021, 7), (12, 12), {}, "lg"),
        ((2030, 2), (13, 15), {"special": True}, "lg"),
        ((1999, 11), (12, 14), {"classes": ["homes", "ev", "gv"], "hosts": ["gv"]}, "gv"),
        ((2024, 1), (12, 12), {"hosts": ["xl", "lg", "gv"], "prices": {"ev_night": 5, "standby": 2}}, "lg"),
        ((2024, 1), (12, 12), {"prices": {}, "classes": ["residential"]}, "lg"),
    ],
)
def test_other_years_classes_and_prices(book, first, lengths, shape, tariff):
    months = months_from(*first, sum(lengths))
    inputs = invent(months[: lengths[0]], months[lengths[0] :], seed=first[0], **shape)
    build_from("rate-design", dict(sorted(inputs.items())), book)
    assert_live_and_equal(book, calculate(inputs, shape.get("prices", PRICES), tariff))
    assert not failed_proofs(book)


def test_labels_rename_classes_and_prices_but_a_month_s_label_renames_no_column(book, tmp_path):
    (tmp_path / "labels.csv").write_text(
        "key,value,label\nallocation.gv.current,28523,Primary\nrates.r_energy.current,0.01957,Homes\n"
        "peak_actual.rate_b.2015-06,2447,June 2015\n"
    )
    wbe.build("rate-design", book, example="2016", inputs=tmp_path / "labels.csv")
    figures = wbe.values(book)
    assert figures["allocation.gv.target"].label == "Primary"
    assert figures["rates.r_energy.proposed"].label == "Homes ($ per kWh)"
    assert figures["peak_actual.rate_b.2015-06"].label == "Rate B"


def test_another_class_can_set_the_rate_b_price(book):
    build_2016(book, {"option.tariff_class": "GV"})
    assert_live_and_equal(book, {"rates.b_demand.proposed": 1.52})


@pytest.mark.parametrize(
    ("line", "price", "option", "proposed"),
    [
        ("ev", 0.01, None, 0.01221),
        ("ev", 3, None, 3.66),
        ("ev_demand", 0.2, None, 0.24),
        ("ev_kwh", 0.2, None, 0.24429),
        ("ev", 0.2, "energy_prices", 0.24429),
        ("ev", 0.05, "demand_prices", 0.06),
    ],
)
def test_an_added_price_is_rounded_as_its_unit_requires(book, line, price, option, proposed):
    result = build_2016(book, {f"rates.{line}.current": price} | ({f"option.{option}": line} if option else {}))
    assert_live_and_equal(book, {f"rates.{line}.proposed": proposed})
    assert any(f"rates.{line} is taken to be per" in notice for notice in result.notices) == (option is None)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rates.ev.current": 0.2}, "could be per kWh or per unit of demand"),
        ({"rates.ev.current": 0}, "could be per kWh or per unit of demand"),
        ({"rates.demand_response.current": 0.004}, "could be per kWh or per unit of demand"),
        ({"option.demand_prices": "ev"}, "there is no rates.ev.current"),
        ({"option.demand_prices": "g_load", "option.energy_prices": "g_load"}, "g_load is in both"),
        ({"allocation.sales_mwh": 0}, "allocation.sales_mwh is 0. It must be more than 0"),
        ({"allocation.sales_mwh": -5}, "allocation.sales_mwh is -5"),
        ({"base_component.billing_demand": 0}, "base_component.billing_demand is 0"),
        ({"rate_b.gv.billing_demand": -1}, "rate_b.gv.billing_demand is -1"),
        ({"peak_actual.total_psnh.2015-01": 0}, "peak_actual.total_psnh.2015-01 is 0"),
        ({"peak_actual.rate_b.2015-01": -1}, "peak_actual.rate_b.2015-01 is -1"),
        ({"allocation.tcam_rate": 2.193}, "looks like cents"),
        ({"allocation.standard_total.current": 5}, "is calculated"),
        ({"allocation.10.current": 5}, "10 cannot name a line"),
        ({"rate_b.xl.billing_demand": 5}, "allocation.xl_b_base.current is missing"),
        ({"option.tariff_class": "g"}, "one of: gv, lg"),
        ({"option.estimated_peaks": 13}, "only 12 months"),
        ({"option.start": "2016-08"}, "Add the peaks for 2016-07"),
        ({"option.start": "2016-06"}, "remove the peaks for 2016-06"),
        ({"option.actual_start": "2014-05"}, "Add the peaks for 2014-05 to 2014-06"),
    ],
)
def test_bad_inputs_are_refused(book, settings, message):
    with pytest.raises(wbe.InputError, match=message):
        build_2016(book, settings)
    assert not book.exists()


@pytest.mark.parametrize("missing", ["2014-10", "2015-06", "2015-07", "2016-02", "rate_b.2016-06", "psnh.2014-07"])
def test_a_missing_month_is_named(book, missing):
    with pytest.raises(wbe.InputError, match=missing):
        build_from("rate-design", without(missing), book)


@pytest.mark.parametrize(
    ("month", "page", "option"),
    [
        ("2014-07", "peak_actual", {"option.actual_start": "2014-08"}),
        ("2016-06", "peak_estimated", {"option.start": "2016-06"}),
    ],
)
def test_a_short_period_is_a_warning_until_an_option_confirms_it(book, month, page, option):
    assert failed_proofs(build_from("rate-design", without(month), book)) == {f"{page}_whole_year"}
    assert not failed_proofs(build_from("rate-design", without(month) | option, book))


def test_a_class_that_is_left_out_is_a_warning(book):
    assert failed_proofs(build_from("rate-design", without("general.current"), book)) == {"revenue_proof_current"}


@pytest.mark.parametrize(
    ("key", "value", "proof"),
    [
        ("allocation.sales_mwh", -1, "allocation_sales"),
        ("allocation.special_pricing_mwh", 9e6, "allocation_special_sales"),
        ("allocation.gv.current", -1, "allocation_revenues"),
        ("allocation.standard_total.current", 74_000, "allocation_shares"),
        ("allocation.gv.target", 19_000, "allocation_target_adds_up"),
        ("allocation.special_pricing.target", 1, "allocation_total"),
        ("base_component.billing_demand", -1, "base_component_demand"),
        ("base_component.rate", 0.6, "revenue_proof_base"),
        ("rate_b.gv.billing_demand", 0, "rate_b_demand"),
        ("rate_b.gv.incremental_revenue", 1, "rate_b_agrees"),
        ("rate_b.lg.incremental_rate", 0.3, "revenue_proof_incremental"),
        ("peak_actual.total_psnh.2008-01", 0, "peak_actual_demand"),
        ("peak_estimated.rate_b.2009-01", 2e6, "peak_estimated_share"),
        ("recon_actual.base_revenue", -515_037, "recon_actual_sign"),
        ("allocation.tcam_rate", 0, "rates_factor"),
    ],
)
def test_a_wrong_figure_typed_into_the_workbook_fails_a_proof(filed, key, value, proof):
    assert proof in failed_proofs(filed["2009"], {key: value})


def test_a_class_with_no_current_revenue_has_no_percentage(book):
    assert build_2016(book, {"allocation.gv_b_base.current": 0}).ok
    assert results(book)["allocation.gv_b_base.change_pct"] == "n/a"


def test_typical_bills_follow_the_blocks_of_the_tariff(book):
    build_2016(book, {"bills.r_2.kwh": 625, "bills.g_shop.kw": 12, "bills.g_shop.kwh": 2000})
    expected = {
        "bills.r_2.current": 12.23,  # 625 x 0.01957
        "bills.r_2.proposed": 14.94,  # 625 x 0.02390
        "bills.r_2.change_pct": 2.71 / 12.23,
        "bills.g_1.current": 10.83,  # 500 x 0.01823 + 250 x 0.00686
        "bills.g_shop.proposed": 64.95,  # 7 x 6.17 + 500 x 0.02227 + 1,000 x 0.00838 + 500 x 0.00449
        "bills.gv_1.proposed": 150 * 8.26,
        "bills.lg_1.change": 1500 * (8.12 - 6.65),
    }
    assert_live_and_equal(book, expected)


def test_a_blank_workbook_once_filled_in_is_the_filing(book, tmp_path):
    blank = wbe.build("rate-design", tmp_path / "blank.xlsx", blank=True, set={"option.start": "2016-07"})
    inputs = filing_inputs("rate-design-2016")
    assert set(blank.to_fill) == set(inputs)
    assert results(blank.output)["cover.master_check"] == "FAILS"
    wbe.build("rate-design", book, inputs=blank.output, set=inputs)
    assert_live_and_equal(book, filing_results("rate-design-2016"))


def test_rolling_makes_proposed_prices_current_and_passes_on_the_actual_reconciliation(book, tmp_path):
    wbe.build("rate-design", book, example="2009", set={"rates.ev.current": 0.09, "bills.r_1.kwh": 300})
    rolled = wbe.roll(book, tmp_path / "next.xlsx")
    carried = results(rolled.output)
    expected = {
        "rates.r_energy.current": 0.01307,
        "rates.b_demand.current": 0.88,
        "rates.average_rate.current": 1.195,
        "rates.ev.current": 0.11362,
        "recon_actual.prior_reconciliation": -227_971.2656,
        "recon_actual.opening_balance": 2_006_000,
        "peak_actual.rate_b.2009-04": 9404,
        "bills.r_1.kwh": 300,
    }
    assert {key: carried[key] for key in expected} == pytest.approx(expected)

    months = months_from(2008, 7, 25)
    new = invent(months[:13], months[13:], special=True)
    kept = [key for key in new if key.startswith("rates.") or key in expected or key[-7:] in months[:10]]
    assert set(rolled.to_fill) == set(new) - set(kept)
    filled = wbe.build(
        "rate-design", tmp_path / "2010.xlsx", inputs=rolled.output, set={key: new[key] for key in rolled.to_fill}
    )
    inputs = new | {key: carried[key] for key in [*kept, "rates.ev.current"]}
    assert_live_and_equal(filled.output, calculate(inputs, PRICES | {"ev": 5}))


def test_no_peak_is_carried_unless_the_estimates_are_known(filed, tmp_path):
    rolled = wbe.roll(filed["2016"], tmp_path / "next.xlsx")
    assert "peak_actual.rate_b.2015-07" in rolled.to_fill
    assert any("option.estimated_peaks" in notice for notice in rolled.notices)
