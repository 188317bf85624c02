"""The Rate B price billed, the effective dates, the proof of revenue and whole bills."""

import pytest

import workbook_engine as wbe
from tests.support.editing import Editor, alarms, example
from tests.support.filings import results
from tests.templates.rate_design.proofs import failed_proofs


def test_one_rate_b_price_is_billed():
    figures = results(example("rate-design", "2016").path)
    assert figures["rate_b.billed_rate"] == figures["rates.b_demand.proposed"] == 1.53
    assert figures["rate_b.gv.billed_revenue"] == pytest.approx(45_945 * 1.53)


def test_the_headings_name_the_dates_of_the_filing_and_a_retyped_one_is_an_error():
    editor = Editor(example("rate-design", "2016"))
    current, proposed = (editor.at(f"rates.r_energy.{column}")._replace(row=6) for column in ("current", "proposed"))
    assert editor.book.value(current) == "Current Rates\nEffective\n07/01/2015"
    assert editor.book.value(proposed) == "Proposed Rates\nEffective\n07/01/2016"
    assert [kind for kind, _ in alarms(editor.put(proposed, "Proposed Rates, 08/01/2016").check())] == [
        "mislabelled_line"
    ]


@pytest.mark.parametrize(
    ("typed", "proofs"),
    [
        ({}, set()),
        ({"determinants_lg.lg_demand.quantity": 2_700_000}, {"class_proof_lg_current", "class_proof_lg_proposed"}),
        ({"rates.r_energy.proposed": 0.024}, {"class_proof_residential_proposed"}),
        ({"allocation.gv_b_incremental.current": 40}, {"class_proof_b_total_current", "class_proof_b_total_proposed"}),
        ({"effective.proposed": 42186}, {"rates_dates", "rates_start"}),  # July 1, 2015
    ],
)
def test_what_the_new_proofs_catch(typed, proofs):
    assert failed_proofs(example("rate-design", "illustrative").path, typed) == proofs


def test_determinants_for_one_class_with_special_pricing_and_then_a_roll(tmp_path):
    given = {"determinants_lg.lg_demand.quantity": 2_746_875, "whole_bills.lg_hours": 500}  # $9,669,000 at $3.52
    given |= {"other_charges.lg.customer": 600, "other_charges.lg.energy": 0.1, "other_charges.lg.demand": 5}
    built = wbe.build("rate-design", tmp_path / "book.xlsx", example="2009", set=given)
    assert not built.findings and "residential, general, gv, outdoor_lighting" in built.notices[0]
    figures = results(built.output)
    proposed = 2_746_875 * 4.44 + 1_236_459 * 0.88 + 12_982_000 * 0.01195
    assert figures["class_proof.all_customers.proposed"] == pytest.approx(proposed)
    assert figures["whole_bills.lg_1.proposed"] == pytest.approx(600 + 1500 * (500 * 0.1 + 5 + 4.44))

    rolled = wbe.roll(built.output, tmp_path / "next.xlsx")
    assert set(given) - set(rolled.to_fill) == {"whole_bills.lg_hours"}
    dates = wbe.values(rolled.output, "effective.*")
    assert [each.shown for each in dates.values()] == ["08/01/2009", "08/01/2010"]


def test_determinants_for_a_price_that_the_tariff_lacks_are_refused(tmp_path):
    with pytest.raises(wbe.InputError, match=r"determinants_lg\.lg_kva\.quantity is not an input"):
        wbe.build("rate-design", tmp_path / "book.xlsx", example="2016", set={"determinants_lg.lg_kva.quantity": 1})
