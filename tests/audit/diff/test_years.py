"""Bridges between two years' filings. Expected steps are worked out here from the inputs."""

import math
import re
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from workbook_engine import (
    Earlier,
    Headline,
    Input,
    Line,
    Model,
    Month,
    Schedule,
    Template,
    Total,
    build,
    diff,
    roll,
    values,
)
from workbook_engine.audit.diff.run import diff_subjects
from workbook_engine.report.diff import bridge_rows, diff_text
from workbook_engine.subject.opening import open_subject


def effects(bridge):
    assert math.fsum([bridge.old, *(step.effect for step in bridge.steps)]) == pytest.approx(bridge.new)
    assert bridge.interaction == pytest.approx(0, abs=1e-6)
    return {step.label: step.effect for step in bridge.steps}


def by_key(bridge):
    return {step.key or step.label: effects(bridge)[step.label] for step in bridge.steps}


@pytest.fixture(scope="module")
def tcam_years(tmp_path_factory):
    """The 2013 filing, and the next with 1,000 in every empty month and sales of 700,000 MWh a month."""
    folder = tmp_path_factory.mktemp("years")
    old = build("tcam", folder / "2013.xlsx", example="2013").output
    new = roll(old, folder / "2014.xlsx").output
    book = openpyxl.load_workbook(new)
    for key, figure in values(new).items():
        if figure.role == "input" and figure.value is None and ".20" in key:
            book[figure.sheet][figure.cell] = 700_000 if "sales" in key else 0.003 if "_rate" in key else 1000
    book.save(new)
    return old, new


def test_the_tcam_rate_moves_by_cost_line_balance_and_sales(tcam_years):
    steps = by_key(diff(*tcam_years).bridges[0])
    old, new = values(tcam_years[0]), values(tcam_years[1])
    filed = {
        "rns": 116_392,
        "scheduling_dispatch": 2_275,
        "lns": 10_674,
        "reliability": 6_427,
        "hydro_quebec": 4_824,
        "nhpuc_assessment": 312,
        "revenue_credits": -4_854,
    }
    moves = {line: 12_000 - amount for line, amount in filed.items()}
    for line in ("working_capital_return", "prior_balance"):
        moves[line] = new[f"summary.{line}"].value - old[f"summary.{line}"].value
    sales, costs = (7_838_147, 8_400_000), (old["summary.total_costs"].value, new["summary.total_costs"].value)
    expected = {f"summary.{line}": move * (100 / sales[0] + 100 / sales[1]) / 2 for line, move in moves.items()}
    expected["summary.sales_mwh"] = sum(costs) / 2 * (100 / sales[1] - 100 / sales[0])
    left = [round(rate, 3) - rate for rate in (100 * costs[0] / sales[0], 100 * costs[1] / sales[1])]
    assert steps == pytest.approx(expected | {"Rounding": left[1] - left[0]})


def test_the_prior_balance_is_bridged_across_the_pages_of_two_periods(tcam_years):
    (bridge,) = diff(*tcam_years, figures=["summary.prior_balance"]).bridges
    old, new = values(tcam_years[0]), values(tcam_years[1])
    opening = new["recon_2014h1.balance.opening"].value - old["recon_2013h1.balance.opening"].value
    steps = by_key(bridge)
    # Each line brings its own return with it, at the mean of the two years' rates.
    prime = 6 * 0.003 + sum(old[f"recon_2013h1.prime_rate.2013-0{month}"].value for month in range(1, 7))
    assert steps["recon_2014h1.balance.opening"] == pytest.approx(opening * (1 + prime / 2))
    rns = 6000 - old["recon_2013h1.rns.total"].value
    assert steps["Regional Network Service (RNS)"] == pytest.approx(rns, rel=prime / 2)


