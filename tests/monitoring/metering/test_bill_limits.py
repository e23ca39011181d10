"""Bills whose days differ from the meter's, or reach into another period. Figures are worked by hand."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from monitoring.metering.readings import NewReading
from monitoring.models import Series
from monitoring.periods.data_entry import change_dates, dates_token
from monitoring.snapshotting.cases import compute, reductions
from monitoring.trace import StoredTrace
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.papers import paper
from snapshots.fingerprints import of_parameter
from snapshots.values import row_key, without_whole_bills
from tests.monitoring.metering.test_bills import FIRST, POINT, supplied, told, url
from tests.monitoring.outcomes import daily, outcome_of
from tests.pages import client_of, send, text_of

END = date(2025, 4, 30)


def opened(steps, first=FIRST, last=END):
    period = steps.open(first, last)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    return period


def read(steps, export=(100,) * 30, imported=(1,) * 30, first=FIRST):
    steps.type_readings(POINT, daily(first, *export, direction="export") + daily(first, *imported))


def fill_export(steps, period):
    steps.answer(period, POINT, export_mwh_gap_method="lowest_daily")
    ran = AnswerInput("yes", note="It ran.", attach=(steps.cite(paper("log.pdf", "Log")),))
    steps.answer(period, POINT, export_mwh_operating=ran, export_mwh_small_users="no")


def states(period):
    (row,) = (row for row in DraftPeriod(period).snapshot["parameters"] if row["field"] == "export_mwh")
    return [comparison["state"] for comparison in row["value"]["comparisons"]]


def claims(period):
    return [row | {"value": without_whole_bills(row)} for row in DraftPeriod(period).snapshot["parameters"]]


def test_filled_gaps_are_held_to_the_bill_on_both_sides(solar):
    period = opened(solar)
    read(solar, [100] * 14 + [None] * 2 + [100] * 14, [1] * 14 + [None] + [1] * 15)
    fill_export(solar, period)
    solar.answer(period, POINT, import_mwh_gap_method="rated")
    solar.answer(period, POINT, import_mwh_rated_mw="1")
    solar.add_bill(POINT, FIRST, END, export="2800", **{"import": "600"})
    assert supplied(period) == (2800, 600)
    export, imported = told(period, "bill_not_compared")
    assert "at most 2,800.000 MWh counts" in export and "at least 600.000 MWh counts" in imported
    trace = StoredTrace(outcome_of(solar, period).vintages.get(), period.latest_submission.snapshot)
    key = row_key("2025-26", solar.item_id(POINT), "export_mwh")
    assert (trace.counted(key)["value"], trace.fills(key)) == ("2800.000000", ["200.000000"])


def test_a_bill_that_ends_after_the_last_reading_is_shared_by_days(solar):
    period = opened(solar)
    read(solar)
    solar.add_bill(POINT, FIRST, date(2025, 5, 1), export="2790", **{"import": "620"})
    assert supplied(period) == (2700, 600)


def test_a_bill_a_day_short_of_its_reading_still_counts(solar):
    period = opened(solar)
    solar.type_monthly(period, POINT, "3000", direction="export")
    solar.type_monthly(period, POINT, "30")
    solar.add_bill(POINT, FIRST, date(2025, 4, 29), export="2000", **{"import": "600"})
    assert supplied(period) == (2100, 601)


def test_a_joint_reading_of_a_pooled_meter_limits_the_owners_share(solar):
    solar.change(POINT, pooled=projects.AnswerInput("yes", note="By the utility."))
    period = opened(solar, last=FIRST)
    read(solar, [1000], [0])
    for direction in ("export", "import"):
        solar.detail_readings(POINT, direction, {"share": {"own": "1", "all": "4"}})
    solar.add_bill(POINT, FIRST, date(2025, 4, 2), series=Series.JOINT, export="1600")
    assert supplied(period)[0] == 200


@pytest.mark.parametrize(("export", "counted", "left_over"), [("2100", 100, False), ("1900", 0, True)])
def test_the_open_period_takes_what_a_late_bill_leaves(solar, export, counted, left_over):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar)
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    solar.add_bill(POINT, FIRST, END, export=export, **{"import": "600"})
    assert supplied(second) == (counted, 580)
    message = told(second, "bill_differs")[0]
    assert "period 1 counted 2,000.000 MWh of it" in message
    assert ("100.000 MWh counted above the bill, so period 1 must be corrected" in message) == left_over


def test_the_case_carries_the_whole_bill_and_its_trace_says_whose_readings_share_it(solar):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar)
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    solar.add_bill(POINT, FIRST, END, export="2100")
    export = DraftPeriod(second).computed[0].case["generation"][0]["export_mwh"]
    assert export["invoices"] == [{"from": "2025-04-01", "to": "2025-04-30", "mwh": "2100"}]
    assert "bills" not in export and not any("invoiced_mwh" in each for each in export["readings"])
    assert len(export["adjacent_readings"]) == len(export["submitted"][0]["readings"]) == 20
    trace = StoredTrace(outcome_of(solar, second).vintages.get(), second.latest_submission.snapshot)
    assert trace.counted(row_key("2025-26", solar.item_id(POINT), "export_mwh"))["value"] == "100.000000"
    origins = {step["origin_name"] for step in trace.steps.values()}
    assert origins >= {"A reading outside this vintage", "Another period, as submitted"}


def test_a_snapshot_from_before_whole_bills_gives_the_same_tonnes_and_fingerprints(solar):
    period = opened(solar)
    read(solar, [101, 103, *[107] * 28])
    solar.detail_readings(POINT, "export", {"invoiced_mwh": "7"}, *[{}] * 29)
    solar.add_bill(POINT, FIRST, date(2025, 4, 7), export="700", **{"import": "8"})
    solar.add_bill(POINT, date(2025, 4, 8), date(2025, 5, 3), export="2000")
    draft = DraftPeriod(period)
    earlier = draft.snapshot | {"parameters": claims(period)}
    assert reductions(compute(earlier, [], {})) == reductions(draft.computed)
    for old, new in zip(earlier["parameters"], draft.snapshot["parameters"], strict=True):
        assert of_parameter(old, [], "") == of_parameter(new, [], "")


def test_returning_a_period_changes_nothing_until_it_is_resubmitted_with_the_bill(solar):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar)
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    solar.add_bill(POINT, FIRST, END, export="2100")
    solar.start_review(first)
    solar.move(solar.acva["verifier"], first, "return", "Add the invoice.")
    assert (supplied(first)[0], supplied(second)[0]) == (1400, 100)
    solar.submit(first)
    assert supplied(second)[0] == 700


def test_redating_a_returned_period_changes_nothing_until_it_is_resubmitted(solar):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar)
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    solar.start_review(first)
    solar.move(solar.acva["verifier"], first, "return", "Check the dates.")
    solar.add_bill(POINT, FIRST, END, export="3000", **{"import": "600"})
    change_dates(solar.preparer, first.id, seen=dates_token(first), start=date(2025, 4, 15), end=first.end)
    assert supplied(second) == (1000, 580)


def test_a_snapshot_holds_no_later_draft_that_its_figures_do_not_rest_on(solar):
    """Each reading overlaps two bills, so all are compared together."""
    period = opened(solar)
    months = [(FIRST, END), (date(2025, 5, 1), date(2025, 5, 31)), (date(2025, 6, 1), date(2025, 6, 30))]
    solar.type_readings(POINT, [NewReading("export", *days, Decimal(100 * days[1].day)) for days in months])
    solar.type_monthly(period, POINT, "30")
    solar.detail_readings(POINT, "export", {}, {"invoiced_mwh": "2999"})
    solar.add_bill(POINT, date(2025, 4, 16), date(2025, 5, 15), export="2700")
    solar.add_bill(POINT, date(2025, 5, 16), date(2025, 6, 15), export="2800")
    (row,) = (row for row in DraftPeriod(period).snapshot["parameters"] if row["field"] == "export_mwh")
    assert row["value"]["whole_bills"] == {
        "invoices": [{"from": "2025-04-16", "to": "2025-05-15", "mwh": "2700"}],
        "adjacent_readings": [{"from": "2025-05-01", "to": "2025-05-31", "mwh": "3100"}],
    }
    assert supplied(period)[0] == 1500 + 1350


@pytest.mark.parametrize("missing", [100, None])
def test_submitting_a_period_with_its_bill_leaves_the_next_as_it_was(solar, missing):
    first, second = opened(solar, last=date(2025, 4, 20)), opened(solar, date(2025, 4, 21))
    read(solar, [107, missing, *[100] * 28])
    if missing is None:
        fill_export(solar, first)
    solar.add_bill(POINT, FIRST, END, export="2100", **{"import": "601"})
    before = claims(second), supplied(second)
    solar.submit(first)
    assert (claims(second), supplied(second)) == before


def test_a_submitted_gap_fill_is_part_of_what_was_counted(solar):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar, [50, None, *[100] * 28])
    fill_export(solar, first)
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    solar.add_bill(POINT, FIRST, END, export="2100")
    assert supplied(second)[0] == 2100 - (50 + 50 + 1800)


def test_days_read_after_a_submission_cannot_lose_part_of_its_bill(solar):
    first = opened(solar, last=date(2025, 4, 20))
    read(solar, [100] * 20, [1] * 20)
    solar.add_bill(POINT, FIRST, END, **{"import": "600"})
    assert supplied(first)[1] == 400
    solar.submit(first)
    second = opened(solar, date(2025, 4, 21))
    read(solar, [100] * 10, [0] * 10, second.start)
    assert supplied(second)[1] == 200


@pytest.mark.parametrize("series", [Series.INVOICE, Series.JOINT])
def test_a_bill_used_as_a_reading_never_agrees_with_itself(solar, series):
    period, client = opened(solar), client_of(solar.preparer)
    solar.add_bill(POINT, FIRST, END, number="S1", export="3000")
    send(client, url(solar, period, "bills-use"))
    page = url(solar, period, "bill", solar.item(POINT).readings.get(series=Series.INVOICE).id)
    send(client, page, series=series, number="S1-A", first_day=FIRST, last_day=END, unit="MWh", export="3000")
    assert states(period) == ["copied"]


def test_an_invoice_is_still_a_check_on_a_joint_reading_that_is_used(solar):
    period = opened(solar)
    for series in (Series.INVOICE, Series.JOINT):
        solar.add_bill(POINT, FIRST, END, series=series, export="3000")
    send(client_of(solar.preparer), url(solar, period, "bills-use"))
    assert states(period) == ["agrees", "copied"]


def test_the_signatory_is_told_which_later_readings_go_with_a_bill(solar):
    period, signatory = opened(solar, last=date(2025, 4, 20)), client_of(solar.entity["signatory"])
    read(solar)
    assert "are sent too" not in text_of(signatory.get(url := reverse("period-submit", args=[period.id])))
    solar.add_bill(POINT, FIRST, date(2025, 4, 25), export="2100")
    assert "readings up to 25 Apr 2025 are sent too" in text_of(signatory.get(url))
