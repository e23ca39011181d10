"""Anyone tries anything, in any order. No signed report may rest on a stale approval or changed data."""

import contextlib
import itertools
from collections import Counter

import pytest
from django.db import transaction
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from common.canonical import fingerprint
from common.errors import Forbidden, NotFound, Refused
from monitoring import lifecycle
from monitoring.models import Period
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow import submitting
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from snapshots.storage import hash_of
from verification.models import Finding, Report, Verdict
from verification.reports import preparing
from verification.review import findings, verdicts
from verification.signing import signing_steps

pytestmark = pytest.mark.long

PEOPLE = st.sampled_from(
    [
        *(("mill", role) for role in ("admin", "preparer", "signatory")),
        *(("specimen", role) for role in ("admin", "lead_verifier", "verifier", "technical_reviewer")),
        ("registry", "admin"),
        ("sample", "lead_verifier"),
    ]
)
# Half the time it is the person whose job it is, or nothing would ever be signed.
SOMEONE = st.none() | PEOPLE
TDL = st.sampled_from(["3", "4"])


def claim(submission, key):
    """What an approval is of, read from the row itself and not from its fingerprint."""
    row = next((row for row in submission.snapshot["parameters"] if row["key"] == key), None)
    return row and [row[part] for part in ("value", "origin", "note", "evidence")]


