"""Meters, certificates, gaps and billing cycles, from forms to figures that are worked by hand."""

import json
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction as F

import pytest
from django.urls import reverse

from common.errors import Refused
from monitoring import lifecycle
from monitoring.metering.readings import NewReading
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.monitoring.outcomes import CM, assert_reductions, daily, outcome_of
from tests.pages import client_of, send, text_of

PER_MWH = CM * F("1.04")
SOLAR = F("0.704675")
POINT = "132 kV substation"
GATE = "send-for-technical-review"


def week(steps, first, *project_mwh):
    period = steps.open(first, first + timedelta(days=len(project_mwh) - 1))
    steps.answer(period, "Dye house", period_scenario="A", tdl="4", tdl_year=2024)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.type_readings("Old motors", [NewReading("import", period.start, period.end, Decimal(100))])
    steps.type_readings("New motors", daily(first, *project_mwh))
    return period


def fill_with_highest(steps, period):
    steps.answer(period, "New motors", mwh_gap_method="highest_daily", mwh_rated_mw="1")


def test_a_late_calibration_scales_its_months_and_shows_what_that_cost(pumps):
    tests = (date(2024, 5, 15), "0.1"), (date(2025, 6, 1), "-0.4")
    pumps.add_meter("New motors", "M1", *tests, interval_months="12", **{"from": date(2024, 5, 15)})
    outcome = outcome_of(pumps, projects.pumps_period(pumps))
    assert_reductions(outcome, (900 - 200 - 400 * F("1.004")) * PER_MWH)
    assert {"calibration_delayed", "meter_out_of_class"} <= {check["code"] for check in outcome.checks}
    assert "differs_from_registration" not in {check["code"] for check in outcome.checks}
    (cost,) = outcome.vintages.get().caution
    assert abs(F(cost["tco2"]) - F("1.6") * PER_MWH) < F("0.000001")


def test_no_reason_lifts_an_overdue_calibration_while_the_meter_can_be_tested(pumps):
    since_2024 = {"from": date(2024, 1, 1), "interval_months": "12"}
    pumps.add_meter(
        "New motors", "M1", (date(2024, 1, 1), "0"), to=date(2025, 5, 10), testable="yes", **since_2024
    )
    pumps.add_meter("New motors", "M2", **{"from": date(2025, 5, 11)})
    period = projects.pumps_period(pumps)
    assert_reductions(outcome_of(pumps, period), (900 - 400 * F("1.002") - 200) * PER_MWH)
    pumps.start_review(period)
    pumps.approve_rest(period)
    with pytest.raises(Refused, match="M1 is overdue for calibration"):
        pumps.send_for_technical_review(period, ("It is only a little late.",))

    pumps.move(pumps.acva["verifier"], period, "return", "Have it tested.")
    pumps.change("M1", testable=AnswerInput("no", note="It burnt out."))
    pumps.submit(period)
    pumps.approve_rest(period)
    assert lifecycle.obstacles(period, GATE) == []
    with pytest.raises(Refused, match="reason for each blocking check"):
        pumps.send_for_technical_review(period)


def test_the_daily_extreme_and_the_last_gap_carry_from_period_to_period(pumps):
    first = week(pumps, date(2025, 4, 1), 5, 9, 6)
    pumps.submit(first)
    second = week(pumps, date(2025, 4, 4), 5, None, 6)
    fill_with_highest(pumps, second)
    assert_reductions(outcome_of(pumps, second), (100 - 5 - 9 - 6) * PER_MWH)
    url = reverse("parameter", args=[second.id, f"2025-26.{pumps.item_id('New motors')}.mwh"])
    page = text_of(client_of(pumps.acva["verifier"]).get(url))
    assert "11.000 MWh 2 readings, before any adjustment Counts as 20.000 MWh" in page
    third = week(pumps, date(2025, 4, 7), 5, None, 6)
    fill_with_highest(pumps, third)
    assert_reductions(outcome_of(pumps, third), (100 - 5 - 24 - 6) * PER_MWH)


def test_an_opening_position_is_reviewed_and_feeds_the_first_period(parties):
    steps = projects.pumps(*parties)
    opening = {"periods": "2", "last_day": date(2025, 9, 30), "credits": "400", "deficit_tco2": "10.5"}
    steps.add("opening", "Earlier periods", **opening)
    steps.change("New motors", mwh_highest="11")
    steps.register()
    with pytest.raises(Refused, match="opening position runs to 30 Sep 2025"):
        steps.open(date(2025, 9, 30), date(2025, 10, 2))
    period = week(steps, date(2025, 10, 1), 5, None, 6)
    fill_with_highest(steps, period)
    outcome = outcome_of(steps, period)
    assert (period.number, outcome.credits) == (3, int((100 - 22) * PER_MWH - F("10.5")))
    assert "days_skipped" not in {check["code"] for check in outcome.checks}
    assert {"Deficit brought forward", "Credits issued so far"} <= {
        s.row["label"] for s in steps.review(period).standings
    }


