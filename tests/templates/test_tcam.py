import random
from decimal import ROUND_HALF_UP, Decimal

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.filings import assert_live_and_equal, build_from, filing_inputs, filing_results, filing_rows, results
from tests.support.libreoffice import strip_stored_values
from tests.support.next_year import like_last_year
from workbook_engine.subject.opening import open_subject

EXPENSES = ["rns", "scheduling_dispatch", "lns", "reliability", "hydro_quebec", "nhpuc_assessment"]


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    return build_from("tcam", filing_inputs("tcam-2013"), tmp_path_factory.mktemp("tcam") / "tcam.xlsx")


def months_from(year, month, count):
    return [f"{(year * 12 + month - 1 + step) // 12}-{(month - 1 + step) % 12 + 1:02}" for step in range(count)]


def invented(year, month, lengths, expenses=EXPENSES, credits=("revenue_credits",), seed=1, orders=()):
    """Illustrative inputs, and the figures that plain arithmetic gives for them. `orders` maps dates to new terms."""
    rng = random.Random(seed)
    months = months_from(year, month, sum(lengths) + 12)
    inputs = {"working_capital.lag_days": 40, "working_capital.year_days": 360, "working_capital.return_rate": 0.09}
    inputs["working_capital.allowed_return"] = 0.07
    for number, day in enumerate(orders, 1):
        inputs |= {f"order_{number}.{term}": value for term, value in {"effective": day, **orders[day]}.items()}
    expected = {}

    def costs(schedule, column):
        amounts = {line: rng.uniform(3000, 9000) for line in expenses}
        terms = {"lag_days": 40, "year_days": 360, "return_rate": 0.09}
        for day in sorted(day for day in orders if day <= f"{column}-01"):
            terms |= orders[day]
        earned = sum(amounts.values()) * terms["lag_days"] / terms["year_days"] * terms["return_rate"]
        amounts |= {line: -rng.uniform(300, 900) for line in credits}
        inputs.update({f"{schedule}.{line}.{column}": amount for line, amount in amounts.items()})
        expected[f"{schedule}.working_capital_return.{column}"] = earned
        return sum(amounts.values()) + earned

    balance = inputs["recon_p0.balance.opening"] = rng.uniform(-9000, 9000)
    for period, length in enumerate(lengths):
        page, earned = f"recon_p{period}", 0
        for column in [months.pop(0) for _ in range(length)]:
            billed, unbilled = -rng.uniform(20_000, 30_000), rng.uniform(-900, 900)
            tax, prime = rng.uniform(0.2, 0.4), rng.uniform(0.002, 0.007)
            inputs |= {f"revenue_p{period}.billed.{column}": billed, f"revenue_p{period}.unbilled.{column}": unbilled}
            inputs |= {f"{page}.tax_rate.{column}": tax, f"{page}.prime_rate.{column}": prime}
            change = costs(page, column) + billed + unbilled
            earned += (balance + change / 2) * (1 - tax) * prime
            balance += change
            expected[f"{page}.balance_with_return.{column}"] = balance + earned
        expected[f"{page}.return.total"] = earned
        balance += earned
    total = balance + sum(costs("forecast", column) for column in months)
    sales = {f"forecast.sales_mwh.{column}": rng.uniform(5e5, 8e5) for column in months}
    allowed = dict.fromkeys(expenses, 70_000) | dict.fromkeys(credits, -7000)
    allowed |= {"working_capital_return": 4000, "prior_balance": balance / 2, "sales_mwh": 7.5e6}
    inputs |= sales | {f"comparison.{line}.allowed": amount for line, amount in allowed.items()}
    rate = Decimal(100 * total / sum(sales.values())).quantize(Decimal("0.001"), ROUND_HALF_UP)
    return inputs, expected | {
        "summary.prior_balance": balance,
        "summary.total_costs": total,
        "summary.rate": float(rate),
    }


def test_every_derived_figure_is_live_and_matches_the_filing(filed):
    assert_live_and_equal(filed, filing_results("tcam-2013"))
    figures = results(filed)
    assert figures["summary.rate"] == 1.714
    for row in filing_rows("tcam-2013", "derived"):
        if ".note_" not in row["key"]:
            assert abs(figures[row["key"]] - float(row["value"])) <= float(row["tolerance"]) + 1e-9, row["key"]


def test_the_example_holds_the_filing_s_inputs(tmp_path):
    wbe.build("tcam", tmp_path / "book.xlsx", example="2013")
    assert filing_inputs("tcam-2013").items() <= results(tmp_path / "book.xlsx").items()


