from datetime import date, timedelta

import pytest
from django.apps import apps
from django.core.files.base import ContentFile
from django.db import DatabaseError, connection, transaction
from django.urls import reverse
from django.utils import timezone

from common.errors import Refused, Stale
from monitoring import lifecycle
from monitoring.metering.readings import NewReading
from monitoring.periods import data_entry
from monitoring.results import runs
from monitoring.workflow import submitting
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from reference import publishing
from satyapan.demo import projects
from satyapan.demo.papers import paper
from snapshots.storage import hash_of
from tests.importers.cea import made_up
from tests.monitoring.snapshots import on_the_data
from tests.pages import client_of, text_of
from verification.invoices import ticks
from verification.review import verdicts

FROZEN = (
    "audit.Entry",
    "evidence.Blob",
    "evidence.Evidence",
    "reference.CeaEdition",
    "reference.CeaPublication",
    "reference.CeaYear",
    "reference.SchemeSettings",
    "projects.Registration",
    "projects.Registration_evidence",
    "monitoring.Submission",
    "monitoring.Submission_evidence",
    "monitoring.Move",
    "monitoring.Run",
    "monitoring.Outcome",
    "monitoring.VintageResult",
    "verification.Verdict",
    "verification.Reply",
    "verification.InvoiceTick",
    "verification.Finding",
    "verification.Round",
    "verification.Round_documents",
    "verification.Disposal",
    "projects.Declaration",
    "verification.Signature",
    "registry.Acceptance",
    "registry.Issuance",
    "registry.Block",
)


def check_codes(period):
    return {check["code"]: check["severity"] for check in period.latest_submission.current_run.outcome.checks}


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        (date(2025, 6, 30), date(2025, 7, 31), "Period 1 runs to 30 Jun 2025"),
        (date(2025, 3, 1), date(2025, 3, 31), "inside the crediting period"),
        (date(2035, 3, 1), date(2035, 4, 1), "inside the crediting period"),
        (date(2025, 8, 2), date(2025, 8, 1), "not before the first"),
    ],
)
def test_periods_lie_in_order_inside_the_crediting_period(pumps, start, end, message):
    pumps.open(date(2025, 4, 1), date(2025, 6, 30))
    with pytest.raises(Refused, match=message):
        pumps.open(start, end)


def test_a_returned_period_still_holds_the_days_that_it_submitted(pumps, in_review):
    pumps.move(pumps.acva["verifier"], in_review, "return", "Shorten it.")
    seen = data_entry.dates_token(in_review)
    data_entry.change_dates(
        pumps.preparer, in_review.id, seen=seen, start=in_review.start, end=date(2025, 5, 31)
    )
    with pytest.raises(Refused, match="runs to 30 Jun 2025"):
        pumps.open(date(2025, 6, 1), date(2025, 6, 30))
    assert "1 Apr 2025 to 30 Jun 2025" in text_of(
        client_of(pumps.acva["verifier"]).get(in_review.get_absolute_url())
    )


def test_only_the_last_unsubmitted_period_can_be_discarded(pumps, in_review):
    second = pumps.open(date(2025, 7, 1), date(2025, 7, 31))
    data_entry.discard_period(pumps.preparer, second.id)
    with pytest.raises(Refused):
        data_entry.discard_period(pumps.preparer, in_review.id)
    assert pumps.open(date(2025, 7, 1), date(2025, 8, 31)).number == 2


def test_submission_lists_everything_in_its_way(parties):
    steps = projects.pumps(*parties)
    steps.open(date(2025, 4, 1), date(2025, 4, 30))
    today = timezone.localdate()
    period = steps.open(today - timedelta(days=1), today)
    obstacles = " ".join(lifecycle.obstacles(period, "submit"))
    for expected in (
        "not registered",
        "No verifier",
        "not over",
        "Submit period 1 first",
        "Old motors still needs",
    ):
        assert expected in obstacles


def test_a_missing_day_stops_the_submission_and_is_named(pumps):
    period = projects.pumps_period(pumps)
    shorter = [NewReading("import", date(2025, 6, 1), date(2025, 6, 29), 190)]
    pumps.type_readings("New motors", shorter)
    with pytest.raises(Refused, match="Project consumption: days with no reading"):
        pumps.submit(period)


def test_what_the_engine_would_refuse_cannot_be_submitted(pumps):
    period = projects.pumps_period(pumps)
    pumps.answer(period, "Dye house", tdl_year=2015)
    with pytest.raises(Refused, match="2020 to 2025"):
        pumps.submit(period)


def test_the_signatory_declares_only_what_was_shown(pumps):
    period = projects.pumps_period(pumps)
    seen = hash_of(DraftPeriod(period).snapshot)
    pumps.type_monthly(period, "Old motors", "900", "900", "900")
    with pytest.raises(Stale):
        submitting.submit_period(pumps.entity["signatory"], period.id, seen=seen)


def test_a_submitted_period_takes_no_change_and_no_second_submission(pumps, in_review):
    with pytest.raises(Refused, match="has been submitted"):
        pumps.answer(in_review, "Dye house", tdl="5")
    with pytest.raises(Refused, match="submitted in period 1"):
        pumps.type_monthly(in_review, "Old motors", "1", "1", "1")
    with pytest.raises(Refused, match="In review"):
        pumps.submit(in_review)


