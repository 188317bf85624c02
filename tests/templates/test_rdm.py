import pytest

import workbook_engine as wbe
from tests.support.editing import Editor, alarms, example
from tests.support.filings import assert_live_and_equal, build_from, filing_inputs, filing_results, results
from tests.support.libreoffice import strip_stored_values

YEARS = ["rdm-illustration-1", "rdm-illustration-2", "rdm-illustration-3"]
INCOMPLETE = ["proof.report_complete.result", "proof.notice_complete.result"]


def third_year(tmp_path, **settings):
    settings = {key.replace("__", "."): value for key, value in settings.items()}
    return wbe.build("rdm", tmp_path / "book.xlsx", example="illustration-3", set=settings, force=True)


def rates_and_bills(name):
    """From the worked example's factors for this year and the last, and the examples' other charges."""
    new, at = filing_results(name), YEARS.index(name)
    old = filing_results(YEARS[at - 1]) if at else dict.fromkeys(new, 0)
    groups = {"r1_r2": "r1_r2", "rate_23": "g0_t0_23_24", "t0": "g0_t0_23_24", "t4": "g2_t4", "t2": "t2", "s2": "s1_s2"}
    expected = {}
    for rate, group in groups.items():
        before, after = old[f"factor.{group}"], new[f"factor.{group}"]
        expected |= {f"rates.{rate}.proposed": after, f"rates.{rate}.change": after - before}
    customers = [("r1_r2_2", "r1_r2", 600, 6 + 600 * 0.158), ("g2_1", "g2_t4", 36_000, 325 + 3780 + 100 * 14.2)]
    for customer, group, kwh, other in customers:
        before, after = (other + round(kwh * factors[f"factor.{group}"], 2) for factors in (old, new))
        expected |= {f"bills.{customer}.proposed": after, f"bills.{customer}.change_pct": after / before - 1}
    return expected


