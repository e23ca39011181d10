"""Where each parameter of a submission stands with the verifier."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from django.db.models import Prefetch

from accounts.models import Membership
from common.errors import NotFound
from monitoring.models import Submission
from monitoring.results.doubts import is_doubted
from phrases import _
from snapshots.schema import Row
from snapshots.values import rows_by_key
from verification.access import findings_visible_to, rounds_visible_to
from verification.models import Reply, Verdict, Weighing
from verification.review.threads import Thread, of_period

STATES = {
    "unchecked": _("Not checked"),
    "changed": _("Changed"),
    "commented": _("Commented"),
    "answered": _("Answered"),
    "raised": _("Finding raised"),
    "doubted": _("Doubted"),
    "approved": _("Approved"),
}


@dataclass(frozen=True)
class ParameterStatus:
    row: Row
    verdicts: list[Verdict]  # oldest first, over every round
    submission_number: int
    doubt_in_force: bool
    findings: list[Thread]

    @property
    def open_findings(self) -> list[Thread]:
        return [thread for thread in self.findings if thread.is_outstanding]

    @property
    def verdict(self) -> Verdict | None:
        """The last verdict, unless the parameter's fingerprint has changed in any round since."""
        last = self.verdicts[-1] if self.verdicts else None
        return last if last and last.submission.number >= self.row["since"] else None

    @property
    def state(self) -> str:
        if self.verdict is None:
            return "changed" if self.row["since"] > 1 else "unchecked"
        if self.verdict.outcome == Verdict.Outcome.COMMENTED and self.verdict.replies.all():
            return "answered"
        return self.verdict.outcome

    @property
    def state_name(self) -> str:
        return STATES[self.state]

    @property
    def is_settled(self) -> bool:
        """A doubt settles a claim too: the conservative case applies instead."""
        return self.state in ("approved", "doubted")

    @property
    def needs_verifier(self) -> bool:
        if self.state == "raised":
            return not any(thread.state == "open" for thread in self.findings)
        return self.state in ("unchecked", "changed", "answered")

    @property
    def seen(self) -> str:
        """Changes with each submission, verdict and reply."""
        replies = sum(len(verdict.replies.all()) for verdict in self.verdicts)
        return f"{self.submission_number}.{len(self.verdicts)}.{replies}"


class Review:
    def __init__(self, submission: Submission, viewer: Membership | None = None) -> None:
        """With a viewer, it holds only the findings that their organisation may see."""
        self.submission, self.viewer = submission, viewer

    @cached_property
    def findings(self) -> list[Thread]:
        viewer, period = self.viewer, self.submission.period
        return (
            of_period(period, findings_visible_to(viewer), rounds_visible_to(viewer))
            if viewer
            else of_period(period)
        )

    @cached_property
    def standings(self) -> list[ParameterStatus]:
        submission = self.submission
        # One agency's verdicts do not speak for another.
        verdicts = (
            Verdict.objects.filter(
                submission__period=submission.period_id,
                submission__engagement=submission.engagement_id,
                submission__number__lte=submission.number,
            )
            .select_related("submission", "author__user")
            .defer("submission__stored_snapshot")
            .prefetch_related(Prefetch("replies", Reply.objects.select_related("author__user")))
            .order_by("submission__number", "number")
        )
        by_key: dict[str, list[Verdict]] = {}
        for verdict in verdicts:
            by_key.setdefault(verdict.key, []).append(verdict)
        doubts = submission.current_run.doubts
        raised: dict[str, list[Thread]] = {}
        for thread in (thread for thread in self.findings if not thread.is_inherited):
            raised.setdefault(thread.finding.key, []).append(thread)
        return [
            ParameterStatus(
                row,
                by_key.get(row["key"], []),
                submission.number,
                is_doubted(doubts, row),
                raised.get(row["key"], []),
            )
            for row in submission.snapshot["parameters"]
        ]

    @cached_property
    def _by_key(self) -> dict[str, ParameterStatus]:
        return {standing.row["key"]: standing for standing in self.standings}

    def standing(self, key: str) -> ParameterStatus:
        if key not in self._by_key:
            raise NotFound
        return self._by_key[key]

    @property
    def counts(self) -> list[tuple[str, str, int]]:
        counts = Counter(standing.state for standing in self.standings)
        return [(state, name, counts[state]) for state, name in STATES.items() if counts[state]]

    @property
    def unsettled(self) -> list[ParameterStatus]:
        return [standing for standing in self.standings if not standing.is_settled]

    @property
    def questioned(self) -> list[ParameterStatus]:
        return [
            standing for standing in self.standings if standing.state in ("commented", "answered", "doubted")
        ]

    @property
    def findings_to_answer(self) -> list[Thread]:
        return [thread for thread in self.findings if thread.state == "open"]

    @property
    def unanswered(self) -> list[ParameterStatus]:
        return [standing for standing in self.standings if standing.state == "commented"]

    @cached_property
    def weighing(self) -> Weighing | None:
        return Weighing.objects.filter(run=self.submission.current_run).select_related("job").first()

    def weight(self, standing: ParameterStatus) -> str | None:
        return (self.weighing.weights or {}).get(standing.row["key"]) if self.weighing else None

    def in_order(self, *, by_weight: bool) -> list[ParameterStatus]:
        if not by_weight:
            return self.standings
        return sorted(self.standings, key=lambda standing: -Decimal(self.weight(standing) or -1))

    def next_unchecked(self, after: str = "", *, by_weight: bool = False) -> ParameterStatus | None:
        ordered = self.in_order(by_weight=by_weight)
        start = [standing.row["key"] for standing in ordered].index(after) + 1 if after else 0
        following = ordered[start:] + ordered[: max(start - 1, 0)]
        return next((standing for standing in following if standing.needs_verifier), None)

    def rows_of(self, number: int) -> dict[str, Row]:
        earlier = Submission.objects.filter(period=self.submission.period_id, number=number).first()
        return rows_by_key(earlier.snapshot) if earlier else {}

    def before(self, standing: ParameterStatus) -> Row | None:
        """The parameter as it stood before its last change."""
        return self.rows_of(standing.row["since"] - 1).get(standing.row["key"])

    @cached_property
    def changes(self) -> list[tuple[Row | None, Row | None]]:
        """Before and after, for all that differs from the previous submission."""
        if not (before := self.rows_of(self.submission.number - 1)):
            return []
        changed = (s.row for s in self.standings if s.row["since"] == self.submission.number)
        pairs: list[tuple[Row | None, Row | None]] = [(before.get(row["key"]), row) for row in changed]
        return pairs + [(row, None) for key, row in before.items() if key not in self._by_key]
