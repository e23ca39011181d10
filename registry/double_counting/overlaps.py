"""Warnings of double counting. The worker keeps them up to date, and the registry clears them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from uuid import UUID, uuid5

from django.db import transaction
from django.db.models import Count
from django.utils import timezone

from accounts.models import Kind, Membership, Organisation
from audit import log
from common.canonical import canonical, fingerprint
from common.errors import Refused, Stale, find
from jobs import queue
from monitoring.amendments.later_days import later_items
from monitoring.models import Impact, Period, Status, Submission
from monitoring.snapshotting.patches import as_amended, patched
from phrases import _
from projects.models import Project, Registration, Revision, SentRevision
from registry.access import overlaps_visible_to
from registry.double_counting.claims import ClaimedSource, planned_in, tests_in, uses_in, uses_in_renewal
from registry.double_counting.clashes import clash_of
from registry.models import Claim, Overlap
from snapshots.schema import Patch

JOB = "overlaps"


@dataclass(frozen=True)
class Renewals:
    """Those sent or approved. They state no meters, so the ones last sent are taken to serve on."""

    sent: list[SentRevision]
    latest: Submission | Registration

    @property
    def id(self) -> UUID:
        return uuid5(self.sent[-1].id, str(self.latest.id))

    def uses(self) -> list[ClaimedSource]:
        terms = [one.snapshot["renewal"] for one in self.sent]
        submitted_to = str(self.latest.end) if isinstance(self.latest, Submission) else ""
        planned = planned_in(self.latest.snapshot, submitted_to, str(terms[-1]["crediting_end"]))
        return [*(use for renewal in terms for use in uses_in_renewal(renewal)), *planned]


Source = Submission | Registration | Impact | Renewals  # an impact stands for its submission as amended


def _renewals(project: Project, others: Sequence[Source]) -> Iterator[Renewals]:
    if not (project.is_renewable and project.registration):
        return
    asked = project.revisions.filter(status__in=[Revision.Status.SUBMITTED, Revision.Status.APPROVED])
    if sent := [one.sent for one in asked.exclude(crediting_end=None).select_related("sent") if one.sent]:
        submissions = [source for source in others if isinstance(source, Submission)]
        yield Renewals(
            sent, max(submissions, key=lambda one: one.end) if submissions else project.registration
        )


def _in_force(project: Project) -> Iterator[Source]:
    """What is claimed now, and what credits were issued on. Never a draft."""
    if project.registration and not project.is_draft:
        yield project.registration
    for period in project.periods.all():
        submissions = period.submissions.defer("stored_snapshot")
        if period.status != Status.WITHDRAWN and (latest := submissions.last()):
            yield latest
            yield from latest.impacts.defer("stored_patch").reverse()[:1]
        if issuance := period.issuances.last():
            yield submissions.get(reports=issuance.report_id)


def _uses(source: Source) -> list[ClaimedSource]:
    """The next period's certificates are still the entity's draft. Only their results are compared."""
    if isinstance(source, Renewals):
        return source.uses()
    if isinstance(source, Registration):
        return [*uses_in(source.snapshot), *tests_in(source.snapshot)]
    if isinstance(source, Submission):
        sent = source.snapshot
        return [*uses_in(sent, sent["vintages"]), *tests_in(sent, sent["period"])]
    amended = as_amended(source.submission)
    later = Patch(items=dict.fromkeys(later_items(source.submission.snapshot, amended)), rows={})
    return [*uses_in(patched(amended, later), amended["vintages"]), *tests_in(amended, amended["period"])]


def _claims(project: Project, source: Source) -> Iterable[Claim]:
    sent = source.submission if isinstance(source, Impact) else source
    place = {"project": project, "period_id": getattr(sent, "period_id", None), "source_id": source.id}
    found = {}
    for number, use in enumerate(_uses(source)):
        claim = Claim(key=use.key, kind=use.kind, name=use.name[:300], particulars=use.particulars, **place)
        found[number if use.kind == Claim.Kind.METER else canonical([use.key, use.particulars])] = claim
    return found.values()


def _judge(keys: set[str], project: Project) -> None:
    own = Claim.objects.filter(project=project).values("key")
    shared = Claim.objects.filter(key__in=own).values("key").annotate(n=Count("project", distinct=True))
    affected = {each["key"] for each in shared.filter(n__gt=1)} | {o.key for o in project.overlaps.all()}
    by_key: dict[str, list[Claim]] = defaultdict(list)
    for claim in Claim.objects.filter(key__in=keys & affected).order_by("created_at"):
        by_key[claim.key].append(claim)
    for key in keys & affected:
        if (clash := clash_of(by_key[key])) is None:
            Overlap.objects.filter(key=key).delete()
            continue
        projects = sorted({claim.project_id for claim in clash.claims})
        periods = sorted({claim.period_id for claim in clash.doubted or clash.claims if claim.period_id})
        # A shared tariff order need not be cleared again for every period.
        where = [projects, periods if clash.holds_issuance else []]
        facts = fingerprint([clash.facts, *where])
        overlap = Overlap.objects.filter(key=key).first() or Overlap(key=key)
        # A warning from before clashes had facts of their own is known by its words.
        if overlap.facts not in (facts, fingerprint([clash.finding, *where])):
            overlap.kind, overlap.name = clash.claims[0].kind, clash.claims[0].name
            overlap.holds_issuance, overlap.since, overlap.cleared_at = (
                clash.holds_issuance,
                timezone.now(),
                None,
            )
        if (overlap.facts, overlap.finding) != (facts, clash.finding):
            overlap.facts, overlap.finding = facts, clash.finding
            overlap.save()
        overlap.projects.set(Project.objects.filter(id__in=projects))
        overlap.periods.set(Period.objects.filter(id__in=periods))


def _one_at_a_time() -> None:
    """Or two submissions made at once would each miss the other."""
    Organisation.objects.select_for_update(no_key=True).filter(kind=Kind.REGISTRY).order_by("id").first()


@transaction.atomic
def compare(project_id: UUID) -> None:
    _one_at_a_time()
    project = Project.objects.get(id=project_id)
    in_force = list(_in_force(project))
    sources = {source.id: source for source in (*in_force, *_renewals(project, in_force))}
    held = Claim.objects.filter(project=project)
    known, outdated = set(held.values_list("source_id", flat=True)), held.exclude(source_id__in=sources)
    keys = set(outdated.values_list("key", flat=True))
    outdated.delete()
    new = [
        claim for source in sources.values() if source.id not in known for claim in _claims(project, source)
    ]
    Claim.objects.bulk_create(new, batch_size=500)
    _judge(keys | {claim.key for claim in new}, project)


def compare_soon(project: Project) -> None:
    queue.enqueue(JOB, project.id)


def open_matches(submissions: Sequence[Submission]) -> list[set[str]]:
    """For each of one project's, the warnings that hold its issuance, each as `key:facts`."""
    compare(submissions[0].period.project_id)
    warnings = Overlap.objects.filter(holds_issuance=True, cleared_at=None)
    return [{f"{o.key}:{o.facts}" for o in warnings.filter(periods=each.period_id)} for each in submissions]


def compare_after_move(actor: Membership, period: Period) -> None:
    compare_soon(period.project)


@transaction.atomic
def clear_overlap(actor: Membership, overlap_id: UUID, *, seen: str, reason: str) -> None:
    _one_at_a_time()
    overlap = find(overlaps_visible_to(actor), id=overlap_id)
    if seen != overlap.facts or not overlap.is_open:
        raise Stale(_("The warning"))
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    overlap.cleared_by, overlap.cleared_at, overlap.cleared_because = actor, timezone.now(), reason
    overlap.save()
    # On the registry's chain: a project's is handed to its entity.
    about = {
        "name": overlap.name,
        "finding": overlap.finding,
        "projects": [p.id for p in overlap.projects.all()],
    }
    log.record(actor.organisation_id, "overlap.cleared", by=actor.signature, **about, reason=reason)
