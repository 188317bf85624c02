"""Three years of an invented utility, typed into the workbook as an analyst would, against a calculation made here."""

import random
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

import openpyxl
import pytest

import workbook_engine as wbe
from tests.support.filings import assert_live_and_equal, results

TARGETS = {"home": 9_000_000, "shop": 4_000_000, "farm": 1_000_000}
ALLOCATORS = {"home": Decimal("0.625"), "shop_farm": Decimal("0.375")}
GROUP_OF = {"home": "home", "shop": "shop_farm", "farm": "shop_farm", "mill": "shop_farm"}
CAP_RATE, BILL_KWH = Decimal("0.02"), {"home": 675, "mill": 41_500}
# Revenue as a share of target: far short, then far over, then enough short to absorb the deferred credit.
LEVELS = {2031: 0.9, 2032: 1.2, 2033: 0.88}


def rounded(amount, places):
    return amount.quantize(Decimal(10) ** -places, ROUND_HALF_UP)


def months_of(year):
    return [f"{year + (month < 7)}-{month:02}" for month in (*range(7, 13), *range(1, 7))]


def typed_in(year, targets, estimated_before):
    draw = random.Random(year).uniform
    typed = {"cap.total_revenues": round(draw(38e6, 42e6))}
    for name, target in targets.items():
        typed |= {f"revenue.{name}.{m}": round(target / 12 * LEVELS[year] * draw(0.95, 1.05)) for m in months_of(year)}
        typed |= {f"prior_final.{name}.{m}": round(target / 12 * draw(0.9, 1.1)) for m in estimated_before}
    typed |= {f"deferral.prime_rate.{month}": round(draw(0.06, 0.08), 4) for month in months_of(year)}
    typed |= {f"forecast_kwh.{group}": round(draw(1.5e8, 2.5e8)) for group in ALLOCATORS}
    for rate in BILL_KWH.keys() & targets.keys():
        typed |= {f"other_charges.{rate}.customer": 11.5, f"other_charges.{rate}.energy": year / 16_000}
    return typed


def worked(typed, targets, last):
    """`last` holds the previous year's inputs and results."""
    given = {key: Decimal(str(value)) for key, value in typed.items()}

    def total(start):
        return sum(value for key, value in given.items() if key.startswith(start))

    finals = [key for key in given if key.startswith("prior_final")]
    true_up = sum(last.get(key.replace("prior_final", "revenue"), 0) - given[key] for key in finals)
    deferral = last.get("adjustment.deferred", Decimal(0))
    carrying = rounded(deferral * total("deferral.prime_rate") / 12, 2)
    requested = sum(targets.values()) - total("revenue.") + true_up + deferral + carrying
    cap = CAP_RATE * given["cap.total_revenues"]
    allowed = max(-cap, min(cap, requested))
    found = {"adjustment.allowed": allowed, "adjustment.deferred": requested - allowed}
    found["notice.change"] = allowed - last.get("adjustment.allowed", 0)
    for group, share in ALLOCATORS.items():
        found[f"factor.{group}"] = rounded(allowed * share / given[f"forecast_kwh.{group}"], 5)
    for rate in targets:
        old, new = last.get(f"factor.{GROUP_OF[rate]}", Decimal(0)), found[f"factor.{GROUP_OF[rate]}"]
        found |= {f"rates.{rate}.in_force": old, f"rates.{rate}.proposed": new, f"rates.{rate}.change": new - old}
        if kwh := BILL_KWH.get(rate):
            other = rounded(given[f"other_charges.{rate}.customer"] + kwh * given[f"other_charges.{rate}.energy"], 2)
            before, after = other + rounded(kwh * old, 2), other + rounded(kwh * new, 2)
            found |= {f"bills.{rate}_1.current": before, f"bills.{rate}_1.change_pct": after / before - 1}
    return given, found


def type_into(path, typed):
    book, figures = openpyxl.load_workbook(path), wbe.values(path)
    for key, value in typed.items():
        book[figures[key].sheet][figures[key].cell] = value
    book.save(path)


