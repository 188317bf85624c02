"""Version 1, which joined version 1 of each half."""

from collections.abc import Callable

from model_templates.rate_design import earlier as rate_design
from model_templates.tcam import earlier as tcam
from model_templates.tcam.calendar import span
from model_templates.tcam_filing.link import read_cost_years
from workbook_engine import Earlier, Inputs, Model, amended


def version_1(declare: Callable[[Inputs], Model]) -> Earlier:
    def declare_1(inputs: Inputs) -> Model:
        model = rate_design.as_version_1(tcam.as_version_1(declare(inputs), inputs), inputs)
        for year in read_cost_years(inputs):
            totals = f"The totals for {span(year.months)}"
            text = f"{totals} are typed on Attachment 2, and do not follow the cost pages."
            model = amended(model, f"carried:{totals}*", text=text)
        return model

    return Earlier(declare_1, corrected=f"{tcam.CORRECTED} {rate_design.CORRECTED}")