@pytest.fixture(scope="module")
def recalculated(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare")
    bare = [
        strip_stored_values(example("rdm", name.removeprefix("rdm-")).path, folder / f"{name}.xlsx") for name in YEARS
    ]
    return dict(zip(YEARS, libreoffice.convert_all(bare, "xlsx"), strict=True))


@pytest.mark.parametrize("name", YEARS)
def test_the_worked_example_here_and_in_libreoffice(recalculated, name):
    book = example("rdm", name.removeprefix("rdm-")).path
    expected = filing_results(name) | {"target_revenue.total": 132_415_739} | rates_and_bills(name)
    assert_live_and_equal(book, expected, stored_in=recalculated[name])


@pytest.mark.parametrize("name", YEARS)
def test_the_worked_inputs_alone_give_the_worked_figures(tmp_path, name):
    result = wbe.build("rdm", tmp_path / "book.xlsx", set=filing_inputs(name))
    assert result.ok
    assert_live_and_equal(result.output, filing_results(name))


def test_rolling_the_first_year_twice_gives_the_second_and_third(tmp_path):
    book = build_from("rdm", filing_inputs(YEARS[0]), tmp_path / "first.xlsx")
    for name in YEARS[1:]:
        rolled = wbe.roll(book, tmp_path / f"empty-{name}.xlsx")
        assert not any(key.startswith(("prior_estimate", "deferral.opening", "target")) for key in rolled.to_fill)
        new = {key: filing_inputs(name)[key] for key in rolled.to_fill}
        book = wbe.build("rdm", tmp_path / f"{name}.xlsx", inputs=rolled.output, set=new).output
        assert_live_and_equal(book, filing_results(name))
    notice = results(book)["notice.text"]
    for words in ("credit of $1,893,740.81", "decrease of $5,993,740.81", "February 1, 2017"):
        assert words in notice
    assert "for the rate year February 2017 to January 2018, which reconciles the revenue of February 2016" in notice


def test_the_rounding_residual_is_shown(tmp_path):
    assert results(third_year(tmp_path).output)["factors.recovery_residual.revenue"] == pytest.approx(7970.81)


def test_a_two_sided_cap_defers_part_of_a_credit(tmp_path):
    figures = results(third_year(tmp_path, option__two_sided_cap="yes", cap__total_revenues=1e8).output)
    assert (figures["adjustment.allowed"], figures["adjustment.deferred"]) == pytest.approx((-1e6, -893_740.81))


def test_the_billing_true_up_adds_what_was_not_collected(tmp_path):
    figures = results(third_year(tmp_path, option__billing_true_up="yes", adjustment__billed=4_000_000).output)
    assert figures["adjustment.ppa"] == pytest.approx(1_196_520.19 + 100_000)


def test_the_cap_can_rest_on_distribution_revenue(tmp_path):
    assert results(third_year(tmp_path, option__cap_base="distribution").output)["adjustment.limit"] == pytest.approx(
        1_324_157.39
    )


def test_what_is_still_to_be_supplied_is_said_and_is_a_warning(tmp_path):
    result = wbe.build("rdm", tmp_path / "book.xlsx", set=filing_inputs(YEARS[0]))
    figures = results(result.output)
    assert len(result.notices) == 2 and result.ok
    assert [finding.key for finding in result.findings] == INCOMPLETE
    assert not wbe.check(result.output, strict=True).ok
    assert figures["notice.change"] == figures["report.lost_revenue_status"] == "To be supplied"
    supplied = {
        f"report.lost_revenue.{key}": 1 for key in ("residential", "commercial", "industrial", "street_lighting")
    }
    assert wbe.values(result.output, set=supplied)["report.lost_revenue_status"].value == "Complete"


@pytest.mark.parametrize("content", [None, 0])
def test_an_item_of_the_annual_report_that_is_empty_or_all_zeros_is_a_warning(content):
    editor = Editor(example("rdm", "illustration-2"))
    for key in [key for key in editor.addresses if key.startswith("report.forecast_year_2.")]:
        editor.put(key, content)
    assert alarms(editor.check()) == [("check_failed", INCOMPLETE[0])]


def test_a_class_and_a_group_that_do_not_name_each_other(tmp_path):
    inputs = {key.replace("allocator.t5", "allocator.big"): value for key, value in filing_inputs(YEARS[0]).items()}
    inputs["forecast_kwh.big"] = inputs.pop("forecast_kwh.t5")
    figures = results(wbe.build("rdm", tmp_path / "book.xlsx", set=inputs).output)
    assert (figures["rates.big.proposed"], figures["rates.t4.proposed"]) == (0.00028, 0.00059)
    assert figures["rates.t5.proposed"] == "To be supplied"


def test_allocators_that_do_not_add_up_fail_a_proof(tmp_path):
    result = third_year(tmp_path, allocator__t2=0.2)
    assert "proof.factors_allocator_adds_up.result" in [finding.key for finding in result.findings]
    assert not result.ok


@pytest.mark.parametrize("sales", [0, -5])
def test_sales_must_be_positive(tmp_path, sales):
    with pytest.raises(wbe.InputError, match=r"forecast_kwh\.t2 is .* more than 0"):
        third_year(tmp_path, forecast_kwh__t2=sales)


@pytest.mark.parametrize(
    ("month", "words"),
    [
        ("2015-02", "12 months"),
        ("2015-07", "2015-07 is missing"),
        ("2016-01", "12 months"),
        ("2015-01", "2015-01 is missing"),
    ],
)
def test_a_missing_month_is_refused(tmp_path, month, words):
    inputs = {key: value for key, value in filing_inputs(YEARS[1]).items() if not key.endswith(month)}
    with pytest.raises(wbe.InputError, match=words):
        build_from("rdm", inputs, tmp_path / "book.xlsx")


def test_another_utility_s_classes_and_rate_year(tmp_path):
    months = [f"2031-{month:02}" for month in range(1, 13)]
    inputs = {"cap.rate": 0.03, "cap.total_revenues": 5000, "deferral.opening": 1200}
    inputs |= {f"deferral.prime_rate.{month}": 0.05 for month in months}
    for name, share in (("homes", 0.75), ("shops", 0.25)):
        inputs |= {f"target_revenue.{name}": 1300, f"allocator.{name}": share, f"forecast_kwh.{name}": 7000}
        inputs |= {f"revenue.{name}.{month}": 100 for month in months}
    expected = {
        "adjustment.carrying": 60,
        "adjustment.allowed": 150,
        "adjustment.deferred": 1310,
        "factor.homes": 0.01607,
        "rates.homes.proposed": 0.01607,
    }
    assert_live_and_equal(build_from("rdm", inputs, tmp_path / "book.xlsx"), expected)


def test_a_lost_month_of_the_true_up_and_a_monthly_prime_rate_are_pointed_out(tmp_path):
    given = filing_inputs(YEARS[2]).items()
    inputs = {key: value / 12 if "prime" in key else value for key, value in given if not key.endswith("2015-10")}
    result = wbe.build("rdm", tmp_path / "book.xlsx", set=inputs)
    assert [finding.key for finding in result.findings] == ["proof.deferral_annual.result", *INCOMPLETE]
    assert result.notices[0].startswith("3 of the previous filing's months are trued up")
