"""Readings copied from bills, and totals with no days, as the last release stored them."""

from datetime import date
from importlib import import_module

from django.apps import apps

from monitoring.amendments import in_question
from monitoring.models import Parameter, Reading
from monitoring.workflow.tasklist import DraftPeriod
from snapshots.words import invoice_name
from tests.monitoring.corrections.item_client import BILLED, billed_year, credits
from tests.monitoring.corrections.test_typed_totals import DECEMBER, lacks, redate


def upgrade():
    for reading in Reading.objects.filter(particulars__has_key="copied"):
        reading.particulars["copied"] = invoice_name(reading.particulars["copied"])
        reading.save()
    Reading.objects.update(bill=None)
    Parameter.objects.update(first_day=date(1900, 1, 1), last_day=date(1900, 1, 1))
    migration = import_module("monitoring.migrations.0011_bills_and_days_of_stored_data")
    migration.link_readings_to_bills(apps, None)
    migration.give_answers_their_days(apps, None)
    import_module("monitoring.migrations.0012_codes_for_words").code_copied_bills(apps, None)


def test_a_copy_that_was_out_of_step_takes_its_bills_figure(mill, year):
    item_client = billed_year(mill, year, [130 if mwh == 103 else mwh for mwh in BILLED])
    item_client.item.readings.filter(series="invoice", mwh="130").update(mwh="103")
    upgrade()
    assert credits(year) == 398 and all(reading.bill_id for reading in item_client.main())


def test_what_was_right_keeps_its_fingerprints(mill, year):
    billed_year(mill, year)
    redate(mill, year, end=date(2026, 4, 30))
    before = DraftPeriod(year).snapshot
    upgrade()
    assert DraftPeriod(year).snapshot == before


def test_the_log_shows_which_totals_were_typed_for_other_days(mill, year):
    billed_year(mill, year)
    redate(mill, year, end=DECEMBER)
    mill.answer(year, "Old looms", max_units="1500")
    upgrade()
    assert lacks(year) == ["Production (t of cloth) (for the new dates)"]


def test_a_period_submitted_with_totals_for_other_days_is_held(mill, year):
    billed_year(mill, year)
    redate(mill, year, end=DECEMBER)
    Parameter.objects.update(last_day=DECEMBER)
    mill.submit(year)
    mill.work()
    import_module("monitoring.migrations.0009_judge_stored_submissions").hold_until_judged(apps, None)
    upgrade()
    mill.work()
    year.refresh_from_db()
    [message] = in_question.obstacles(year)
    assert "typed before the period's dates were changed" in message
