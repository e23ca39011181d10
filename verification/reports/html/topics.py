"""Section E: how each topic was checked, what was found and what was concluded.

Every sentence states a fact of the record, so it is as true under an adverse opinion as under any other.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.checks import Severity
from calc.questions.model import QuestionKind
from common import formats
from monitoring.checks.check import listed
from monitoring.checks.identity import check_id
from monitoring.checks.topics import OTHER, TOPICS
from snapshots.words import invoice_name
from verification.invoices.status import InvoiceReview
from verification.models import Casework, Report
from verification.reports.html.findings import PrintedFinding
from verification.reports.html.verdicts import JudgedParameter, tally
from verification.reports.reasons import needs_reason
from verification.review.draft_findings import drafts_of
from verification.review.sections import SECTIONS, topic_section
from verification.review.threads import names

WRITTEN = {"E.3": "implementation", "E.4": "changes", "E.9": "co_benefits", "E.10": "stakeholders"}


@dataclass(frozen=True)
class PrintedTopic:
    number: str
    title: str
    checked: str
    words: str
    findings: list[PrintedFinding]
    checks: list[dict[str, Any]]
    concluded: str

    @property
    def anchor(self) -> str:
        return self.number.lower().replace(".", "-")

    @property
    def is_bare(self) -> bool:
        """The record holds nothing on it but any words of the team's."""
        return not (self.checked or self.findings or self.checks)


def _checks(report: Report) -> Iterator[dict[str, Any]]:
    disposals = {draft.id: draft.disposal for draft in drafts_of(report.submission)}
    reasons = iter(report.reasons)
    for check in report.run.outcome.checks:
        yield {
            **check,
            "section": topic_section(TOPICS.get(check["code"], OTHER).section),
            "disposal": disposals.get(check_id(check)),
            "reason": next(reasons, "") if needs_reason(check, report.opinion) else "",
        }


def _invoices(report: Report) -> str:
    if not (entries := InvoiceReview(report.submission).entries):
        return ""
    found = sum(entry.is_found for entry in entries) or "none"
    compared = sum(bool(entry.tick) for entry in entries) or "none"
    said = (
        f"Of {formats.count(len(entries), 'invoice')}, Satyapan found the figures of {found} in their "
        f"documents, and we recorded a comparison by eye for {compared}."
    )
    if changed := [invoice_name(entry.invoice) for entry in entries if entry.changed]:
        said += f" The entity changed what Satyapan read in: {listed(changed)}."
    if left := [invoice_name(entry.invoice) for entry in entries if entry.state == "not_found"]:
        said += f" Neither found nor compared: {listed(left)}."
    return said


def _means(report: Report, casework: Casework, findings: Sequence[PrintedFinding]) -> dict[str, str]:
    """How a topic was checked, besides by verdicts."""
    submission, inherited = report.submission, [f.thread for f in findings if f.thread.is_inherited]
    here = (report.period_id, submission.engagement_id)
    assessed = [t for t in inherited if any((a.period_id, a.engagement_id) == here for a in t.assessments)]
    fieldwork = [
        formats.count(len(entries), noun)
        for entries, noun in ((casework.visits, "site visit"), (casework.interviews, "interview"))
        if entries
    ]
    return {
        "E.1": f"This report rests on version {submission.number}, of {formats.day(submission.created_at)}. "
        "Both print from the same record.",
        "E.2": f"We assessed {names(assessed)}." if assessed else "",
        "E.3": f"{' and '.join(fieldwork)}, described in section D." if fieldwork else "",
        "E.4": "Satyapan compared each answer in the plan with the registered one.",
        "E.5": "The options, conditions and claims are among the parameters in E.6.",
        "E.6": _invoices(report),
        "E.7": "Satyapan held each meter's days in service against its certificates.",
        "E.8": f"Satyapan's engine {report.run.outcome.engine} calculated the result from the parameters "
        "in E.6. Appendix 5 gives the steps.",
    }


def _concluded(findings: Sequence[PrintedFinding], checks: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    threads = [each.thread for each in findings]
    if outstanding := names(thread for thread in threads if thread.is_outstanding):
        yield f"Still open: {outstanding}."
    if waiting := sum(check["severity"] != Severity.NOTE and not check["disposal"] for check in checks):
        yield f"Neither raised nor dismissed: {formats.count(waiting, 'check')}."
    if not (outstanding or waiting):
        yield "No finding is outstanding." if threads else "We raised no finding on this topic."
    if carried := names(thread for thread in threads if thread.is_carried):
        yield f"The next verification must check {carried}."


def topics_of(
    report: Report,
    casework: Casework,
    findings: Sequence[PrintedFinding],
    tables: Mapping[str, list[JudgedParameter]],
) -> dict[str, PrintedTopic]:
    """By number, as E1 to E10."""
    stated = tables["fixed"] + tables["monitored"]
    parameters = {
        "E.4": tables["changed"],
        "E.5": [line for line in stated if line.row["kind"] == QuestionKind.CHOICE],
        "E.6": stated,
        "E.7": tables["meters"],
    }
    means, checks = _means(report, casework, findings), list(_checks(report))
    if not tables["meters"]:
        del means["E.7"]
    topics = {}
    for number, title in SECTIONS.items():
        verdicts = tally(parameters.get(number, []))
        raised = [each for each in findings if each.section == number]
        own = [check for check in checks if check["section"] == number]
        topics[number.replace(".", "")] = PrintedTopic(
            number,
            title,
            f"{means.get(number, '')} {verdicts.methods}".strip()
            or ("Nothing is recorded." if verdicts.outcome else ""),
            report.narrative.get(WRITTEN.get(number), ""),
            raised,
            own,
            " ".join([verdicts.outcome, *_concluded(raised, own)]).strip(),
        )
    return topics
