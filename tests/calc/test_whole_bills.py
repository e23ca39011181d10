"""Whole bills, which the engine shares among readings, vintages and periods. Figures are worked by hand."""

from datetime import date, timedelta
from fractions import Fraction as F
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calc import calculate
from calc.caution import costs
from calc.parsing.periods import Period
from calc.rules.metering.bills.preview import BillsPreview
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.bills.selecting import narrow_for_case, select_for_bills
from tests.calc.builders import cites_a_clause, faults, refused_at, rulings, shown
from tests.calc.metered import EXPORT, mwh, reading, series, used_as

APRIL = Period(date(2025, 4, 1), date(2025, 4, 30))
QUARTER = {"own": 1, "all": 4}
MARCH = reading("03-22", "03-31", 1000)
WHOLE = reading("04-01", "04-30", 3000)
HALVES = reading("04-01", "04-15", 1000), reading("04-16", "04-30", 2000)


def march_as_submitted(*readings, **more):
    vintage = {"period": 1, "from": "2025-03-22", "to": "2025-03-31", "readings": list(readings), **more}
    return {"submitted": [vintage], "first_period_start": "2025-01-01"}


def from_march(bill, **more):
    """The meter ran at 100 MWh a day, so three quarters of the bill are April's."""
    return series(WHOLE, invoices=[reading("03-22", "04-30", bill)], adjacent_readings=[MARCH], **more)


@pytest.mark.parametrize("kind", list(BillKind))
@pytest.mark.parametrize(
    ("use", "bill", "expected"),
    [("export", 2700, 2700), ("export", 3300, 3000), ("import", 2700, 3000), ("import", 3300, 3300)],
)
def test_the_more_conservative_of_a_bill_and_its_readings_counts(kind, use, bill, expected):
    assert mwh(use, series(*HALVES, **{kind.value: [reading("04-01", "04-30", bill)]})) == expected


def test_each_reading_takes_its_share_with_its_own_calibration():
    """The shares are 900 and 1,800, and only the second is read late."""
    meter = {"class": 1, "interval_months": 12, "calibrations": [{"date": "2024-04-16"}]}
    assert mwh("export", series(*HALVES, invoices=[reading("04-01", "04-30", 2700)], meter=meter)) == 2682


def test_bills_that_make_up_one_reading_count_together():
    bills = [reading("04-16", "04-30", 2000), reading("04-01", "04-15", 900)]
    assert mwh("export", series(WHOLE, invoices=bills)) == 2900


@pytest.mark.parametrize(("typed", "expected"), [(2500, 2500), (2950, 2800)])
def test_the_most_conservative_of_every_figure_for_a_reading_counts(typed, expected):
    bills = {"invoices": [WHOLE | {"mwh": 2900}], "joint_readings": [WHOLE | {"mwh": 2800}]}
    assert mwh("export", series(WHOLE | {"invoiced_mwh": typed}, **bills)) == expected


@pytest.mark.parametrize(
    ("kind", "bill", "expected"), [("invoices", 700, 700), ("joint_readings", 2400, 600)]
)
def test_an_invoice_is_for_the_owner_and_a_joint_reading_for_the_whole_meter(kind, bill, expected):
    assert mwh("export", series(WHOLE | {"share": QUARTER}, **{kind: [WHOLE | {"mwh": bill}]})) == expected


def test_a_joint_reading_of_unread_days_takes_the_share_of_the_nearest_reading():
    early, late = reading("04-01", "04-10", 0, share={"own": 1, "all": 2}), reading("04-11", "04-20", 0)
    gap = {"gap_method": "rated", "rated_mw": "0.1", "joint_readings": [reading("04-21", "04-30", 400)]}
    assert mwh("import", series(early, late | {"share": QUARTER}, **gap)) == 100


@pytest.mark.parametrize(("use", "bill", "expected"), [("export", 3600, 2700), ("import", 4400, 3300)])
def test_a_bill_across_the_edge_is_shared_as_the_meter_ran(use, bill, expected):
    assert mwh(use, from_march(bill)) == expected
    assert "bill_sharing" in rulings(used_as(use, from_march(bill)))


def test_an_unread_day_weighs_as_the_mean_of_the_others():
    assert mwh("export", series(WHOLE, invoices=[reading("04-01", "05-10", 3600)])) == 2700


def test_a_bill_is_shared_by_days_where_the_meter_read_nothing():
    assert mwh("import", series(WHOLE | {"mwh": 0}, invoices=[reading("04-01", "05-10", 40)])) == 30


@pytest.mark.parametrize(
    ("use", "bill", "expected"), [("export", 100, "96.774193548"), ("import", 4000, "3870.967741936")]
)
def test_a_limit_is_rounded_to_nine_places_against_the_reductions(use, bill, expected):
    assert mwh(use, series(WHOLE, invoices=[reading("04-01", "05-01", bill)])) == F(expected)


