"""Orders that change the lag or the return. All the orders here are illustrative."""

import pytest

import workbook_engine as wbe
from tests.support.editing import Editor, alarms, example
from tests.support.filings import filing_results, results
from tests.support.next_year import like_last_year
from workbook_engine.subject.opening import open_subject

FILED = filing_results("tcam-2013")
APRIL_1_2013, JULY_1_2013 = 41365, 41456


def monthly_returns(figures):
    return {key[-7:]: value for key, value in figures.items() if "working_capital_return.20" in key}


def typed(inputs):
    editor = Editor()
    for key, value in inputs.items():
        editor.put(key, value)
    return editor


def test_an_order_typed_into_the_workbook_leaves_the_past_as_filed():
    editor = typed({"order_1.effective": JULY_1_2013, "order_1.lag_days": 30})
    assert alarms(editor.check()) == []
    now = {key: editor.book.value(editor.at(key)) for key in FILED}
    assert now["summary.prior_balance"] == pytest.approx(FILED["summary.prior_balance"])
    assert now["summary.working_capital_return"] == pytest.approx(FILED["summary.working_capital_return"] * 30 / 45)


def test_the_printed_workpaper_discloses_an_order_that_is_typed_below_it():
    def note(editor):
        return editor.book.value(editor.at("working_capital.footnote_1"))

    editor = typed({"order_2.effective": JULY_1_2013, "order_2.lag_days": 30})
    assert alarms(editor.check()) == []
    assert note(editor).endswith("A later order is effective 07/01/2013.") and "later" not in note(Editor())


def test_a_footnote_gives_its_own_page_s_terms_and_claims_no_gross_up():
    changes = {"order_1.effective": APRIL_1_2013, "order_1.lag_days": 30, "working_capital.allowed_return": 0.09}
    notes = {key: each.value for key, each in wbe.values(example().path, "*.footnote_1", set=changes).items()}
    before, during, after = (notes[f"{page}.footnote_1"] for page in ("recon_2012h2", "recon_2013h1", "forecast"))
    assert "45 / 365 days \N{MULTIPLICATION SIGN} 10.9656%" in before and "later order" not in before
    assert "45 / 365 days" in during and "later order" in during
    assert "30 / 365 days" in after and "later order" not in after
    assert "9.000%" not in before + during + after


GROSS_UP = {"working_capital.equity_return": 0.05067, "working_capital.tax_rate": 0.40525}
ORDER = {"order_1.effective": JULY_1_2013, "order_1.lag_days": 30}


@pytest.mark.parametrize(
    ("inputs", "proof"),
    [
        (GROSS_UP, None),  # 7.513% + 5.067% x 0.40525 / 0.59475 = 10.9656%
        (GROSS_UP | {"working_capital.allowed_return": 0.09}, "gross_up"),
        ({"working_capital.allowed_return": 0.12}, "above_allowed"),
        ({"order_1.lag_days": 30}, "dated"),
        ({"order_2.effective": JULY_1_2013}, "dated"),
        (ORDER | {"order_1.allowed_return": 0.07}, "both_returns"),
        (ORDER | {"order_2.effective": APRIL_1_2013, "order_2.lag_days": 20}, "sequence"),
        (ORDER | {"order_1.effective": JULY_1_2013 - 3650}, "within"),
    ],
)
def test_terms_that_do_not_agree_fail_a_proof(inputs, proof):
    subject = example()
    now = subject.calculation.what_if({subject.locate(key): float(value) for key, value in inputs.items()})
    failed = [each.key for each in subject.built.plan.proofs if now.value(subject.locate(each.key)) != "OK"]
    assert failed == ([f"proof.working_capital_{proof}.result"] if proof else [])


def test_no_later_filing_restates_a_month(tmp_path):
    orders = {"order_a.effective": "2013-04-01", "order_a.lag_days": 30}
    orders |= {"order_b.effective": "2014-03-01", "order_b.return_rate": 0.1, "order_b.allowed_return": 0.07}
    book = wbe.build("tcam", tmp_path / "2013.xlsx", example="2013", set=orders).output
    for year in (2014, 2015):
        old = open_subject(book)
        rolled = wbe.roll(book, tmp_path / f"empty-{year}.xlsx")
        new = like_last_year(old, rolled.to_fill)
        book = wbe.build("tcam", tmp_path / f"{year}.xlsx", inputs=rolled.output, set=new).output
        figures = results(book)
        for month, earned in monthly_returns(figures).items():
            page = "forecast" if month >= f"{year}-07" else f"recon_{month[:4]}h{1 + (month[5:] > '06')}"
            spent = figures[f"{page}.operating_costs.{month}"] - figures[f"{page}.revenue_credits.{month}"] - earned
            spent -= figures.get(f"{page}.prior_balance.{month}", 0)
            lag, rate = 45 if month < "2013-04" else 30, 0.109656 if month < "2014-03" else 0.1
            assert earned == pytest.approx(spent * lag / 365 * rate), month
        # What is compared is the forecast of the filing before, not the one before that.
        assert figures["variance.rns.forecast"] == old.calculation.value(old.locate("summary.rns"))
        assert figures["cover.master_check"] == "OK"
    assert figures["working_capital.lag_days"] == 30 and "order_a.effective" not in figures
