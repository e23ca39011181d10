"""Revisions of a registered monitoring plan. Its items are edited through the plan's own routes."""

from typing import Any

from rest_framework import serializers

from accounts.models import Kind, Membership, Role
from accounts.services import require
from api.calls import Call, without
from api.pagination import page_of
from api.request_serializers import ALL_OPTIONAL, IdField, Seen, long_text, optional, request_serializer, seen
from api.resources import decisions
from api.resources.projects import CreditingTerms
from api.resources.registration import Declaration, OutlinedItem, Return, declared, to_declare
from api.response_serializers import Citation, ResponseSerializer, Row, obstacle_list, seen_token, text, texts
from api.routing import Finder, Routes
from common.canonical import fingerprint
from common.errors import Refused
from projects import models
from projects.access import own_project, owns
from projects.revisions import proposing
from projects.revisions.access import own_revision, revisions_visible_to, visible_revision
from projects.views.revisions import RevisionReasonForm
from registry import revisions as deciding

routes = Routes("Plan revisions")


class ListedRevision(ResponseSerializer):
    id = serializers.UUIDField()
    project = serializers.UUIDField(source="project_id")
    number = serializers.IntegerField(help_text="The `version` of the plan that it makes.")
    status = serializers.ChoiceField(models.Revision.Status.choices)
    reason = serializers.CharField()
    applies_from = serializers.DateField()
    is_renewal = serializers.BooleanField(help_text="It renews the crediting period, from `applies_from`.")
    remarks = text("The registry's, on returning or approving it.")


class ChangedAnswer(ResponseSerializer):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    before = text()
    after = text()
    is_option = serializers.BooleanField()
    note = text()
    evidence = Citation(many=True)
    cautions = texts()


class ChangedItem(ResponseSerializer):
    item = serializers.UUIDField()
    heading = serializers.CharField()
    state = serializers.ChoiceField(["added", "restored", "retired", "changed"])
    lines = ChangedAnswer(many=True)
    cautions = texts()


class Proposal(ResponseSerializer):
    renewal = CreditingTerms(
        allow_null=True, default=None, help_text="The crediting period that it asks for."
    )
    evidence = Citation(many=True, default=list)
    changes = ChangedItem(many=True, default=list, help_text="Against the plan as last approved.")
    items = OutlinedItem(many=True, default=list)
    parameters = Row(many=True, default=list)
    obstacles = obstacle_list()
    seen = seen_token()


class Revision(ListedRevision, Proposal):
    cautions = texts("For the registry. To approve in spite of any, it must give `remarks`.")


class RevisionToDeclare(Proposal):
    reason = serializers.CharField()
    applies_from = serializers.DateField()
    declaration = serializers.CharField()


def _listed(actor: Membership, revision: models.Revision) -> dict[str, Any]:
    """The entity may have reworded it since it was sent."""
    held = vars(revision) | {"is_renewal": revision.is_renewal}
    if owns(actor, revision.project):
        return held
    return held | {
        "reason": revision.snapshot["reason"],
        "applies_from": revision.snapshot["applies_from"],
    }


def _token(actor: Membership, revision: models.Revision) -> str:
    is_own = owns(actor, revision.project)
    return proposing.token(revision) if is_own else fingerprint([revision.status, revision.sent_id])


def presented(actor: Membership, revision: models.Revision) -> dict[str, Any]:
    found: dict[str, Any] = dict(revision.snapshot) if revision.sent else {}
    found |= {"obstacles": [], "cautions": [], "seen": _token(actor, revision)}
    if owns(actor, revision.project) and revision.is_editable:
        found |= {**proposing.snapshot_of(revision), "obstacles": proposing.obstacles(revision)}
    elif actor.holds(Kind.REGISTRY) and revision.status == models.Revision.Status.SUBMITTED:
        found |= {"obstacles": deciding.obstacles(revision), "cautions": proposing.cautions(revision)}
    return found | _listed(actor, revision)


def as_it_stands(call: Call) -> dict[str, Any]:
    return presented(call.actor, visible_revision(call.actor, call.id))


def _visible(call: Call) -> models.Revision:
    return visible_revision(call.actor, call.id, lock=call.is_write)


def _own(call: Call) -> models.Revision:
    return own_revision(call.actor, call.id, lock=call.is_write)


def _for(kind: Kind, role: Role, find: Finder, to: str) -> Finder:
    def find_for_role(call: Call) -> Any:
        revision = find(call)
        require(call.actor, kind, role, to=to)
        return revision

    return find_for_role


def _named_project(call: Call) -> models.Project:
    return own_project(call.actor, call.given["project"], lock=True)