def test_a_profile_divides_the_reading_and_the_bill_alike():
    crossing = reading("03-22", "04-30", 4000, profile={"day": "2025-04-01", "early_share": "0.5"})
    quantity = series(crossing, apportion="profile")
    assert mwh("export", quantity) == 2000
    # The bill's ten days in May weigh 1,000, so April is two fifths of it.
    assert mwh("export", quantity | {"invoices": [reading("03-22", "05-10", 4000)]}) == 1600


@pytest.mark.parametrize(
    ("use", "bill", "submitted", "expected"),
    [
        ("export", 3600, march_as_submitted(MARCH), 2600),
        ("export", 900, march_as_submitted(MARCH), 0),
        ("export", 3600, march_as_submitted(MARCH | {"invoiced_mwh": 900}), 2700),
        ("export", 3600, march_as_submitted(MARCH | {"invoiced_mwh": 10}), 2700),  # nothing is won back
        ("export", 3600, march_as_submitted(MARCH, bills=[MARCH | {"mwh": 950}]), 2650),
        ("export", 3600, march_as_submitted(gaps=[MARCH | {"mwh": 920}]), 2680),
        ("export", 3600, march_as_submitted(), 2600),  # an unknown fill is ten usual days
        ("import", 4400, march_as_submitted(MARCH), 3400),
        ("import", 4400, march_as_submitted(MARCH | {"invoiced_mwh": 2000}), 3300),
        ("import", 4400, march_as_submitted(), 4400),
    ],
)
def test_what_a_submitted_period_counted_beyond_its_part_is_made_up(use, bill, submitted, expected):
    assert mwh(use, from_march(bill, **submitted)) == expected


@pytest.mark.parametrize(("start", "expected"), [("2025-03-12", 2625), ("2025-03-22", 2600)])
def test_only_days_that_some_period_can_count_make_up_the_excess(start, expected):
    """March counted 100 too many. Ten earlier days take a quarter of that, if a period has them."""
    earlier = {
        "invoices": [reading("03-12", "04-30", 4500)],
        "adjacent_readings": [reading("03-12", "03-21", 1000), MARCH],
    }
    quantity = series(WHOLE, **earlier, **march_as_submitted(MARCH)) | {"first_period_start": start}
    assert mwh("export", quantity) == expected


def test_no_submitted_period_loosens_a_limit():
    """The first period was redated after it was submitted, and its days outweigh the open ones."""
    quantity = series(
        WHOLE | {"mwh": 10},
        invoices=[reading("03-22", "05-01", 4100)],
        adjacent_readings=[MARCH, reading("05-02", "05-02")],
    )
    redated = march_as_submitted(MARCH) | {"first_period_start": "2025-04-01"}
    assert mwh("import", quantity | redated) >= mwh("import", quantity) > 10


@pytest.mark.parametrize("start", ["2025-03-22", "2025-03-25", "2025-04-01"])
@pytest.mark.parametrize(("use", "bill", "expected"), [("export", 3600, 2600), ("import", 4400, 3400)])
def test_submitted_days_before_the_first_period_are_made_up_like_any_other(start, use, bill, expected):
    redated = march_as_submitted(MARCH) | {"first_period_start": start}
    assert mwh(use, from_march(bill, **redated)) == expected


SUBMITTED = march_as_submitted(MARCH)
[VINTAGE] = SUBMITTED["submitted"]


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"invoices": [WHOLE, reading("04-30", "05-10")]}, "invoices[1]", "overlaps the one for 2025-04-01"),
        ({"joint_readings": [WHOLE | {"mwh": -1}]}, "joint_readings[0].mwh", "cannot be negative"),
        ({"joint_readings": [reading("05-01", "05-31")]}, "joint_readings[0]", "lies outside the period"),
        ({"adjacent_readings": [MARCH, reading("03-31", "03-31")]}, "adjacent_readings[1]", "overlaps"),
        ({"adjacent_readings": [reading("03-22", "04-01")]}, "adjacent_readings[0]", "days in the period"),
        ({"submitted": [VINTAGE | {"to": "2025-04-01"}]}, "submitted[0]", "overlap this period"),
        ({"submitted": [VINTAGE, VINTAGE]}, "submitted[1]", "belongs to one period"),
        ({"submitted": [VINTAGE | {"from": "2024-03-01"}]}, "submitted[0].to", "at most 366 days"),
        ({"submitted": [VINTAGE | {"period": "1.5"}]}, "submitted[0].period", "number of the submitted"),
        ({"submitted": [VINTAGE | {"gaps": [MARCH]}]}, "submitted[0].gaps[0]", "overlaps"),
        ({"submitted": [VINTAGE | {"bills": [WHOLE]}]}, "submitted[0].bills[0]", "runs outside"),
        ({"first_period_start": "2025-04-02"}, "first_period_start", "cannot start after"),
        (
            {"adjacent_readings": [MARCH | {"profile": {"day": "2025-03-22", "early_share": "0.5"}}]},
            "adjacent_readings[0].profile.day",
            "other than its first",
        ),
    ],
)
def test_bad_records_are_refused_at_their_place(changes, path, words):
    (fault,) = faults(used_as("export", from_march(3600, **SUBMITTED) | changes))
    assert fault.path == f"{EXPORT}.{path}" and words in fault.message
    assert cites_a_clause(fault.clause, "bm-t-003")


