"""The entity's side of revising a registered plan. `plan.editing` edits it, given the revision's number."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Role
from accounts.services import require
from common import formats
from common.canonical import fingerprint
from common.errors import Refused, Stale
from common.hooks import Guards, Hook
from evidence.models import Evidence
from phrases import _
from projects.access import own_project, record
from projects.crediting import crediting_periods, short_baselines
from projects.details import crediting_terms
from projects.models import PlanAnswer, Project, Revision, SentRevision
from projects.plan.answer_set import AnswerSet, outline
from projects.plan.answers import columns
from projects.plan.versions import approved_revisions, open_revision
from projects.revisions.access import own_revision
from projects.revisions.changes import cautions_in, changes_of
from projects.revisions.renewal_limits import term_faults, why_not_renewed
from projects.snapshot_rows import cited, evidence_ids
from projects.tasklist import plan_obstacles
from snapshots.schema import RevisionSnapshot
from snapshots.storage import hash_of, to_stored

DECLARATION = "I declare that this revision describes the project as it is, or will be, from the day stated."

# What the periods ask: of the day itself, and before a revision is sent.
day_guards: Guards[[Project, date]] = Guards()
sending_guards: Guards[[Project, date]] = Guards()
# And, for the registry, each period submitted earlier that a revision from that day would change.
periods_reached: Hook[[Project, date], Iterable[str]] = Hook()
after_renewal_moves: Hook[[Project], None] = Hook()


def day_faults(project: Project, day: date) -> Iterator[str]:
    held = crediting_periods(project)
    first, last = held[0].start, held[-1].end
    if not first <= day <= last:
        yield _("The day must lie inside the crediting period, {days}.").format(
            days=formats.days(first, last)
        )
    for latest in approved_revisions(project)[-1:]:
        if day < latest.applies_from:
            since = formats.day(latest.applies_from)
            yield _("Revision {latest_number} applies from {since}. This one cannot apply earlier.").format(
                latest_number=latest.number, since=since
            )
    yield from day_guards.obstacles(project, day)


def faults(revision: Revision) -> list[str]:
    """Of an open revision's day or, if it is a renewal, of the crediting period that it asks for."""
    if revision.is_renewal:
        return why_not_renewed(revision.project) or [fault for __, fault in term_faults(revision)]
    return list(day_faults(revision.project, revision.applies_from))


def note(revision: Revision, actor: Membership, event: str, **details: Any) -> None:
    if revision.is_renewal:
        event, details = event.replace("revision.", "renewal."), details | {"end": revision.crediting_end}
    record(revision.project, actor, event, revision=revision.id, number=revision.number, **details)


def set_status(revision: Revision, status: Revision.Status) -> None:
    revision.status, revision.status_since = status, timezone.now()
    revision.save()
    if revision.is_renewal:
        after_renewal_moves.send(revision.project)


def _describe(
    revision: Revision, reason: str, applies_from: date, documents: Sequence[UUID]
) -> list[Evidence]:
    if not reason.strip():
        raise Refused(_("Say what has changed, and why."), field="reason")
    revision.reason, revision.applies_from = reason, applies_from
    if found := faults(revision):
        raise Refused(*found, field="applies_from")
    evidence = list(revision.project.documents.filter(id__in=documents))
    if len(evidence) != len(set(documents)):
        raise Refused(_("Choose among this project's documents."), field="documents")
    revision.save()
    revision.evidence.set(evidence)
    return evidence


def starting_obstacles(project: Project) -> list[str]:
    if not project.is_registered:
        return [_("Only a registered plan is revised. Until then, change the plan itself.")]
    if (under_way := open_revision(project)) and under_way.is_renewal:
        return [
            _("A renewal of the crediting period is still open. Wait until it is decided, or abandon it.")
        ]
    if under_way:
        return [
            _(
                "Revision {under_way_number} is still open. Put your changes in it, or wait until it is "
                "decided."
            ).format(under_way_number=under_way.number)
        ]
    return []


@transaction.atomic
def start_revision(
    actor: Membership, project_id: UUID, *, reason: str, applies_from: date, documents: Sequence[UUID] = ()
) -> Revision:
    project = own_project(actor, project_id, lock=True)
    if in_the_way := starting_obstacles(project):
        raise Refused(*in_the_way)
    revision = Revision(project=project, number=len(approved_revisions(project)) + 1)
    _describe(revision, reason, applies_from, documents)
    note(revision, actor, "revision.started", applies_from=applies_from)
    return revision


def token(revision: Revision) -> str:
    """Of its status, reason, day and evidence, and of the crediting period that it asks for."""
    evidence = sorted(map(str, revision.evidence.values_list("id", flat=True)))
    held = [revision.status, revision.sent_id, revision.reason, revision.applies_from, evidence]
    return fingerprint([*held, crediting_terms(revision)] if revision.is_renewal else held)


def locked_because(revision: Revision) -> list[str]:
    if revision.status == Revision.Status.SUBMITTED:
        return [_("This revision is with the registry. Your signatory can take it back.")]
    return (
        []
        if revision.is_editable
        else [_("This revision is {status}, and can no longer change.").format(status=revision.status)]
    )


def _editable(actor: Membership, revision_id: UUID) -> Revision:
    revision = own_revision(actor, revision_id, lock=True)
    if reasons := locked_because(revision):
        raise Refused(*reasons)
    return revision


@transaction.atomic
def describe_revision(
    actor: Membership,
    revision_id: UUID,
    *,
    seen: str,
    reason: str,
    applies_from: date,
    documents: Sequence[UUID] = (),
) -> None:
    revision = _editable(actor, revision_id)
    if seen != token(revision):
        raise Stale(_("The revision"))
    _describe(revision, reason, applies_from, documents)
    note(revision, actor, "revision.changed", applies_from=applies_from)


