"""One project's steps, each taken by the person whose job it is."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.core.files import File
from django.utils import timezone

from accounts.models import Membership, Role
from calc.questions.model import ROOT
from common import narrative
from common.canonical import fingerprint
from evidence.models import Evidence
from jobs.queue import perform_queued
from methodologies.selectors import shipped
from monitoring import lifecycle
from monitoring.checks.methodology import TO_BE_EXPLAINED
from monitoring.fuel import deliveries
from monitoring.metering import bills, meter_files, readings
from monitoring.models import Period, Series
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow import submitting
from monitoring.workflow.tasklist import DraftPeriod
from projects import engagements, registration, services
from projects.models import Item, Project
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from reference.vintages import months
from registry.credits.issuance import issue_credits
from registry.models import Issuance
from registry.registration import register_project
from satyapan.demo.accounts import Staff
from satyapan.demo.papers import paper
from snapshots.storage import hash_of
from verification.casework import working_file
from verification.models import Casework, Finding, Report, Verdict
from verification.reports import preparing
from verification.review import findings, verdicts
from verification.review.draft_findings import drafts_of
from verification.review.parameters import Review
from verification.signing import signing_steps

PLAN = "A desk review of all the data, a visit to the meters, and a recalculation of the result."
RISK = {
    "risk": "Readings are copied wrongly from the meter",
    "level": "Medium",
    "reason": "They weigh most in the result.",
    "response": "Trace each month to its bill.",
}
CONCLUSION = "The project was monitored as its plan sets out. We found no material misstatement."
HOW_CHECKED = "We compared it with the methodology's text, and with the validated design document."
PROCEDURES = {
    "instruments": "Class 0.2 static meters at each metering point, read by the plant's data logger.",
    "responsibilities": "The shift engineer logs the readings. The plant manager checks them each month.",
    "quality_control": "Meters are calibrated on time, and compared with the bills. Data is backed up.",
}


def entries_of(answers: dict[str, Any]) -> dict[str, AnswerInput]:
    return {
        field: given if isinstance(given, AnswerInput) else AnswerInput(given)
        for field, given in answers.items()
    }


@dataclass
class Steps:
    entity: Staff
    acva: Staff
    registry: Staff
    project: Project

    @classmethod
    def create(
        cls, entity: Staff, acva: Staff, registry: Staff, *, yearly_tonnes: int, **about: str
    ) -> "Steps":
        """A `methodology` is the code of a shipped one."""
        usual: dict[str, Any] = {"rulebook": "bm-t-003", "activity": "industrial_efficiency"} | about
        usual["methodology"] = shipped(code) if (code := about.get("methodology")) else None
        project = services.create_project(entity[Role.PREPARER], **usual)
        steps = cls(entity, acva, registry, project)
        design = paper("design-document.pdf", "Project design document", project.title)
        document = services.add_document(steps.preparer, project.id, design, Evidence.Kind.DESIGN_DOCUMENT)
        validation = {
            "version": "1.0",
            "validator": "Fictional Validation Bureau",
            "validated_on": date(2025, 3, 10),
        }
        steps._detail(services.set_design, document_id=document.id, **validation)
        steps._detail(services.set_crediting_period, start=date(2025, 4, 1), end=date(2035, 3, 31))
        steps._detail(services.set_estimates, tonnes=[Decimal(yearly_tonnes)] * 10)
        steps.add("procedures", "Monitoring procedures", **PROCEDURES)
        return steps

    @property
    def preparer(self) -> Membership:
        return self.entity[Role.PREPARER]

    def work(self) -> None:
        """Do here and now what the worker would."""
        perform_queued()

    def _detail(self, service: Any, **values: Any) -> None:
        service(self.preparer, self.project.id, seen=services.revision(self.project), **values)
        self.project.refresh_from_db()

    def item_id(self, name: str) -> str:
        """Of a named item, or for an empty name, of the project itself."""
        return str((self.project.items.get(name=name) if name else self.project.items.get(kind=ROOT)).id)

    def cite(self, file: "File[Any]", kind: str = Evidence.Kind.OTHER) -> tuple[str, None]:
        return str(services.add_document(self.preparer, self.project.id, file, kind).id), None

    def shown_by(self, value: Any, title: str, note: str = "") -> AnswerInput:
        """An answer, with a made-up document as its evidence."""
        name = f"{title.lower().replace(' ', '-')}.pdf"
        return AnswerInput(value, note=note, attach=(self.cite(paper(name, title)),))

    def add(self, kind: str, name: str, within: str = "", /, **answers: Any) -> None:
        entries, parent_id = entries_of(answers), self.item_id(within)
        editing.add_item(
            self.preparer, self.project.id, parent_id=parent_id, kind=kind, name=name, entries=entries
        )

    def change(self, name: str, **answers: Any) -> None:
        item_id = self.item_id(name)
        seen = AnswerSet(self.project).revision(item_id)
        editing.change_item(
            self.preparer, self.project.id, item_id, seen=seen, name=name, entries=entries_of(answers)
        )

    def send_for_registration(self) -> None:
        seen = hash_of(registration.snapshot_of(AnswerSet(self.project)))
        registration.submit_project(self.entity[Role.SIGNATORY], self.project.id, seen=seen)
        self.project.refresh_from_db()

    def register(self) -> None:
        self.send_for_registration()
        self.project = register_project(
            self.registry[Role.ADMIN], self.project.id, seen=self.project.registrations.count()
        )
        self.engage(self.acva)

    def engage(self, acva: Staff) -> None:
        self.acva, lead, verifier = acva, acva[Role.LEAD_VERIFIER], acva[Role.VERIFIER]
        engagements.appoint(self.entity[Role.ADMIN], self.project.id, acva.organisation)
        self.name_team(lead, verifier)
        for member in (lead, verifier, acva[Role.TECHNICAL_REVIEWER]):
            engagements.declare_impartiality(member, self.project.id)

    def name_team(self, lead: Membership, *verifiers: Membership) -> None:
        seen = engagements.team_token(self.project.engagements.get(ended_at=None))
        engagements.name_team(
            self.acva[Role.ADMIN], self.project.id, seen=seen, lead=lead, verifiers=verifiers
        )

    def open(self, start: date, end: date) -> Period:
        return data_entry.open_period(self.preparer, self.project.id, start=start, end=end)

    def answer(self, period: Period, name: str, **answers: Any) -> None:
        """Give the same answers in each of the period's vintages."""
        item_id, entries = self.item_id(name), entries_of(answers)
        for vintage in period.vintages:
            seen = answer_set_for(period, vintage.label).revision(item_id)
            data_entry.save_parameters(
                self.preparer, period.id, vintage.label, item_id, seen=seen, entries=entries
            )

    def item(self, name: str) -> Item:
        return self.project.items.get(name=name)

    def add_meter(self, name: str, serial: str, *tests: tuple[date, str], **answers: Any) -> None:
        """A class 0.2 meter, with a certificate for each test's date and error."""
        usual = {"class": "0.2", "interval_months": "36", "from": date(2025, 1, 1)}
        self.add("meter", serial, name, **(usual | answers))
        for day, error in tests or [(date(2025, 1, 1), "0.05")]:
            self.add_certificate(serial, day, error)

    def ensure_meter(self, name: str, serial: str) -> None:
        if not self.project.items.filter(kind="meter", parent__name=name).exists():
            self.add_meter(name, serial)

    def add_certificate(self, serial: str, day: date, error: str) -> None:
        number = f"{serial}/{day:%Y-%m}"
        found = f"Meter {serial}, tested on {day:%d %B %Y}: error {error}%"
        file = paper(f"calibration-{serial}-{day:%Y-%m}.pdf", "Calibration certificate", found)
        tested = AnswerInput(day, attach=(self.cite(file, Evidence.Kind.CALIBRATION),))
        stated = {
            "serial": serial,
            "class": "0.2",
            "laboratory": "Fictional Meter Testing Laboratory, CC-0000",
        }
        self.add("calibration", number, serial, date=tested, error=error, **stated)

    def type_monthly(self, period: Period, name: str, *mwh: Any, direction: str = "import") -> None:
        stretches = zip(months(period.start, period.end), mwh, strict=True)
        self.type_readings(name, [readings.NewReading(direction, *days, Decimal(m)) for days, m in stretches])

    def type_readings(self, name: str, new: list[readings.NewReading], series: str = Series.MAIN) -> None:
        item = self.item(name)
        replacing = {old.id for old in readings.change_for(item, new, series=series).removed}
        readings.save_readings(
            self.preparer,
            self.project.id,
            item.id,
            new,
            seen=readings.revision(item),
            series=series,
            replacing=replacing,
            mapping={"unit": ""},
        )

    def detail_readings(self, name: str, direction: str, *particulars: dict[str, Any]) -> None:
        item = self.item(name)
        held = item.readings.filter(series=Series.MAIN, direction=direction)
        given = {reading.id: details for reading, details in zip(held, particulars, strict=False)}
        readings.save_particulars(
            self.preparer, self.project.id, item.id, given, seen=readings.revision(item)
        )

    def add_bill(
        self,
        name: str,
        first_day: date,
        last_day: date,
        *,
        series: str = Series.INVOICE,
        number: str = "",
        cited: tuple[str | None, int | None] = (None, None),
        **mwh: Any,
    ) -> None:
        item, energy = self.item(name), {direction: Decimal(figure) for direction, figure in mwh.items()}
        bill = bills.Bill(series, first_day, last_day, energy, number, *cited)
        bills.save_bill(self.preparer, self.project.id, item.id, bill, seen=readings.revision(item))

    def add_delivery(self, name: str, day: date, quantity: str, unit: str, **stated: Any) -> None:
        item, delivery = (
            self.item(name),
            deliveries.new_delivery(day=day, quantity=quantity, unit=unit, **stated),
        )
        deliveries.save_delivery(
            self.preparer, self.project.id, item.id, delivery, seen=deliveries.revision(item)
        )

    def upload(self, name: str, file: "File[Any]", column: str) -> None:
        document = services.add_document(self.preparer, self.project.id, file, Evidence.Kind.METER_FILE)
        item = self.item(name)
        read = meter_files.read_file(document, item, {"column": column, "flow": "signed"})
        meter_files.save_file(self.preparer, item, read, seen=readings.revision(item))

    def submit(self, period: Period) -> None:
        period.refresh_from_db()
        submitting.submit_period(
            self.entity[Role.SIGNATORY], period.id, seen=hash_of(DraftPeriod(period).snapshot)
        )
        self.work()
        period.refresh_from_db()

    def move(self, actor: Membership, period: Period, name: str, reason: str = "") -> None:
        period.refresh_from_db()
        lifecycle.move(actor, period.id, name, seen=period.revision, reason=reason)
        period.refresh_from_db()

    def start_review(self, period: Period) -> None:
        self.move(self.acva[Role.VERIFIER], period, "start-review")

    def review(self, period: Period) -> Review:
        return Review(period.submissions.latest("number"))

    def judge(self, period: Period, label: str, outcome: str, text: str = "") -> None:
        seen = {s.row["key"]: s.seen for s in self.review(period).standings if s.row["label"] == label}
        verdicts.judge(self.acva[Role.VERIFIER], period.id, seen, outcome, text, Verdict.Method.CROSS_CHECK)
        self.work()

    def approve_rest(self, period: Period, *, leaving: tuple[str, ...] = ()) -> None:
        waiting = (s for s in self.review(period).standings if s.needs_verifier and not s.open_findings)
        if seen := {s.row["key"]: s.seen for s in waiting if s.row["label"] not in leaving}:
            verdicts.judge(
                self.acva[Role.VERIFIER], period.id, seen, "approved", method=Verdict.Method.CROSS_CHECK
            )

    def raise_finding(
        self, period: Period, kind: str, title: str, description: str, label: str = ""
    ) -> Finding:
        review = self.review(period)
        row = next((s.row for s in review.standings if s.row["label"] == label), None)
        about = {"key": row["key"], "requirement": row["clause"]} if row else {}
        words = {
            "seen": str(review.submission.number),
            "kind": kind,
            "title": title,
            "description": description,
        }
        return findings.raise_finding(self.acva[Role.VERIFIER], period.id, **words, **about)

    def reply(self, finding: Finding, text: str, *files: "File[Any]") -> None:
        documents = [UUID(self.cite(file)[0]) for file in files]
        findings.reply(
            self.preparer, finding.id, seen=str(finding.rounds.count()), text=text, documents=documents
        )

    def assess(self, period: Period, finding: Finding, outcome: str, text: str = "We have seen it.") -> None:
        seen = f"{period.submissions.count()}.{finding.rounds.count()}"
        findings.assess(
            self.acva[Role.VERIFIER], period.id, finding.id, seen=seen, outcome=outcome, text=text
        )

    def _casework(self, period: Period) -> Casework:
        return working_file.casework_of(period.submissions.latest("number"))

    def plan_work(self, period: Period) -> None:
        if not self._casework(period).plan:
            working_file.write_plan(self.acva[Role.LEAD_VERIFIER], period.id, seen=fingerprint(""), plan=PLAN)
            working_file.save_entry(self.acva[Role.LEAD_VERIFIER], period.id, "risks", RISK)

    def visit(self, period: Period, day: date | None = None) -> None:
        when, lead = str(day or timezone.localdate()), self.acva[Role.LEAD_VERIFIER]
        seen = {"place": "The plant and its meters", "activities": "We read each meter, and saw its seals."}
        who = {"attendees": "The lead verifier, and the plant's engineer"}
        working_file.save_entry(
            lead, period.id, "visits", {"first_day": when, "last_day": when, **seen, **who}
        )
        asked = {"person": "The plant's engineer", "affiliation": self.entity.organisation.name}
        about = {"day": when, "subject": "How readings are taken and kept.", "interviewer": str(lead)}
        working_file.save_entry(lead, period.id, "interviews", asked | about)

    def dismiss_drafts(self, period: Period) -> None:
        if ids := [
            draft.id for draft in drafts_of(period.submissions.latest("number")) if not draft.disposal
        ]:
            reason = "We looked into it. It does not overstate the reductions."
            findings.dismiss_drafts(self.acva[Role.LEAD_VERIFIER], period.id, ids, reason=reason)

    def choose_opinion(self, period: Period, opinion: str, basis: str = "") -> None:
        seen = working_file.opinion_token(self._casework(period))
        working_file.choose_opinion(
            self.acva[Role.LEAD_VERIFIER], period.id, seen=seen, opinion=opinion, basis=basis
        )

    def do_the_fieldwork(self, period: Period) -> None:
        """All that the gate asks for, besides verdicts and findings."""
        self.plan_work(period)
        if not self._casework(period).visits:
            self.visit(period)
        self.dismiss_drafts(period)
        seen = narrative.token(working_file.written(period.submissions.latest("number")))
        working_file.write_narrative(
            self.acva[Role.LEAD_VERIFIER], period.id, {"conclusion": CONCLUSION}, seen=seen
        )

    def hand_to_reviewer(self, period: Period, reasons: tuple[str, ...] = ()) -> Report:
        """`reasons` are for the blocking checks on the data. Those on the methodology get the usual one."""
        submission, given = period.submissions.latest("number"), iter(reasons)
        said = [
            HOW_CHECKED if check["code"] in TO_BE_EXPLAINED else next(given, "")
            for check in preparing.checks_needing_reasons(submission)
        ]
        return preparing.prepare_report(
            self.acva[Role.LEAD_VERIFIER],
            period.id,
            seen=preparing.seen_token(submission),
            reviewer=self.acva[Role.TECHNICAL_REVIEWER],
            reasons=[*said, *given],
        )

    def send_for_technical_review(self, period: Period, reasons: tuple[str, ...] = ()) -> Report:
        self.do_the_fieldwork(period)
        return self.hand_to_reviewer(period, reasons)

    def prepare_report(self, period: Period, reasons: tuple[str, ...] = ()) -> Report:
        report = self.send_for_technical_review(period, reasons)
        self.work()
        period.refresh_from_db()
        return Report.objects.get(id=report.id)

    def sign(self, report: Report, *roles: str) -> Report:
        for role in roles or (Role.TECHNICAL_REVIEWER, Role.LEAD_VERIFIER):
            assert report.pdf is not None
            signing_steps.request_signature(self.acva[role], report.id, seen=report.pdf.sha256)
            self.work()
            report = Report.objects.get(id=report.id)
        return report

    def verify(self, period: Period, reasons: tuple[str, ...] = ()) -> Report:
        """From a submitted period to a signed report."""
        self.start_review(period)
        self.approve_rest(period)
        return self.sign(self.prepare_report(period, reasons))

    def accept(self, period: Period) -> None:
        self.move(self.registry[Role.ADMIN], period, "accept")

    def issue(self, period: Period) -> Issuance:
        period.refresh_from_db()
        made = issue_credits(self.registry[Role.ADMIN], period.id, seen=period.revision)
        period.refresh_from_db()
        return made