def test_one_meter_less_another_and_a_baseline_from_production(parties):
    steps = projects.pumps(*parties)
    steps.change("Old motors", basis="production", unit_name="t of cloth", mwh_per_unit="1.25")
    steps.add("submeter", "Canteen", "New motors", sign="subtract")
    steps.register()
    period = steps.open(date(2025, 4, 1), date(2025, 5, 31))
    steps.answer(period, "Dye house", period_scenario="A", tdl="4", tdl_year=2024)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    steps.answer(period, "Old motors", units="840", max_units="800")
    steps.type_monthly(period, "New motors", "300", "310")
    steps.type_readings("Canteen", [NewReading("import", date(2025, 4, 1), date(2025, 4, 30), Decimal(10))])
    with pytest.raises(Refused, match="one of the answers offered"):
        steps.answer(period, "Canteen", mwh_gap_method="rated")
    steps.answer(period, "Canteen", mwh_gap_method="zero")
    assert_reductions(outcome_of(steps, period), (1000 - 600) * PER_MWH)


def test_a_bill_across_two_vintages_is_shared_out_once_by_its_profile(solar):
    period = solar.open(date(2026, 3, 22), date(2026, 4, 21))
    for direction, mwh in (("export", 1000), ("import", 31)):
        solar.type_readings(POINT, [NewReading(direction, period.start, period.end, Decimal(mwh))])
    solar.answer(period, "", grid_data=projects.CEA_YEAR)
    bill, client = (
        solar.item(POINT).readings.get(series="main", direction="export"),
        client_of(solar.preparer),
    )

    def url(vintage):
        return reverse("meter-particulars", args=[period.id, vintage, solar.item_id(POINT), "export"])

    assert "from 0 to 100" in text_of(send(client, url("2026-27"), **{f"inside-{bill.id}": "740"}))
    send(client, url("2026-27"), **{f"inside-{bill.id}": "74"})
    solar.add_bill(POINT, period.start, period.end, export="990")
    assert client.get(url("2025-26")).context["form"][f"inside-{bill.id}"].value() == "26"
    with pytest.raises(Refused, match="evidence of the daily series"):
        solar.submit(period)
    solar.answer(
        period, POINT, export_mwh=AnswerInput(attach=(solar.cite(paper("daily.pdf", "Daily series")),))
    )
    outcome = outcome_of(solar, period)
    supplied = [
        (s["export_mwh"], s["import_mwh"]) for v in outcome.vintages.all() for s in v.result["generation"]
    ]
    assert supplied == [("257.400000", "10.000000"), ("732.600000", "21.000000")]
    assert "submitted in period 1" in text_of(send(client, url("2026-27"), **{f"inside-{bill.id}": "99"}))


def test_each_vintage_takes_its_own_cea_year(pumps):
    period = projects.pumps_period(pumps, date(2026, 3, 1), date(2026, 4, 30))
    url = reverse("period-item", args=[period.id, "2025-26", pumps.item_id("")])
    send(client_of(pumps.preparer), url, grid_data="21.0/2023-24")
    assert_reductions(outcome_of(pumps, period), 100 * (F("0.756739") + CM) * F("1.04"))


def test_a_pooled_meter_needs_a_share_for_every_reading(solar):
    solar.change(POINT, pooled=AnswerInput("yes", note="The utility."), shared_by_third_party="yes")
    period = solar.open(date(2025, 4, 1), date(2025, 4, 30))
    solar.type_monthly(period, POINT, "9000", direction="export")
    solar.type_monthly(period, POINT, "90")
    solar.answer(period, "", grid_data=projects.CEA_YEAR)
    solar.detail_readings(POINT, "export", {"share": {"own": "1020", "all": "9180"}})
    with pytest.raises(Refused, match=r"Electricity imported \(your share"):
        solar.submit(period)
    solar.detail_readings(POINT, "import", {"share": {"own": "1", "all": "9"}})
    solar.type_monthly(period, POINT, "9900", direction="export")
    assert_reductions(outcome_of(solar, period), (1100 - 10) * SOLAR)


