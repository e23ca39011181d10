"""Amendments as pages, the API and the verification report list them."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet

from monitoring.amendments import wording
from monitoring.amendments.changes import RecordChange
from monitoring.amendments.holds import all_holds
from monitoring.models import Amendment, Assessment, Impact, Judgement
from phrases import _

STATES = {
    "judging": _("Being recalculated"),
    "holds": _("Awaits assessment"),
    "assessed": _("Assessed"),
    "superseded": _("Period reopened"),
    "harmless": _("Harmless"),
}


@dataclass(frozen=True)
class ListedImpact:
    impact: Impact
    is_holding: bool
    latest: Judgement | None  # of the same submission, by this amendment or a later one

    @property
    def state(self) -> str:
        if self.is_holding:
            return "holds" if self.impact.result else "judging"
        if self.impact.result and not self.impact.result.holds:
            return "harmless"
        return "assessed" if hasattr(self.impact.amendment, "assessment") else "superseded"

    @property
    def state_name(self) -> str:
        return STATES[self.state]

    @property
    def verdict(self) -> str:
        return wording.verdict(self.impact.result, self.impact.submission.period.number)


@dataclass(frozen=True)
class ListedAmendment:
    amendment: Amendment
    impacts: list[ListedImpact]

    @property
    def state(self) -> str:
        return min((listed.state for listed in self.impacts), key=list(STATES).index)

    @property
    def state_name(self) -> str:
        return STATES[self.state]

    @property
    def summary(self) -> str:
        return wording.what_happened(self.impacts[0].impact)

    @property
    def changes(self) -> list[RecordChange]:
        """Once each, though several periods have it."""
        every = (change for listed in self.impacts for change in listed.impact.changes)
        return list({tuple(sorted(change.items())): change for change in every}.values())

    @property
    def assessment(self) -> Assessment | None:
        return getattr(self.amendment, "assessment", None)


def _latest(impacts: Iterable[Impact]) -> dict[object, Judgement]:
    judged = Judgement.objects.filter(impact__submission__in={impact.submission_id for impact in impacts})
    in_order = (
        judged.order_by("impact__amendment__number").select_related("impact").defer("impact__stored_patch")
    )
    return {judgement.impact.submission_id: judgement for judgement in in_order}


def listed(impacts: QuerySet[Impact]) -> list[ListedAmendment]:
    """Oldest first, in a fixed number of queries."""
    related = ("judgement", "submission__period", "amendment__made_by__user", "amendment__job")
    shown = impacts.select_related(
        *related, "amendment__assessment__made_by__user", "amendment__assessment__made_by__organisation"
    )
    found = list(
        shown.defer("stored_patch", "submission__stored_snapshot").order_by("created_at", "submission__start")
    )
    if not found:
        return []
    holding = set(all_holds().filter(id__in=impacts.values("id")).values_list("id", flat=True))
    latest, by_id = _latest(found), dict[object, ListedAmendment]()
    for impact in found:
        entry = by_id.setdefault(impact.amendment_id, ListedAmendment(impact.amendment, []))
        entry.impacts.append(ListedImpact(impact, impact.id in holding, latest.get(impact.submission_id)))
    return list(by_id.values())
