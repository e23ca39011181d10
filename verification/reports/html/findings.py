"""Findings as the report prints them, and their count by topic."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from common import formats
from monitoring.report.html.citing import Documents
from verification.models import Finding, Round
from verification.review.sections import SECTIONS, topic_section
from verification.review.threads import Thread

KINDS = (Finding.Kind.CL, Finding.Kind.CAR, Finding.Kind.FAR)


@dataclass(frozen=True)
class PrintedFinding:
    thread: Thread
    section: str
    state: str
    rounds: list[tuple[Round, list[str]]]  # each with its documents


def _section(thread: Thread) -> str:
    return "E.2" if thread.is_inherited else topic_section(thread.finding.section)


def _state(thread: Thread) -> str:
    if thread.is_closed:
        return thread.assessments[-1].get_outcome_display()
    return "For the next verification" if thread.is_carried else "Open"


def printed(thread: Thread, documents: Documents) -> PrintedFinding:
    rounds = [
        (each, [f"{d.name} [{documents[str(d.id)]['number']}]" for d in each.documents.all()])
        for each in thread.rounds
    ]
    return PrintedFinding(thread, _section(thread), _state(thread), rounds)


def counts(threads: Sequence[Thread]) -> dict[str, Any]:
    """Of those raised in this verification. A topic with none has no line."""
    raised = Counter((_section(thread), thread.finding.kind) for thread in threads if not thread.is_inherited)
    lines = [(number, title, [raised[number, kind] for kind in KINDS]) for number, title in SECTIONS.items()]
    totals = [sum(raised[number, kind] for number in SECTIONS) for kind in KINDS]
    named = [f"{formats.count(n, k.label.lower())} ({k})" for k, n in zip(KINDS, totals, strict=True) if n]
    return {
        "raised": " and ".join(filter(None, [", ".join(named[:-1]), *named[-1:]])),
        "lines": [line for line in lines if any(line[2])],
        "totals": totals,
        "inherited": sum(thread.is_inherited for thread in threads),
    }