def snapshot_of(revision: Revision) -> RevisionSnapshot:
    """An open revision, as it would be sent. Its hash is the token for sending it."""
    answer_set = AnswerSet(revision.project, revision.number)
    snapshot: RevisionSnapshot = {
        "number": revision.number,
        "applies_from": revision.applies_from.isoformat(),
        "reason": revision.reason,
        "evidence": [cited(doc) for doc in revision.evidence.select_related("blob").order_by("name", "id")],
        "items": outline(answer_set.root),
        "parameters": answer_set.rows(),
        "changes": changes_of(answer_set),
    }
    if revision.is_renewal:
        snapshot["renewal"] = crediting_terms(revision)
    return snapshot


def obstacles(revision: Revision) -> list[str]:
    """What stands in the way of sending an open revision."""
    project, day = revision.project, revision.applies_from
    answer_set = AnswerSet(project, revision.number)
    found = faults(revision) or sending_guards.obstacles(project, day)
    if revision.is_renewal:  # its design document is its evidence, and its plan may stay as it was
        return found + short_baselines(revision.crediting_end, answer_set.root) + plan_obstacles(answer_set)
    if not revision.evidence.exists():
        found.append(_("Attach evidence of the change to its reason, such as a commissioning report."))
    if not changes_of(answer_set):
        found.append(_("Nothing differs from the plan in force yet. Make your changes to the plan."))
    return found + plan_obstacles(answer_set)


def _pin_options(answer_set: AnswerSet) -> None:
    """So that no later answer in an earlier version can change an option under the registry's approval."""
    for node in answer_set.root.walk():
        for question in answer_set.questions(node):
            if question.option and (answer := node.answers.get(question.field)):
                answer_set.write(node.id, question.field, columns(answer))


@transaction.atomic
def submit_revision(actor: Membership, revision_id: UUID, *, seen: str) -> SentRevision:
    own_revision(actor, revision_id)
    require(actor, Kind.ENTITY, Role.SIGNATORY, to=_("send a revision to the registry"))
    revision = _editable(actor, revision_id)
    if in_the_way := obstacles(revision):
        raise Refused(*in_the_way)
    project, snapshot = revision.project, snapshot_of(revision)
    if seen != hash_of(snapshot):
        raise Stale(_("The revision"))
    _pin_options(AnswerSet(project, revision.number))
    relied_on = project.items.filter(id__in=[item["id"] for item in snapshot["items"]])
    relied_on.filter(added_in__lt=revision.number).update(on_record=True)
    revision.sent = sent = SentRevision.objects.create(
        revision=revision,
        number=revision.sendings.count() + 1,
        submitted_by=actor,
        applies_from=revision.applies_from,
        stored_snapshot=to_stored(snapshot),
    )
    documents = evidence_ids(snapshot["parameters"]) | {document["id"] for document in snapshot["evidence"]}
    if revision.design_document_id:
        documents.add(str(revision.design_document_id))
    sent.evidence.set(project.documents.filter(id__in=documents))
    revision.remarks = ""
    set_status(revision, Revision.Status.SUBMITTED)
    note(
        revision,
        actor,
        "revision.submitted",
        applies_from=sent.applies_from,
        sending=sent.number,
        sha256=seen,
    )
    return sent


@transaction.atomic
def withdraw_revision(actor: Membership, revision_id: UUID, *, seen: str) -> None:
    revision = own_revision(actor, revision_id, lock=True)
    require(actor, Kind.ENTITY, Role.SIGNATORY, to=_("take a revision back"))
    if revision.status != Revision.Status.SUBMITTED:
        raise Refused(
            _("This revision is not with the registry: its status is “{status}”.").format(
                status=revision.get_status_display()
            )
        )
    if seen != token(revision):
        raise Stale(_("The revision"))
    set_status(revision, Revision.Status.WITHDRAWN)
    note(revision, actor, "revision.withdrawn")


@transaction.atomic
def abandon_revision(actor: Membership, revision_id: UUID, *, seen: str) -> None:
    """Discard all that it changed. What was sent stays on record."""
    revision = _editable(actor, revision_id)
    if seen != token(revision):
        raise Stale(_("The revision"))
    items, version = revision.project.items, revision.number
    PlanAnswer.objects.filter(item__project=revision.project, version=version).delete()
    items.filter(added_in=version).delete()
    for item in (item for item in items.all() if version in item.switched_in):
        item.switched_in.remove(version)
        item.save(update_fields=["switched_in"])
    for item in (item for item in items.all() if str(version) in item.moved_in):
        del item.moved_in[str(version)]
        item.save(update_fields=["moved_in"])
    set_status(revision, Revision.Status.ABANDONED)
    note(revision, actor, "revision.abandoned", was_sent=revision.sent is not None)


def _cautions_on_renewing(renewal: Revision) -> Iterator[str]:
    """It is judged as a registration is, so these count even if they are not new."""
    for row in renewal.snapshot["parameters"]:
        if "objection" in row:
            yield f"{row['heading']}: {row['label']}. {row['objection']}"
    if (methodology := renewal.project.methodology) and methodology.is_withdrawn:
        yield _("{methodology} is withdrawn, but the project would go on under it.").format(
            methodology=methodology.name
        )


def cautions(revision: Revision) -> list[str]:
    """What the registry must answer for, if it approves what was sent."""
    assert revision.sent is not None
    reached = periods_reached.send(revision.project, revision.sent.applies_from)
    found = [line for lines in reached for line in lines] + cautions_in(revision.snapshot["changes"])
    return list(dict.fromkeys([*found, *_cautions_on_renewing(revision)])) if revision.is_renewal else found