def test_a_rounded_figure_is_shown_with_one_line_for_rounding(tcam_years):
    rows = bridge_rows(diff(*tcam_years).bridges[0])
    *parts, new = (Decimal(row.amount) for row in rows)
    labels = [row.label for row in rows]
    assert "7,838,147 to 8,400,000" in [row.movement for row in rows]
    assert (rows[0][0], sum(parts)) == ("1.7140", new)
    assert "Interaction" not in labels
    assert "Rounding" not in labels[:-2]


def test_a_new_period_is_routine_and_an_analysts_edits_are_not(tcam_years, tmp_path):
    book, cells = openpyxl.load_workbook(tcam_years[1]), values(tcam_years[1])
    book.create_sheet("Workings")["A1"] = 5
    book[cells["forecast.lns.2014-07"].sheet][cells["forecast.lns.2014-07"].cell] = None
    total = book[cells["summary.total_costs"].sheet][cells["summary.total_costs"].cell]
    total.value += "+500"
    book.save(tmp_path / "edited.xlsx")
    result = diff(tcam_years[0], tmp_path / "edited.xlsx")
    assert [each.label for each in result.changes if each.kind == "structure" and not each.routine] == [
        "The periods were Jan 2012 to Jun 2014, and are now Jan 2013 to Jun 2015",
        "Sheet Workings added (1 cell)",
    ]
    formulas = {each.key for each in result.changes if each.kind == "formula" and not each.routine}
    assert formulas == {"summary.total_costs"}
    assert re.search(r"May 31, 2013 +-> +May 31, 2014", diff_text(result, everything=True))
    assert effects(result.bridges[1])["Number typed in the formula of Total Costs"] == pytest.approx(500)
    assert "has 1 input still to be filled in" in result.notices[0]
    assert "2013h2 added" not in diff_text(result)
    assert "2013h2 added" in diff_text(result, everything=True)


@pytest.mark.parametrize("key", ["summary.rns", "summary.total_costs"])
def test_a_figure_that_is_typed_over_is_a_step_beside_its_lines(tcam_years, tmp_path, key):
    book, figure = openpyxl.load_workbook(tcam_years[1]), values(tcam_years[1], key)[key]
    book[figure.sheet][figure.cell] = figure.value + 750
    book.save(tmp_path / "edited.xlsx")
    steps = effects(diff(tcam_years[0], tmp_path / "edited.xlsx").bridges[1])
    assert steps[f"Override of {figure.label}"] == pytest.approx(750)
    assert steps["Regional Network Service (RNS)"] == pytest.approx(12_000 - 116_392)
    assert steps["Reliability"] == pytest.approx(12_000 - 6_427)


def test_last_year_s_filing_may_be_of_the_first_version(tcam_years):
    result = diff(Path(__file__).parents[3] / "fixtures" / "format-1" / "tcam.xlsx", tcam_years[1])
    (rns,) = (step for step in result.bridges[1].steps if step.key == "summary.rns")
    assert (rns.old, rns.new, rns.effect) == pytest.approx((116_392, 12_000, -104_392))
    assert len(effects(result.bridges[1])) == 9
    assert not [each for each in result.changes if each.sheet in ("Cover", "Proofs") and _is_news(each)]


def _is_news(change):
    return change.kind in ("formula", "structure") and not change.routine


def test_decoupling_moves_by_revenue_true_up_deferral_and_cap(tmp_path):
    years = [build("rdm", tmp_path / f"{n}.xlsx", example=f"illustration-{n}").output for n in (1, 2, 3)]
    figures = [values(year, "adjustment.actual", "adjustment.true_up") for year in years]
    actual, true_up = ([each[f"adjustment.{line}"].value for each in figures] for line in ("actual", "true_up"))
    # The second year asks for 5,515,739, against a cap of 1% of 410 million. Prime then averages 3.375%.
    deferred = 5_515_739 - 4_100_000
    allowed, _, factor, *_ = diff(years[0], years[1]).bridges
    assert by_key(allowed) == pytest.approx(
        {"adjustment.actual": actual[0] - actual[1], "adjustment.true_up": true_up[1], "adjustment.limit": -deferred}
    )
    assert list(by_key(factor)) == ["adjustment.allowed", "forecast_kwh.r1_r2", "Rounding"]
    allowed, true_up_bridge = diff(years[1], years[2], figures=["adjustment.allowed", "adjustment.true_up"]).bridges
    assert effects(true_up_bridge)["Final: Rate G-0"] == pytest.approx(8_585_000 - 8_532_000)
    assert by_key(allowed) == pytest.approx(
        {
            "adjustment.actual": actual[1] - actual[2],
            "adjustment.true_up": true_up[2] - true_up[1],
            "adjustment.brought_forward": deferred,
            "adjustment.carrying": round(deferred * 0.03375, 2),
            "adjustment.limit": deferred,
        }
    )