def test_later_orders_here_and_in_libreoffice(tmp_path, libreoffice):
    """The 2013 figures are recalculated there as a part of tcam-filing."""
    orders = {
        "2020-09-01": {"return_rate": 0.08},
        "2019-05-15": {"lag_days": 22.5, "year_days": 365},
        "2020-02-01": {"lag_days": 0, "return_rate": 0.1},
        "2020-03-01": {"lag_days": 31},
    }
    inputs, expected = invented(2019, 1, [6, 6, 6], orders=orders)
    # 7% + 6% x 0.25 / 0.75 is the 9% that is first in force.
    inputs |= {"working_capital.equity_return": 0.06, "working_capital.tax_rate": 0.25}
    inputs |= {"actuals.through": "2020-04", "option.last_forecast_months": 9}
    lns = sum(inputs[f"recon_p{1 + (month > '2020')}.lns.{month}"] for month in months_from(2019, 10, 9))
    expected |= {
        "variance.lns.difference": lns - 70_000,
        "variance.prior_balance.actual": expected["recon_p1.balance_with_return.2019-09"],
        "variance.balance.actual": expected["summary.prior_balance"],
    }
    book = build_from("tcam", inputs, tmp_path / "book.xlsx")
    recalculated = libreoffice.recalculate(book)
    assert_live_and_equal(book, expected | {"cover.warnings": 0}, stored_in=recalculated)
    stored, master = openpyxl.load_workbook(recalculated, data_only=True), wbe.values(book)["cover.master_check"]
    assert stored[master.sheet][master.cell].value == "OK"
    page = stored["5 Costs p2"]
    assert {"Apr 2020\nActual", "May 2020\nForecast"} <= {cell for row in page.values for cell in row}
    note = wbe.values(book)["recon_p1.footnote_1"]
    assert "22.5 / 365 days \N{MULTIPLICATION SIGN} 9.0000%" in stored[note.sheet][note.cell].value


def test_the_formulas_package_recalculates_the_same_numbers(filed, tmp_path):
    import formulas

    solution = formulas.ExcelModel().loads(str(strip_stored_values(filed, tmp_path / "bare.xlsx"))).finish().calculate()
    figures = wbe.values(filed)
    for key, expected in filing_results("tcam-2013").items():
        cell = solution[f"'[bare.xlsx]{figures[key].sheet.upper()}'!{figures[key].cell}"]
        assert cell.value[0, 0] == pytest.approx(expected, rel=1e-8), key


@pytest.mark.parametrize(
    ("year", "month", "lengths", "lines"),
    [
        (2019, 1, [6, 6, 6], {}),
        (2023, 4, [6], {}),
        (2030, 11, [6, 6, 7, 3, 12], {}),
        (2025, 2, [6, 6], {"expenses": ["rns", "congestion", "t2"], "credits": []}),
    ],
)
def test_other_years_periods_and_cost_lines(tmp_path, year, month, lengths, lines):
    inputs, expected = invented(year, month, lengths, **lines)
    book = build_from("tcam", inputs, tmp_path / "book.xlsx")
    assert_live_and_equal(book, expected | {"cover.warnings": 0})
    assert results(book)["cover.master_check"] == "OK"


def test_another_credit_can_stay_outside_working_capital(tmp_path):
    inputs, expected = invented(2020, 1, [6], credits=["revenue_credits", "refunds"])
    inputs["option.credit_lines"] = "revenue_credits, refunds"
    assert_live_and_equal(build_from("tcam", inputs, tmp_path / "book.xlsx"), expected)


def test_a_label_on_one_input_renames_the_cost_line_on_every_page(tmp_path):
    (tmp_path / "label.csv").write_text("key,value,label\nforecast.lns.2013-07,906,Local service\n")
    wbe.build("tcam", tmp_path / "book.xlsx", example="2013", inputs=tmp_path / "label.csv")
    assert {figure.label for figure in wbe.values(tmp_path / "book.xlsx", "*.lns", "*.lns.*").values()} == {
        "Local service"
    }


def test_estimated_months_are_headed_as_forecasts(tmp_path):
    wbe.build("tcam", tmp_path / "book.xlsx", example="2013", set={"option.estimated_months": 2})
    headings = [figure.column for figure in wbe.values(tmp_path / "book.xlsx", "recon_2013h1.rns.2013-0[456]").values()]
    assert headings == ["Apr 2013 Actual", "May 2013 Forecast", "Jun 2013 Forecast"]


