"""The page that says how the filing proceeds where the tariff is silent."""

from model_templates.rdm.scope import Scope
from workbook_engine import Inputs, Note, Schedule


def readings(scope: Scope, inputs: Inputs) -> Schedule:
    billing = "is part of the prior period adjustment" if inputs.flag("billing_true_up") else "is not reconciled"
    base = (
        "target distribution revenue"
        if inputs.option("cap_base") == "distribution"
        else "all retail revenue of the year reconciled, both delivery and supply"
    )
    credits = (
        "It limits credits as well as surcharges, and a deferred credit bears the same carrying charge."
        if inputs.flag("two_sided_cap")
        else "It limits a surcharge, but not a credit."
    )
    return Schedule(
        "readings",
        "Basis of the Calculation",
        sheet="10 Basis",
        lines=[Note("Where the tariff prescribes no method, the Company has proceeded as follows.")],
        notes=[
            f"Rate year. This filing reconciles {scope.year}, and sets the factors for {scope.next_year}. The year's "
            "revenue is compared as a whole with the target, which is not escalated.",
            "Actual revenue. This is billed base distribution revenue, and excludes what the RDM factors and the "
            "Residential Assistance Adjustment Clause collect. Months not yet billed are estimated, and are trued up "
            "in the next filing.",
            f"Collections. Any difference between an adjustment and what its factors collect {billing}.",
            f"Cap. The cap is measured on {base}. It applies to the Company's whole adjustment, including the prior "
            f"period adjustment, before allocation. {credits}",
            "Carrying charges. A deferral bears simple interest, monthly at the prime rate, for the year in which it "
            "would otherwise have been billed. If it is deferred again, that interest is added to it. No other amount "
            "bears interest.",
            "Allocation. The adjustment is allocated in dollars, and each group's share is divided by its forecast "
            "kWh. A rate class with no allocator is included in target and actual revenue, but is billed no factor.",
            "Rounding. The year's carrying charge is rounded to the cent, and each factor to five decimal places.",
            "Annual report. Its figures are by type of customer, and are not derived from those of the rate classes.",
            "Notice. The increase or decrease is measured from the adjustment and the factors now in force.",
        ],
    )
