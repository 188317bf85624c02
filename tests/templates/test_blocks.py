import pytest

import workbook_engine as wbe
from model_templates.blocks import Charge, proof_of_revenue
from model_templates.earlier_blocks import with_rounding_columns

CHARGES = [Charge("month", "Customer", "5.25", "1200", 2), Charge("kwh", "Energy", "0.0312", "900000", 4)]
REVENUE, MOST_ROUNDING = 6300 + 28_080, 6 + 45


def model(**arguments):
    block = proof_of_revenue("sales", CHARGES, "target", **arguments)
    return wbe.Model(
        [wbe.Schedule("rates", "Rates", [wbe.Input("target", "Target"), block.table], proofs=block.proofs)]
    )


@pytest.mark.parametrize("as_exhibit", [False, True])
@pytest.mark.parametrize(("gap", "ok"), [(MOST_ROUNDING, True), (MOST_ROUNDING + 0.01, False)])
def test_revenue_may_miss_by_half_of_each_price_s_last_digit(tmp_path, as_exhibit, gap, ok):
    template = wbe.Template("rates", lambda inputs: model(as_exhibit=as_exhibit))
    built = wbe.build(template, tmp_path / "book.xlsx", set={"rates.target": REVENUE + gap})
    figures = wbe.values(built.output, template=template)
    assert built.ok is ok
    assert figures["rates.sales_residual.revenue"].value == pytest.approx(-gap)
    assert ("rates.sales_total.rounding" in figures) is not as_exhibit


def test_version_1_gets_back_the_table_that_it_had():
    assert with_rounding_columns(model(as_exhibit=True, format=wbe.number())) == model()
