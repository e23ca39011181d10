"""Periods taken as far as credits."""

from datetime import date

from dateutil.relativedelta import relativedelta

from registry.models import Block
from satyapan.demo import projects


def submitted(steps, month=4, year=2025, months=1, **readings):
    start = date(year, month, 1)
    period = projects.pumps_period(steps, start, start + relativedelta(months=months, days=-1), **readings)
    steps.submit(period)
    return period


def for_skipped_days(period):
    checks = period.submissions.latest("number").current_run.outcome.blocking_checks
    return tuple("The works were shut." for check in checks if check["code"] == "days_skipped")


def accepted(steps, *args, **readings):
    period = submitted(steps, *args, **readings)
    steps.verify(period, for_skipped_days(period))
    steps.accept(period)
    return period


def withdraw_report(steps, period):
    steps.move(steps.acva["lead_verifier"], period, "retract", "Misread.")


def correct(steps, period, *mwh, opinion=None):
    steps.type_monthly(period, "New motors", *mwh)
    steps.submit(period)
    steps.approve_rest(period)
    if opinion:
        steps.choose_opinion(period, opinion, "The logs are lost.")
    steps.sign(steps.prepare_report(period, for_skipped_days(period)))
    steps.accept(period)


def entries(issuance):
    return [(b.vintage, b.change, b.first, b.last) for b in Block.objects.filter(issuance=issuance)]
