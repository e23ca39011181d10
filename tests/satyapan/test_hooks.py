"""What must hold before each transition, and what follows it, in order."""

import sys

from common.hooks import Guards, Hook
from jobs import queue
from monitoring.lifecycle import TRANSITIONS
from satyapan import hooks

ON_SUBMIT = (
    [
        "guards.project_is_ready",
        "guards.dates_hold",
        "guards.previous_period_has_a_result",
        "guards.data_is_complete",
        "revised_plans.plan_is_settled",
    ],
    ["overlaps.compare_after_move"],
)
GUARDS_AND_EFFECTS = {
    "submit": ON_SUBMIT,
    "resubmit": ON_SUBMIT,
    "start-review": ([], []),
    "send-for-technical-review": (["gate.gate_is_clear"], []),
    "return": ([], []),
    "resume": (
        ["guards.submission_is_this_agencys", "revised_plans.submission_follows_the_plan"],
        ["guards.keep_the_submitted_days", "backfill.judge_changes_while_returned"],
    ),
    "send-back": ([], ["preparing.discard_unsigned"]),
    "recall": ([], ["preparing.discard_unsigned"]),
    "sign": (["gate.gate_is_clear"], ["corrections.note_what_is_certified"]),
    "accept": (
        ["gate.earlier_periods_stand", "in_question.obstacles"],
        ["acceptance.accept", "issuance.note_what_is_due"],
    ),
    "issue": (["issuance.credits_are_due"], ["overlaps.compare_after_move", "issuance.note_what_is_due"]),
    "reject": ([], ["acceptance.reject", "corrections.forget_what_was_certified"]),
    "retract": (
        [],
        [
            "acceptance.release_the_opening_position",
            "issuance.note_what_is_due",
            "corrections.withdraw_report",
            "corrections.forget_what_was_certified",
        ],
    ),
    "set-aside": (
        ["guards.report_certifies_too_much"],
        [
            "acceptance.release_the_opening_position",
            "acceptance.reject",
            "issuance.note_what_is_due",
            "corrections.forget_what_was_certified",
        ],
    ),
    "withdraw": ([], ["overlaps.compare_after_move", "preparing.discard_unsigned"]),
}
# A queued job stores its kind, so none may be renamed or dropped.
JOB_KINDS = {
    "amendments": "calculations",
    "run": "calculations",
    "run.weigh": "calculations",
    "invoices.search": "recognition",
    "monitoring_report.render": "documents",
    "papers.read": "recognition",
    "report.draft": "documents",
    "report.pass": "documents",
    "report.render": "documents",
    "report.sign": "documents",
    "scan": "documents",
    "cea_edition.published": "general",
    "mail": "general",
    "overlaps": "general",
    "reminders": "general",
}


def names(hook):
    return [f"{each.__module__.rpartition('.')[2]}.{each.__name__}" for each in hook.receivers]


def connected():
    return {name: (names(each.guards), names(each.effects)) for name, each in TRANSITIONS.items()}


def test_each_transition_has_these_guards_and_effects():
    assert connected() == GUARDS_AND_EFFECTS


def test_connecting_again_adds_nothing():
    """Django may run `ready` more than once."""
    hooks.connect()
    assert connected() == GUARDS_AND_EFFECTS


def test_no_hook_is_left_unconnected():
    declared = {
        f"{module.__name__}.{name}": value
        for module in list(sys.modules.values())
        for name, value in list(getattr(module, "__dict__", {}).items())
        if type(value) in (Hook, Guards)
    }
    assert "projects.amending.after_edit" in declared
    assert [name for name, hook in declared.items() if not hook.receivers] == []


def test_each_kind_of_job_has_a_handler_in_its_lane():
    assert {kind: queue.LANE_OF[kind] for kind in queue.HANDLERS} == JOB_KINDS


def test_guards_give_every_obstacle_in_order():
    guards = Guards()
    guards.connect(
        lambda day: [f"{day} is closed", "No verifier"], lambda day: [], lambda day: iter(["Late"])
    )
    assert guards.obstacles("Monday") == ["Monday is closed", "No verifier", "Late"]