def test_rate_designs_seven_years_apart(tmp_path):
    old, new = (build("rate-design", tmp_path / f"{year}.xlsx", example=year).output for year in ("2009", "2016"))
    bridges = {bridge.key: by_key(bridge) for bridge in diff(old, new).bridges}
    keys = ("allocation.sales_mwh", "allocation.tcam_rate")
    sales, rate = ([values(year, key)[key].value for year in (old, new)] for key in keys)
    shares = (sales[1] - sales[0]) * sum(rate) / 2, (rate[1] - rate[0]) * sum(sales) / 2
    assert bridges["allocation.target_revenue"] == pytest.approx(dict(zip(keys, shares, strict=True)))
    assert {*keys, "rates.r_energy.current"} < bridges["rates.r_energy.proposed"].keys()
    assert max(map(len, bridges.values())) <= 8


def fuel_template(result, lines, months):
    """Someone else's template: monthly lines on one page, and a result on another."""

    def declare(inputs):
        summary = Schedule("summary", "Summary", [*result[:-1], Line("result", "Result", result[-1])])
        costs = Schedule("costs", "Costs", lines, columns=[*months, Total()])
        return Model([summary, costs], headlines=[Headline("summary.result", "result", "dollars")])

    return Template("fuel", declare)


def fuel_bridge(folder, old, new):
    """Each year is its summary, whose last item is the result's formula, and each line's amount in both months."""
    books = []
    for year, (result, amounts) in ((2020, old), (2021, new)):
        months = [Month(year, 1), Month(year, 2)]
        lines = [
            Line(key, key.title(), amount, total=True)
            if isinstance(amount, str)
            else Input(key, key.title(), total=True)
            for key, amount in amounts.items()
        ]
        typed = {key: amount for key, amount in amounts.items() if not isinstance(amount, str)}
        given = {f"costs.{key}.{month}": amount for key, amount in typed.items() for month in months}
        template = fuel_template(result, lines, months)
        books.append(open_subject(build(template, folder / f"{year}.xlsx", set=given).output, template))
    return effects(diff_subjects(*books).bridges[0])


PRICE_AND_VOLUME = {"price": 10, "volume": 100}, {"price": 11, "volume": 120}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("=costs.bill.total", {"Price": 220, "Volume": 420}),
        ("=SUMPRODUCT(costs.price[:], costs.volume[:])", {"Price": 220, "Volume": 420}),
        ("=IFERROR(AVERAGE(costs.price[:]) * costs.volume.total, 0)", {"Price": 220, "Volume": 420}),
        (
            "=IF(costs.volume.total = 0, 0, costs.price.total ^ 2 - costs.volume.total)",
            {"Price": 22**2 - 20**2, "Volume": -40},
        ),
        ("=MIN(2500, costs.bill.total)", {"Price": 220, "Volume": 420, "Effect of the limit on Result": -140}),
        (
            "=IF(costs.bill.total > 2500, 2500, costs.bill.total)",
            {"Price": 220, "Volume": 420, "Effect of the limit on Result": -140},
        ),
    ],
)
def test_price_and_volume_share_what_they_do_together(tmp_path, formula, expected):
    old, new = (([formula], amounts | {"bill": "=price * volume"}) for amounts in PRICE_AND_VOLUME)
    assert fuel_bridge(tmp_path, old, new) == pytest.approx(expected)