def test_the_footnote_follows_its_constant(filed):
    (note,) = wbe.values(filed, "forecast.footnote_1", set={"working_capital.lag_days": 30}).values()
    assert "30 / 365 days \N{MULTIPLICATION SIGN} 10.9656%" in note.value


def test_a_stray_prior_balance_fails_a_proof(tmp_path):
    result = wbe.build("tcam", tmp_path / "book.xlsx", example="2013", set={"forecast.prior_balance.2013-09": 5})
    assert [finding.key for finding in result.findings] == ["proof.summary_agrees.result"]
    assert results(result.output)["cover.master_check"] == "FAILS"


@pytest.mark.parametrize("month", ["2012-06", "2012-09", "2013-06", "2013-07", "2014-01"])
def test_a_missing_month_is_named(tmp_path, month):
    inputs = {key: value for key, value in filing_inputs("tcam-2013").items() if not key.endswith(month)}
    with pytest.raises(wbe.InputError, match=month):
        build_from("tcam", inputs, tmp_path / "book.xlsx")


@pytest.mark.parametrize("slip", ["forecast.rsn.2013-09", "forecast.rns.2031-09", "forcast.rns.2013-09"])
def test_a_mistyped_key_is_two_problems_not_hundreds(tmp_path, slip):
    inputs = filing_inputs("tcam-2013")
    inputs[slip] = inputs.pop("forecast.rns.2013-09")
    with pytest.raises(wbe.InputError) as raised:
        build_from("tcam", inputs, tmp_path / "book.xlsx")
    unknown, missing = raised.value.problems
    assert slip in unknown and "Did you mean forecast.rns.2013-09?" in unknown
    assert missing.startswith("forecast.rns.2013-09 is missing")


def test_rolling_twice_chains_the_balances(filed, tmp_path):
    book = filed
    for year in (2013, 2014):
        before = results(book)
        rolled = wbe.roll(book, tmp_path / f"empty{year}.xlsx")
        carried = results(rolled.output)
        assert carried["cover.master_check"] == "FAILS"
        assert carried["comparison.rate.allowed"] == before["summary.rate"]
        closing = before[f"recon_{year - 1}h2.balance_with_return.{year - 1}-12"]
        assert carried[f"recon_{year}h1.balance.opening"] == pytest.approx(closing, rel=1e-14)
        assert {f"recon_{year}h1.rns.{year}-06", f"forecast.rns.{year + 2}-06"} <= set(rolled.to_fill)
        assert f"recon_{year}h1.rns.{year}-05" not in rolled.to_fill

        # June turns out as it was forecast, so its closing balance must be the one filed last year.
        new = like_last_year(open_subject(book), rolled.to_fill)
        book = wbe.build("tcam", tmp_path / f"{year + 1}.xlsx", inputs=rolled.output, set=new).output
        assert results(book)[f"recon_{year}h2.balance.opening"] == pytest.approx(before["summary.prior_balance"])
        assert results(book)["cover.master_check"] == "OK"


def test_rolling_a_period_with_no_forecast_months_carries_its_closing_balance(tmp_path):
    inputs, expected = invented(2023, 4, [6])
    book = build_from("tcam", inputs | {"option.estimated_months": 0}, tmp_path / "book.xlsx")
    rolled = wbe.roll(book, tmp_path / "next.xlsx")
    assert results(rolled.output)["recon_2023h2.balance.opening"] == pytest.approx(expected["summary.prior_balance"])


def test_likely_slips_that_make_a_whole_filing_are_pointed_out(tmp_path):
    inputs = {
        key.replace("revenue_credits", "rebates"): value * 12 if "2013h1.prime_rate" in key else value
        for key, value in filing_inputs("tcam-2013").items()
        if not key.endswith("2012-01")
    }
    result = wbe.build("tcam", tmp_path / "book.xlsx", set=inputs)
    assert [finding.key for finding in result.findings] == ["proof.recon_2013h1_monthly.result"]
    short, credit = result.notices
    assert short.startswith("recon_2012h1 starts in 2012-02") and credit.startswith("rebates is negative")


def test_a_line_that_cannot_be_a_key_is_reported_at_its_rows(tmp_path):
    inputs = {key.replace(".lns.", ".iso-ne."): value for key, value in filing_inputs("tcam-2013").items()}
    with pytest.raises(wbe.InputError, match=r"row \d+: forecast\.iso-ne\.2013-07 is not an input.* a-z, 0-9 and _"):
        build_from("tcam", inputs, tmp_path / "book.xlsx")
