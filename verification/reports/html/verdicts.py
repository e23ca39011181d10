"""A parameter's printed line with the team's verdict on it, and what many verdicts come to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from common import formats
from monitoring.report.html.parameters import PrintedParameter
from verification.models import Verdict
from verification.review.parameters import ParameterStatus, Review


@dataclass(frozen=True)
class JudgedParameter(PrintedParameter):
    standing: ParameterStatus

    @property
    def outcome(self) -> str:
        verdict = self.standing.verdict
        said = verdict.get_outcome_display() if verdict else "No verdict"
        return f"{said}: case C.III applied" if self.standing.doubt_in_force else said

    @property
    def is_plain(self) -> bool:
        is_approved = self.standing.state == "approved"
        return super().is_plain and is_approved and not (self.standing.findings or self.was_discussed)

    @property
    def approval(self) -> str:
        """How it was checked, with any remark."""
        verdict = self.standing.verdict
        return ". ".join(filter(None, [verdict.get_method_display(), verdict.text])) if verdict else ""

    @property
    def was_discussed(self) -> bool:
        """A verdict that only records a finding is printed with that finding."""
        spoken = (Verdict.Outcome.COMMENTED, Verdict.Outcome.DOUBTED)
        return any(verdict.outcome in spoken or verdict.replies.all() for verdict in self.standing.verdicts)


@dataclass(frozen=True)
class VerdictSummary:
    methods: str
    outcome: str
    remarks: list[str]  # what was written beside an approval


def judged(entry: PrintedParameter, review: Review) -> JudgedParameter:
    return JudgedParameter(entry.row, entry.cites, entry.applied, review.standing(entry.row["key"]))


def _outcome(lines: Sequence[JudgedParameter]) -> str:
    states, whole = Counter(line.standing.state for line in lines), formats.count(len(lines), "parameter")
    if states["approved"] == len(lines):
        return f"We approved {'all ' if lines[1:] else ''}{whole}." if lines else ""
    said = [f"We approved {states['approved'] or 'none'} of {whole}."]
    if states["doubted"]:
        said.append(
            f"We doubted {formats.count(states['doubted'], 'claim')}, so the conservative case applies."
        )
    if 0 < (unsettled := sum(not line.standing.is_settled for line in lines)) < len(lines):
        said.append(f"{unsettled:,} {'is' if unsettled == 1 else 'are'} not settled.")
    return " ".join(said)


def tally(lines: Sequence[JudgedParameter]) -> VerdictSummary:
    approvals = [verdict for line in lines if (verdict := line.standing.verdict) and verdict.method]
    methods = Counter(verdict.get_method_display() for verdict in approvals)
    return VerdictSummary(
        " ".join(f"{method}: {formats.count(n, 'parameter')}." for method, n in methods.most_common()),
        _outcome(lines),
        list(dict.fromkeys(verdict.text for verdict in approvals if verdict.text)),
    )