def test_a_short_summary_is_opened_into_lines_that_came_went_and_cancel(tmp_path):
    summary = [Line("all", "All costs", "=costs.sum.total"), Line("kwh", "Sales", "=costs.sales.total"), "=all / kwh"]
    old = {"gas": 30, "coal": 20, "sum": "=gas + coal", "sales": 10}
    new = {"gas": 45, "wind": 5, "sum": "=gas + wind", "sales": 10}
    expected = {"Gas": 1.5, "Coal (dropped)": -2, "Wind (new)": 0.5}
    assert fuel_bridge(tmp_path, (summary, old), (summary, new)) == pytest.approx(expected)


def test_the_price_times_sales_of_a_class_that_came_or_went_is_its_own_step(tmp_path):
    def year(other, price, amounts):
        formula = f"=costs.price.total * costs.homes.total + costs.price.total * costs.{other}.total"
        return [formula], {"price": price, "homes": 100, other: amounts}

    steps = fuel_bridge(tmp_path, year("mills", 1, 30), year("shops", 2, 5))
    assert steps == pytest.approx({"Price": 2 * 200, "Mills (dropped)": -2 * 60, "Shops (new)": 4 * 10})


def test_keys_that_a_later_version_renamed_are_matched(tmp_path):
    def declare(cost, label, result):
        lines = [Input(cost, label), Input("fee", "Fee"), Line(result, label + " and fee", f"={cost} + fee")]
        return Model([Schedule("fund", "Fund", lines)], [Headline(f"fund.{result}", label)])

    first = Template("fund", lambda inputs: declare("gas", "Gas", "sum"))
    renamed = {"fund.gas": "fund.fuel", "fund.sum": "fund.all", "cover.fund_sum": "cover.fund_all"}
    earlier = {1: Earlier(lambda inputs: declare("fuel", "Gas", "all"), renamed=renamed)}
    second = Template("fund", lambda inputs: declare("fuel", "Fuel", "all"), version=2, earlier=earlier)
    old = build(first, tmp_path / "old.xlsx", set={"fund.gas": 30, "fund.fee": 1}).output
    new = build(second, tmp_path / "new.xlsx", set={"fund.fuel": 35, "fund.fee": 1}).output
    result = diff(old, new, template=second)
    assert by_key(result.bridges[0]) == {"fund.fuel": 5}
    news = [(each.kind, each.key) for each in result.changes if each.kind != "result" and not each.routine]
    assert news == [("structure", None), ("input", "fund.fuel")]
    assert by_key(diff(new, old, template=second).bridges[0]) == {"fund.gas": -5}


def test_a_later_version_may_add_a_subtotal_and_round(tmp_path):
    old = ["=costs.gas.total + costs.coal.total + costs.fee.total"], {"gas": 30, "coal": 20, "fee": 1}
    summary = [Line("fuel", "Fuel", "=costs.gas.total + costs.coal.total"), "=ROUND(fuel + costs.fee.total, 0)"]
    steps = fuel_bridge(tmp_path, old, (summary, {"gas": 33, "coal": 19, "fee": 1.2}))
    assert steps == pytest.approx({"Gas": 6, "Coal": -2, "Fee": 0.4, "Rounding": -0.4})


def test_a_changed_multiplier_is_not_blamed_on_the_lines(tmp_path):
    old = ["=2 * (costs.gas.total + costs.coal.total)"], {"gas": 30, "coal": 20}
    new = ["=3 * (costs.gas.total + costs.coal.total)"], {"gas": 35, "coal": 20}
    assert fuel_bridge(tmp_path, old, new) == pytest.approx({"Gas": 25, "Change in the formula of Result": 105})


def test_a_formula_that_cannot_be_followed_is_bridged_by_cause(tmp_path):
    old, new = ((["=MAX(costs.gas[:])"], {"gas": amount}) for amount in (30, 35))
    assert fuel_bridge(tmp_path, old, new) == pytest.approx({"Gas": 5})