@pytest.fixture(scope="module")
def years(tmp_path_factory):
    """By year, the workbook and what it should give. The second marks a month as actual, and the third adds a class."""
    folder, targets = tmp_path_factory.mktemp("rdm"), dict(TARGETS)
    typed = typed_in(2031, targets, [])
    standing = {f"target_revenue.{name}": target for name, target in targets.items()}
    standing |= {f"allocator.{group}": float(share) for group, share in ALLOCATORS.items()}
    standing |= dict.fromkeys(["deferral.opening", "in_force.amount", "in_force.home", "in_force.shop_farm"], 0)
    standing |= {"cap.rate": 0.02, "bills.home_1.kwh": 675, "option.two_sided_cap": "yes", "option.estimated_months": 3}
    first = wbe.build("rdm", folder / "2031.xlsx", set=typed | standing).output
    given, found = worked(typed, targets, {})
    done = {2031: (first, found)}

    second, typed = wbe.roll(first, folder / "2032.xlsx").output, typed_in(2032, targets, months_of(2031)[-3:])
    type_into(second, typed | {"actuals.through": date(2033, 4, 30)})
    given, found = worked(typed, targets, given | found)
    done[2032] = second, found

    rolled = wbe.roll(second, folder / "rolled.xlsx").output
    third = wbe.build(
        "rdm",
        folder / "2033.xlsx",
        inputs=rolled,
        add={"mill": "Rate M"},
        like="shop",
        set={"bills.mill_1.kwh": 41_500},
    ).output
    targets["mill"], estimated = 500_000, months_of(2032)[-2:]
    typed = typed_in(2033, targets, estimated) | {f"prior_final.mill.{month}": 0 for month in estimated}
    new_class = {f"prior_estimate.mill.{month}": 0 for month in estimated}
    type_into(third, typed | new_class | {"target_revenue.mill": 500_000, "group.mill": "shop farm "})
    done[2033] = third, worked(typed, targets, given | found)[1]
    return done


def as_floats(found):
    return {key: float(value) for key, value in found.items()}


def test_the_cap_binds_one_way_then_the_other_then_not_at_all(years):
    deferred = [found["adjustment.deferred"] for _, found in years.values()]
    assert deferred[0] > 0 > deferred[1] and deferred[2] == 0
    for book, found in years.values():
        figures = results(book)
        assert {key: figures[key] for key in found} == pytest.approx(as_floats(found))


def test_libreoffice_gives_the_same_figures_and_notice(years, libreoffice):
    typed = [years[2032], years[2033]]
    # Typing left these with no stored results, so LibreOffice's are its own.
    for (book, found), saved in zip(typed, libreoffice.convert_all([book for book, _ in typed], "xlsx"), strict=True):
        assert_live_and_equal(book, as_floats(found), stored_in=saved)
        notice = wbe.values(book, "notice.text")["notice.text"]
        assert openpyxl.load_workbook(saved, data_only=True)[notice.sheet][notice.cell].value == notice.value


def test_the_notice_names_the_year_billed_the_amount_and_what_is_deferred(years):
    book, found = years[2032]
    notice = results(book)["notice.text"]
    assert "rate year July 2033 to June 2034, which reconciles the revenue of July 2032 to June 2033" in notice
    assert f"a credit of ${-found['adjustment.allowed']:,.2f}" in notice
    assert f"a decrease of ${-found['notice.change']:,.2f}" in notice
    assert f"A further credit of ${-found['adjustment.deferred']:,.2f} exceeds the cap" in notice
    assert notice.endswith("on and after July 1, 2033.")
    assert "exceeds the cap" not in results(years[2033][0])["notice.text"]


@pytest.mark.parametrize(
    ("typed", "factor", "result"), [("Shops", "To be supplied", "Warning"), ("none", "None", "OK")]
)
def test_an_added_class_is_billed_no_factor_only_if_the_analyst_says_so(years, typed, factor, result):
    figures = wbe.values(years[2033][0], set={"group.mill": typed})
    assert figures["rates.mill.proposed"].value == factor
    assert figures["proof.rates_group_mill.result"].value == result