def _described(call: Call, typed: dict[str, Any]) -> dict[str, Any]:
    given = call.form(
        RevisionReasonForm, without(typed, "project", "documents", "seen"), attached=[]
    ).cleaned_data
    return without(given, "uploads") | {"documents": typed.get("documents", [])}


listing = routes.at("revisions/", "revisions-list")
one = routes.at("revisions/<uuid:id>/", "revisions-detail", _visible)
Filters = request_serializer(
    "RevisionFilters",
    project=optional(IdField),
    status=optional(serializers.ChoiceField, models.Revision.Status.choices),
)
DOCUMENTS = {
    "uploads": None,
    "documents": optional(
        serializers.ListField, child=IdField(), max_length=200, help_text="Evidence of the change."
    ),
}


@listing.get(ListedRevision, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List revisions.

    The entity reads its working copy. Others read what was sent.
    """
    visible = revisions_visible_to(call.actor).select_related("project", "sent")
    return page_of(
        call, visible, lambda page: [_listed(call.actor, r) for r in page], project="project", status="status"
    )


@listing.post(
    request_serializer("NewRevision", RevisionReasonForm, project=IdField(), **DOCUMENTS),
    Revision,
    on=_named_project,
    status=201,
)
def start(call: Call, project: models.Project) -> dict[str, Any]:
    """Start a revision.

    Then edit the project's plan, with the revision's `number` as the `version`.
    """
    return presented(
        call.actor, proposing.start_revision(call.actor, project.id, **_described(call, call.given))
    )


@one.get(Revision)
def read(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Read a revision, with what it changes."""
    return presented(call.actor, revision)


@one.patch(
    request_serializer("RevisionReason", RevisionReasonForm, ALL_OPTIONAL, seen=seen(), **DOCUMENTS),
    Revision,
    on=_own,
)
def describe(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Change a revision's reason, day or evidence."""
    attached = list(revision.evidence.values_list("id", flat=True))
    held = {"reason": revision.reason, "applies_from": revision.applies_from, "documents": attached}
    given = _described(call, held | call.given)
    proposing.describe_revision(call.actor, call.id, seen=call.given["seen"], **given)
    return as_it_stands(call)


submit = routes.at("revisions/<uuid:id>/submit/", "revisions-submit", _own)


@submit.get(RevisionToDeclare)
def check(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Check what would be sent to the registry."""
    if reasons := proposing.locked_because(revision):
        raise Refused(*reasons)
    snapshot = proposing.snapshot_of(revision)
    return to_declare(snapshot, proposing.DECLARATION, proposing.obstacles(revision))


@submit.post(Declaration, Revision, on=_for(Kind.ENTITY, Role.SIGNATORY, _own, "send a revision"))
def send(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Send a revision to the registry.

    For the entity's signatory.
    """
    proposing.submit_revision(call.actor, call.id, seen=declared(call))
    return as_it_stands(call)


to_withdraw = _for(Kind.ENTITY, Role.SIGNATORY, _own, "take a revision back")


@routes.at("revisions/<uuid:id>/withdraw/", "revisions-withdraw", to_withdraw).post(Seen, Revision)
def withdraw(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Take a revision back from the registry."""
    proposing.withdraw_revision(call.actor, call.id, seen=call.given["seen"])
    return as_it_stands(call)


@routes.at("revisions/<uuid:id>/abandon/", "revisions-abandon", _own).post(Seen, Revision)
def abandon(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Abandon a revision, and discard its changes."""
    proposing.abandon_revision(call.actor, call.id, seen=call.given["seen"])
    return as_it_stands(call)


def _sending_seen(call: Call, revision: models.Revision) -> int:
    call.has_seen(_token(call.actor, revision), "The revision")
    assert revision.sent is not None
    return revision.sent.number


to_decide = _for(Kind.REGISTRY, Role.ADMIN, _visible, "decide on a revision")
approving = routes.at("revisions/<uuid:id>/approve/", "revisions-approve", to_decide)
Approval = decisions.shape_of(
    "RevisionApproval", "the revision", remarks=long_text("Both reports print them", required=False)
)


@approving.post(Approval, Revision, media_types=decisions.BODIES)
def approve(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Approve a revision."""
    sending, remarks = _sending_seen(call, revision), call.given.get("remarks", "")
    outside = decisions.outside_of(call)
    deciding.approve_revision(call.actor, call.id, seen=sending, remarks=remarks, outside=outside)
    return as_it_stands(call)


@routes.at("revisions/<uuid:id>/return/", "revisions-return", to_decide).post(Return, Revision)
def send_back(call: Call, revision: models.Revision) -> dict[str, Any]:
    """Return a revision to its entity."""
    reason = call.given["reason"]
    deciding.return_revision(call.actor, call.id, seen=_sending_seen(call, revision), reason=reason)
    return as_it_stands(call)