def test_others_read_the_snapshot_while_the_entity_edits(pumps, in_review):
    pumps.move(pumps.acva["verifier"], in_review, "return", "Check the losses.")
    pumps.answer(in_review, "Dye house", tdl=AnswerInput("4.321", note="Unsent words"))
    runs.preview(pumps.preparer, in_review.id)
    pumps.work()
    assert "4.321%" in text_of(client_of(pumps.preparer).get(reverse("period-preview", args=[in_review.id])))
    for reader in (pumps.acva["verifier"], pumps.registry["admin"]):
        for route in ("period", "parameters", "period-result", "api-periods-result"):
            page = text_of(client_of(reader).get(reverse(route, args=[in_review.id])))
            assert not any(word in page for word in ("4.321", "0.04321", "Unsent words", "Preview"))


def test_a_preview_is_computed_once_and_goes_stale_with_the_data(pumps):
    period = projects.pumps_period(pumps)
    client, url = client_of(pumps.preparer), reverse("period-preview", args=[period.id])
    assert "This page updates by itself" in text_of(client.post(url, follow=True))
    pumps.work()
    assert "Credits 219" in text_of(client.post(url, follow=True))
    assert period.runs.count() == 1
    pumps.answer(period, "Dye house", tdl="5")
    assert "changed since the last preview" in text_of(client.get(url))


def test_a_run_delivered_twice_stores_one_outcome(pumps, in_review):
    run = in_review.latest_submission.current_run
    runs.perform_run(run.id)
    assert apps.get_model("monitoring.Outcome").objects.get() == run.outcome


def test_checks_that_only_the_whole_period_can_show(pumps):
    period = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 7, 31))
    bare_total = [NewReading("import", period.start, period.end, 900)]
    pumps.type_readings("Old motors", bare_total)
    pumps.answer(period, "", grid_data="21.0/2022-23")
    pumps.submit(period)
    assert check_codes(period) == {
        "methodology_free_text": "blocking",
        "readings_not_monthly": "blocking",
        "older_cea_data": "blocking",
        "days_skipped": "blocking",
        "above_estimate": "warning",
        "tdl_not_evidenced": "warning",
    }


def test_older_cea_data_with_a_reason_is_only_a_warning(pumps):
    period = projects.pumps_period(pumps)
    pumps.answer(period, "", grid_data=AnswerInput("19.0/2022-23", note="Fixed in the design document."))
    pumps.submit(period)
    assert check_codes(period)["older_cea_data"] == "warning"


def test_the_database_refuses_to_change_or_delete_what_is_frozen(solar, plain_reports):
    period = projects.power_plant_period(solar, date(2025, 4, 1), date(2025, 4, 2))
    solar.answer(period, "", grid_data=AnswerInput("19.0/2022-23", note="This gives a check to dismiss."))
    solar.submit(period)
    solar.start_review(period)
    solar.approve_rest(period)
    verdicts.reply(solar.preparer, period.id, solar.review(period).standings[0].row["key"], "Thank you.")
    ticks.confirm(solar.acva["verifier"], period.id, period.latest_submission.snapshot["invoices"][0]["id"])
    solar.reply(solar.raise_finding(period, "FAR", "Logs", "Keep them."), "We will.", paper("log.pdf", "Log"))
    solar.sign(solar.prepare_report(period, ("The design document fixes that edition.",)))
    solar.accept(period)
    solar.issue(period)
    # A trigger fires only on a table that has a row.
    registrar = solar.registry["admin"]
    edition = made_up.title_cells("15.0") | made_up.block(10, 2, years=["2016-17", "2017-18", "2018-19"])
    upload = publishing.upload_workbook(registrar, ContentFile(made_up.workbook(edition), "cea.xlsx"))
    publishing.publish_edition(registrar, upload.id, publishing.read_workbook(upload))
    for name in FROZEN:
        options = apps.get_model(name)._meta
        table, key = options.db_table, options.pk.column
        assert options.default_manager.exists(), name
        for statement in (f"UPDATE {table} SET {key} = {key}", f"DELETE FROM {table}"):
            with (
                pytest.raises(DatabaseError, match="frozen"),
                transaction.atomic(),
                connection.cursor() as cursor,
            ):
                cursor.execute(statement)


def test_a_bad_month_cannot_be_dropped_quietly(pumps, in_review):
    second = projects.pumps_period(pumps, date(2025, 8, 1), date(2025, 8, 31))
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "To shorten it.")
    dates = {"start": in_review.start, "end": date(2025, 5, 17)}
    data_entry.change_dates(pumps.preparer, in_review.id, seen=data_entry.dates_token(in_review), **dates)
    pumps.submit(second)
    (check,) = on_the_data(second.latest_submission.current_run.outcome.checks)
    assert "1 Jul 2025 to 31 Jul 2025" in check["message"]
    assert "Period 2 has been submitted" in " ".join(
        lifecycle.obstacles(pumps.project.periods.first(), "submit")
    )