def test_an_estimated_export_needs_evidence_that_the_plant_ran(solar):
    period = solar.open(date(2025, 4, 1), date(2025, 4, 3))
    solar.type_readings(
        POINT, daily(period.start, 100, 90, 110, direction="export") + daily(period.start, 0, 0, 0)
    )
    solar.detail_readings(POINT, "export", {}, {"estimate": "solar_availability"})
    solar.answer(period, "", grid_data=projects.CEA_YEAR)
    running = AnswerInput("yes", note="The inverters logged output.")
    solar.answer(period, POINT, export_mwh_operating=running, export_mwh_small_users="no")
    with pytest.raises(Refused, match=r"(?i)evidence"):
        solar.submit(period)
    logged = AnswerInput("yes", note=running.note, attach=(solar.cite(paper("scada.pdf", "Log")),))
    solar.answer(period, POINT, export_mwh_operating=logged)
    outcome = outcome_of(solar, period)
    assert_reductions(outcome, 300 * SOLAR)
    export = json.loads(outcome.vintages.get().case)["generation"][0]["export_mwh"]
    assert export["readings"][1]["estimate"] == "solar_availability"


def test_however_periods_cut_a_bill_with_a_profile_its_pieces_make_one_whole(solar):
    first, last = date(2026, 3, 22), date(2026, 4, 21)
    for direction, mwh in (("export", 1000), ("import", 0)):
        solar.type_readings(POINT, [NewReading(direction, first, last, Decimal(mwh))])
    solar.detail_readings(POINT, "export", {"profile": {"day": "2026-04-01", "early_share": "0.6"}})
    series, pieces = AnswerInput(attach=(solar.cite(paper("daily.pdf", "Daily series")),)), []
    for days in ((first, date(2026, 3, 26)), (date(2026, 3, 27), date(2026, 4, 7)), (date(2026, 4, 8), last)):
        period = solar.open(*days)
        solar.answer(period, "", grid_data=projects.CEA_YEAR)
        solar.answer(period, POINT, export_mwh=series)
        pieces += [v.result["generation"][0]["export_mwh"] for v in outcome_of(solar, period).vintages.all()]
    assert pieces == ["300.000000", "300.000000", "133.333333", "266.666667"]


@pytest.mark.parametrize(
    ("mwh", "consumed"),
    [
        ((9, *[None] * 4, *[None] * 4, 5), 14 + 8 * 24),
        ((9, 1, *[None] * 3, *[None] * 4, 5), 15 + 7 * 9),
        ((9, 1, 1, 1, 1, None, None), 13 + 2 * 9),
    ],
    ids=["eight days", "seven days", "the whole of the new vintage"],
)
def test_a_gap_across_two_vintages_is_judged_by_its_whole_length(pumps, mwh, consumed):
    period = week(pumps, date(2026, 3, 27), *mwh)
    fill_with_highest(pumps, period)
    assert_reductions(outcome_of(pumps, period), (100 - consumed) * PER_MWH)


def test_no_reading_can_be_added_over_days_that_a_submitted_period_filled(pumps):
    period = week(pumps, date(2025, 4, 1), 5, None, None)
    fill_with_highest(pumps, period)
    pumps.submit(period)
    with pytest.raises(Refused, match="submitted in period 1"):
        pumps.type_readings(
            "New motors", [NewReading("import", date(2025, 4, 2), date(2025, 4, 30), Decimal(9))]
        )


def test_a_certificate_cannot_be_dated_in_the_future(pumps):
    with pytest.raises(Refused, match="still to come"):
        pumps.add_meter("New motors", "M1", (date(2199, 1, 1), "0"))


def test_blanking_an_optional_answer_needs_a_verdict_and_later_periods_leave_the_opening_out(parties):
    steps = projects.pumps(*parties)
    steps.add("opening", "Earlier", periods="1", last_day=date(2025, 9, 30), credits="0", deficit_tco2="0")
    steps.change("New motors", mwh_highest="11")
    steps.register()
    period = week(steps, date(2025, 10, 1), 5, 6)
    steps.submit(period)
    steps.start_review(period)
    steps.approve_rest(period)
    steps.move(steps.acva["verifier"], period, "return", "One more look.")
    steps.change("New motors", mwh_highest=None)
    steps.submit(period)
    (changed,) = steps.review(period).unsettled
    assert (changed.row["shown"], changed.row["registered"]) == ("None stated", "11 MWh")

    steps.submit(later := week(steps, date(2025, 10, 3), 5, 6))
    assert not any("so far" in standing.row["label"] for standing in steps.review(later).standings)
