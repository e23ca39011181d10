"""Every guard, effect, job handler and periodic task, each in the order in which it runs.

Nothing registers itself by being imported: what is not named here does not happen.
"""

from datetime import timedelta
from functools import partial

from django.db.models.signals import post_save

from accounts import mail
from activity import events, overlap_warnings, reminders
from audit import log
from evidence import scans
from jobs import queue, scheduler
from jobs.lanes import CALCULATIONS, DOCUMENTS, GENERAL, RECOGNITION
from monitoring.access import other_evidence_sent
from monitoring.amendments import backfill, edits, in_question, recording
from monitoring.lifecycle import TRANSITIONS
from monitoring.papers import reading as paper_reading
from monitoring.report import pdf_job as monitoring_pdf
from monitoring.report import writing
from monitoring.results import runs
from monitoring.workflow import guards, revised_plans
from projects import amending, engagements, registration
from projects.revisions import proposing
from registry.credits import acceptance, issuance
from registry.double_counting import overlaps
from registry.models import Overlap
from verification.access import evidence_sent_with_findings
from verification.invoices import search
from verification.reports import corrections, gate, pdf_job, preparing
from verification.review import sensitivity
from verification.signing import rotation, signing_steps


def _connect_transitions() -> None:
    for name in ("submit", "resubmit"):
        TRANSITIONS[name].guards.connect(
            guards.project_is_ready,
            guards.dates_hold,
            guards.previous_period_has_a_result,
            guards.data_is_complete,
            revised_plans.plan_is_settled,
        )
        TRANSITIONS[name].effects.connect(overlaps.compare_after_move)

    TRANSITIONS["resume"].guards.connect(
        guards.submission_is_this_agencys, revised_plans.submission_follows_the_plan
    )
    TRANSITIONS["resume"].effects.connect(
        guards.keep_the_submitted_days, backfill.judge_changes_while_returned
    )
    TRANSITIONS["withdraw"].effects.connect(overlaps.compare_after_move, preparing.discard_unsigned)

    TRANSITIONS["send-for-technical-review"].guards.connect(gate.gate_is_clear)
    TRANSITIONS["send-back"].effects.connect(preparing.discard_unsigned)
    TRANSITIONS["recall"].effects.connect(preparing.discard_unsigned)
    TRANSITIONS["sign"].guards.connect(gate.gate_is_clear)
    TRANSITIONS["sign"].effects.connect(corrections.note_what_is_certified)

    TRANSITIONS["accept"].guards.connect(gate.earlier_periods_stand, in_question.obstacles)
    TRANSITIONS["accept"].effects.connect(acceptance.accept, issuance.note_what_is_due)
    TRANSITIONS["issue"].guards.connect(issuance.credits_are_due)
    TRANSITIONS["issue"].effects.connect(overlaps.compare_after_move, issuance.note_what_is_due)

    TRANSITIONS["reject"].effects.connect(acceptance.reject, corrections.forget_what_was_certified)
    TRANSITIONS["retract"].effects.connect(
        acceptance.release_the_opening_position,
        issuance.note_what_is_due,
        corrections.withdraw_report,
        corrections.forget_what_was_certified,
    )
    TRANSITIONS["set-aside"].guards.connect(guards.report_certifies_too_much)
    TRANSITIONS["set-aside"].effects.connect(
        acceptance.release_the_opening_position,
        acceptance.reject,
        issuance.note_what_is_due,
        corrections.forget_what_was_certified,
    )


def _connect_other_hooks() -> None:
    registration.after_submit.connect(overlaps.compare_soon)
    engagements.ending_guards.connect(guards.nothing_is_under_way)
    engagements.team_guards.connect(guards.no_report_names_the_team)
    proposing.day_guards.connect(revised_plans.no_submitted_day_is_reached)
    proposing.sending_guards.connect(revised_plans.no_period_straddles)
    proposing.periods_reached.connect(revised_plans.submitted_before)
    proposing.after_renewal_moves.connect(overlaps.compare_soon)
    amending.before_edit.connect(edits.note_how_things_stand)
    amending.after_edit.connect(edits.amend)
    recording.find_open_matches.connect(overlaps.open_matches)
    runs.after_result.connect(search.request_search, sensitivity.request_weighing)
    other_evidence_sent.connect(evidence_sent_with_findings)
    log.after_entry.connect(events.notify)
    post_save.connect(overlap_warnings.warn, sender=Overlap)


def _register_jobs() -> None:
    queue.register(runs.JOB, runs.perform_run, CALCULATIONS)
    queue.register(backfill.JOB, backfill.judge_pending, CALCULATIONS)
    queue.register(sensitivity.JOB, sensitivity.weigh, CALCULATIONS)

    queue.register(scans.JOB, scans.perform_scan, DOCUMENTS)
    queue.register(writing.RENDER, monitoring_pdf.render, DOCUMENTS)
    queue.register(pdf_job.RENDER, pdf_job.render, DOCUMENTS)
    queue.register(pdf_job.RENDER_DRAFT, pdf_job.render_draft, DOCUMENTS)
    for status, step in signing_steps.STEPS.items():
        queue.register(step.job, partial(signing_steps.apply_signature, status), DOCUMENTS)

    queue.register(paper_reading.JOB, paper_reading.read_paper, RECOGNITION)
    queue.register(search.JOB, search.search, RECOGNITION)

    queue.register(mail.JOB, mail.deliver, GENERAL)
    queue.register(events.NEW_EDITION, events.announce_edition, GENERAL)
    queue.register(reminders.JOB, reminders.sweep, GENERAL)
    queue.register(overlaps.JOB, overlaps.compare, GENERAL)

    scheduler.register(reminders.schedule, every=timedelta(minutes=10))
    scheduler.register(rotation.erase_retired_keys, every=timedelta(minutes=1))


def connect() -> None:
    _connect_transitions()
    _connect_other_hooks()
    _register_jobs()