def test_a_faulty_bill_hides_no_other_fault():
    quantity = series(HALVES[0], invoices=[WHOLE | {"mwh": "many"}], submitted=[VINTAGE])
    paths = ["first_period_start", "gap_method", "invoices[0].mwh"]
    assert refused_at(used_as("export", quantity)) == [f"{EXPORT}.{path}" for path in paths]


def test_a_bill_beside_a_sum_of_meters_is_refused_and_not_ignored():
    assert refused_at(used_as("export", {"add": [1], "invoices": [WHOLE]})) == [f"{EXPORT}.invoices"]


def test_a_share_is_not_stated_beside_a_profile():
    profile = {"profile": {"day": "2025-04-01", "early_share": "0.5"}, "inside_share": "0.9"}
    quantity = series(reading("03-22", "04-30", **profile), apportion="profile")
    assert refused_at(used_as("export", quantity)) == [f"{EXPORT}.readings[0].inside_share"]


def test_the_trace_leads_from_the_whole_bill_and_the_submitted_readings():
    paths = {step["path"] for step in shown(used_as("export", from_march(3600, **SUBMITTED)))["trace"]}
    inputs = ("invoices[0]", "adjacent_readings[0]", "submitted[0].readings[0]")
    assert paths >= {f"{EXPORT}.{place}.mwh" for place in inputs}


def test_caution_prices_a_whole_bill():
    a_case = used_as("export", from_march(3600))
    without = calculate(used_as("export", series(WHOLE))).reductions_tco2
    (cost,) = costs(a_case, result := calculate(a_case))
    assert (cost["code"], F(cost["tco2"])) == ("meter_or_invoice", without - result.reductions_tco2)


def test_a_figure_that_the_engine_refuses_can_still_be_shown():
    quantity = series(WHOLE | {"mwh": "1" + "0" * 20}, invoices=[WHOLE])
    assert BillsPreview(quantity, APRIL, is_high_side=False).invoiced_mwh(WHOLE) == "3000"


def records(random, lengths):
    """From March into May, with some days left out."""
    day, found = date(2025, 3, 1), []
    while day < date(2025, 6, 1):
        last = day + timedelta(random.choice(lengths) - 1)
        if random.random() < 0.9:
            found.append({"from": str(day), "to": str(last), "mwh": f"{random.uniform(0, 999):.3f}"})
        day = last + timedelta(1)
    return found


@pytest.mark.parametrize("use", ["export", "import"])
@pytest.mark.parametrize("seed", range(25))
def test_the_figures_that_pages_show_count_as_the_whole_bills_do(use, seed):
    random = Random(seed)
    main = [each | {"share": QUARTER} for each in records(random, random.choice([[1], [1, 2, 7]]))]
    march = {"period": 1, "from": "2025-03-01", "to": "2025-03-31", "readings": main, "gaps": [], "bills": []}
    whole = select_for_bills(
        APRIL,
        main,
        {kind: records(random, [4, 14, 30]) for kind in BillKind},
        lambda billed: [march] if billed.start < APRIL.start else [],
    )
    quantity = series(
        *(each for each in main if each["to"] >= "2025-04-01" and each["from"] <= "2025-04-30"),
        **whole,
        first_period_start="2025-03-01",
        apportion="days",
        gap_method="rated" if use == "import" else "zero",
        rated_mw=1,
    )
    stored = BillsPreview(quantity, APRIL, is_high_side=use == "import")
    shared_out, counted = stored.as_plain_quantity(), mwh(use, quantity)
    assert "invoices" not in shared_out and mwh(use, shared_out) == counted
    narrowed = narrow_for_case(APRIL, quantity, (bill.comparison for bill in stored.bills))
    assert mwh(use, narrowed | {"readings": quantity["readings"]}) == counted


@settings(derandomize=True, max_examples=200)
@given(
    st.lists(st.decimals(0, 5000, places=4), min_size=1, max_size=30),
    st.decimals(0, 99_999, places=3),
)
def test_a_bills_shares_make_exactly_the_bill(days, bill):
    read = [reading(f"04-{day:02}", f"04-{day:02}", each) for day, each in enumerate(days, 1)]
    quantity = series(*read, invoices=[reading("04-01", f"04-{len(days):02}", bill)])
    [shared] = BillsPreview(quantity, APRIL, is_high_side=bill > sum(days)).bills
    shares = [share.value for share in shared.shares.values()]
    assert (sum(shares) == F(bill) and min(shares) >= 0) if bill != sum(days) else not shares