class LifeCycle(RuleBasedStateMachine):
    def __init__(self, steps, tenants, period, reached):
        super().__init__()
        self.steps, self.tenants, self.period_id, self.reached = steps, tenants, period.id, reached
        self.start, self.checked = transaction.savepoint(), set()
        self.old_tokens = {}

    def teardown(self):
        """However a run has gone, the team then finishes the job."""
        try:
            self.work_properly()
            self.what_is_signed_is_what_was_approved()
        finally:
            transaction.savepoint_rollback(self.start)

    @property
    def period(self):
        return Period.objects.get(id=self.period_id)

    def attempt(self, who, usual, service, *args, **kwargs):
        actor = self.tenants[who[0]][who[1]] if who else usual
        with contextlib.suppress(Refused, Forbidden, NotFound):
            service(actor, *args, **kwargs)
        self.steps.work()

    @rule(who=SOMEONE, tdl=TDL, note=st.sampled_from(["", "From the order."]))
    def edit(self, who, tdl, note):
        site = self.steps.item_id("Dye house")
        given = {
            "seen": answer_set_for(self.period, "2025-26").revision(site),
            "entries": {"tdl": AnswerInput(tdl, note=note)},
        }
        self.attempt(
            who, self.steps.preparer, data_entry.save_parameters, self.period_id, "2025-26", site, **given
        )

    @rule(who=SOMEONE)
    def submit(self, who):
        seen = hash_of(DraftPeriod(self.period).snapshot)
        self.attempt(who, self.steps.entity["signatory"], submitting.submit_period, self.period_id, seen=seen)

    @rule(who=SOMEONE, pick=st.integers(0, 11))
    def move(self, who, pick):
        period = self.period
        possible = [t for t in lifecycle.TRANSITIONS.values() if period.status in t.sources and not t.route]
        if possible:
            transition, staff = (
                possible[pick % len(possible)],
                (self.steps.acva, self.steps.entity, self.steps.registry),
            )
            members = (member for group in staff for member in group.members.values())
            usual = next(member for member in members if transition.party.includes(member, period))
            self.attempt(
                who, usual, lifecycle.move, period.id, transition.name, seen=period.revision, reason="-"
            )

    def reopen(self):
        for role, name in (("lead_verifier", "retract"), ("lead_verifier", "recall"), ("verifier", "return")):
            with contextlib.suppress(Refused):
                self.steps.move(self.steps.acva[role], self.period, name, "-")

    @initialize(tdl=TDL)
    def begin(self, tdl):
        if tdl != "4":
            self.go_round(tdl, approves=False)

    @rule(tdl=TDL, approves=st.booleans())
    def go_round(self, tdl, approves):
        self.reopen()
        self.edit(None, tdl, "")
        self.submit(None)
        self.work_properly() if approves else self.prepare_and_sign(None, 2)

    @rule(who=SOMEONE, outcome=st.sampled_from(["approved", "commented"]), from_an_old_page=st.booleans())
    def judge(self, who, outcome, from_an_old_page):
        standings = self.steps.review(self.period).standings
        tokens = {s.row["key"]: s.seen for s in standings if s.row["field"] == "tdl"}
        seen, self.old_tokens = (self.old_tokens if from_an_old_page else tokens), tokens
        self.attempt(
            who, self.steps.acva["verifier"], verdicts.judge, self.period_id, seen, outcome, "-", "on_site"
        )

    @rule(who=SOMEONE, kind=st.sampled_from(["CAR", "CL", "FAR"]))
    def raise_finding(self, who, kind):
        words = {"seen": str(self.period.submissions.count()), "kind": kind, "title": "-", "description": "-"}
        self.attempt(who, self.steps.acva["verifier"], findings.raise_finding, self.period_id, **words)

    @rule(who=SOMEONE, outcome=st.sampled_from(["closed", "open"]))
    def assess(self, who, outcome):
        for finding in Finding.objects.all():
            given = {
                "seen": f"{self.period.submissions.count()}.{finding.rounds.count()}",
                "outcome": outcome,
            }
            self.attempt(
                who,
                self.steps.acva["verifier"],
                findings.assess,
                self.period_id,
                finding.id,
                text="-",
                **given,
            )

    @rule(who=SOMEONE, signatures=st.integers(0, 2))
    def prepare_and_sign(self, who, signatures):
        acva = self.steps.acva
        # Or a drafted finding would stop the report, and hide a stale approval that did not.
        with contextlib.suppress(Refused):
            self.steps.dismiss_drafts(self.period)
        given = {
            "seen": preparing.seen_token(self.period.latest_submission),
            "reviewer": acva["technical_reviewer"],
            "reasons": ["We read the methodology."],
        }
        self.attempt(who, acva["lead_verifier"], preparing.prepare_report, self.period_id, **given)
        for role in ("technical_reviewer", "lead_verifier")[:signatures]:
            # Discarded versions too: a page that was left open can still send its form.
            for report in Report.objects.exclude(unsigned=None):
                self.attempt(
                    who, acva[role], signing_steps.request_signature, report.id, seen=report.pdf.sha256
                )

    @rule()
    def work_properly(self):
        self.submit(None)
        with contextlib.suppress(Refused):
            self.steps.start_review(self.period)
        self.assess(None, "closed")
        with contextlib.suppress(Refused):
            self.steps.approve_rest(self.period)
        self.prepare_and_sign(None, 2)

    @invariant()
    def what_is_signed_is_what_was_approved(self):
        period = self.period
        signed = list(Report.objects.filter(status="signed"))
        assert len(signed) == (period.status in ("signed", "accepted"))
        for report in signed:
            submission = report.submission
            assert submission == period.latest_submission == report.run.submission
            assert fingerprint(submission.stored_snapshot) == submission.sha256
            if report.id not in self.checked:
                self.checked.add(report.id)
                self.reached[submission.number] += 1
                self.check_approvals(submission)
            assert [s.signer for s in report.signatures.all()] == [report.reviewer, report.lead]
            for finding in Finding.objects.exclude(kind="FAR"):
                assert finding.rounds.last().outcome == "closed"

    def check_approvals(self, submission):
        versions = list(self.period.submissions.all())
        live = {row["key"]: row["value"] for row in DraftPeriod(self.period).snapshot["parameters"]}
        last = {
            v.key: v
            for v in Verdict.objects.order_by("submission__number", "number").select_related("submission")
        }
        for row in submission.snapshot["parameters"]:
            verdict = last[row["key"]]
            assert verdict.outcome == "approved" and live[row["key"]] == row["value"]
            since = versions[verdict.submission.number - 1 :]
            assert all(claim(version, row["key"]) == claim(submission, row["key"]) for version in since)


def test_no_order_of_events_signs_what_was_not_approved(pumps, tenants, monkeypatch):
    # Real PDFs would allow only a handful of runs. Other tests sign real ones.
    serial = itertools.count()
    monkeypatch.setattr("verification.reports.pdf_job.report_html", lambda report: "")
    monkeypatch.setattr("verification.reports.pdf_job.attachments", lambda report, manifest: ())
    monkeypatch.setattr("documents.pdf.rendering.render_report", lambda *args: b"%%PDF-%d" % next(serial))
    monkeypatch.setattr("documents.signatures.signing.sign", lambda pdf, **how: pdf + b" signed")
    monkeypatch.setattr("monitoring.results.runs.after_result.receivers", [])
    period, reached = projects.pumps_period(pumps), Counter()
    pumps.submit(period)
    pumps.start_review(period)
    pumps.approve_rest(period)
    pumps.do_the_fieldwork(period)
    run_state_machine_as_test(
        lambda: LifeCycle(pumps, tenants, period, reached),
        settings=settings(
            max_examples=8,
            stateful_step_count=25,
            derandomize=True,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
    assert reached.total() >= 5 and max(reached) >= 3, "Too few runs got as far as a signed report."
