"""Who is told of each event. A notification quotes no reason, reply or note: those stay behind its link."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.urls import reverse

from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import current_memberships, members
from activity.notifications import tell
from jobs import queue
from monitoring.lifecycle import TRANSITIONS
from monitoring.models import Period
from monitoring.workflow.summary import NEXT
from projects.access import members_who_see
from projects.models import Engagement, Project
from registry.credits import ledger
from verification.models import Finding, Report

logger = logging.getLogger(__name__)

MANAGERS = (Role.ADMIN, Role.LEAD_VERIFIER)
# Who hears of a move besides whoever acts next.
ALSO_TOLD = {
    "resume": [Kind.ENTITY],
    "sign": [Kind.ENTITY],
    "accept": [Kind.ENTITY, Kind.ACVA],
    "issue": [Kind.ACVA],
    "reject": [Kind.ENTITY],
    "retract": [Kind.REGISTRY],
    "set-aside": [Kind.ACVA],
    "withdraw": [Kind.ACVA],
}
# Event: who is told, and what.
ON_PROJECT = {
    "project.submitted": (Kind.REGISTRY, "A project awaits registration. Register it or return it."),
    "project.returned": (Kind.ENTITY, "The registry returned the project. Correct it and send it again."),
    "project.registered": (Kind.ENTITY, "The project is registered."),
    "engagement.accepted": (Kind.ENTITY, "The agency accepted your invitation."),
}
ON_REVISION = {
    "revision.submitted": ([Kind.REGISTRY], "awaits a decision. Approve it or return it."),
    "revision.withdrawn": ([Kind.REGISTRY], "was taken back by the entity."),
    "revision.returned": ([Kind.ENTITY], "was returned. Correct it and send it again."),
    "revision.approved": ([Kind.ENTITY, Kind.ACVA], "is approved."),
}


@dataclass(frozen=True)
class Event:
    name: str
    project: Project
    by: dict[str, str] | None
    details: dict[str, Any]

    def people(self, *kinds: str) -> list[Membership]:
        return [member for kind in kinds for member in self._people(kind)]

    def _people(self, kind: str) -> list[Membership]:
        if kind == Kind.ENTITY:
            return members_who_see(self.project, self.project.owner)
        if kind == Kind.REGISTRY:
            registries = Organisation.objects.filter(kind=Kind.REGISTRY)
            return [member for registry in registries for member in members_who_see(self.project, registry)]
        engagement = Engagement.objects.filter(project=self.project, ended_at=None).first()
        if engagement is None or not engagement.accepted_at:
            return []
        team = set(engagement.team.values_list("id", flat=True))
        serving = [member for member in members_who_see(self.project, engagement.acva) if member.id in team]
        return serving or members_who_see(self.project, engagement.acva, *MANAGERS)

    def tell(self, people: Iterable[Membership], text: str, path: str) -> None:
        tell(people=[m for m in people if not self._did_it(m)], text=text, path=path, project=self.project)

    def _did_it(self, member: Membership) -> bool:
        """One who acts for two parties, as a host's admin does, is still told of the other's turn."""
        return member.signature == self.by


def _project(event: Event) -> None:
    kind, text = ON_PROJECT[event.name]
    event.tell(event.people(kind), text, event.project.get_absolute_url())
    if event.name == "project.submitted":
        _invited(event)  # an agency that was invited to the draft can only now see it


def _invited(event: Event) -> None:
    project, text = event.project, "Your agency is invited to verify a project. Accept or decline."
    if invitation := project.engagements.filter(ended_at=None, accepted_at=None).first():
        people = members_who_see(project, invitation.acva, *MANAGERS)
        tell(people, text, project.get_absolute_url(), project, occasion=f"invitation {invitation.id}")


def _revision(event: Event) -> None:
    kinds, text = ON_REVISION[event.name]
    path = reverse("revision", args=[event.details["revision"]])
    event.tell(event.people(*kinds), f"Revision {event.details['number']} of the plan {text}", path)


def _renewal(event: Event) -> None:
    kinds, text = ON_REVISION[event.name.replace("renewal.", "revision.")]
    path = reverse("revision", args=[event.details["revision"]])
    event.tell(event.people(*kinds), f"The renewal of the crediting period {text}", path)


def _team(event: Event) -> None:
    text = "You are on the verification team. Declare your impartiality, if you have not."
    event.tell(event.people(Kind.ACVA), text, event.project.get_absolute_url())


def _ended(event: Event) -> None:
    ended = event.project.engagements.exclude(ended_at=None).latest("ended_at")
    people = event.people(Kind.ENTITY) + members_who_see(event.project, ended.acva, *MANAGERS)
    event.tell(people, f"The engagement of {ended.acva.name} has ended.", event.project.get_absolute_url())
    if not ended.has_submissions and (sent := event.project.registration):
        # It can no longer see the project, so this names only the title that it knew.
        managers = [member for member in members(ended.acva, *MANAGERS) if member.signature != event.by]
        tell(managers, f"Your agency is no longer engaged for {sent.title}.", reverse("home"))


def _move(event: Event) -> None:
    move = TRANSITIONS[event.name.removeprefix("period.")]
    period = Period.objects.get(id=event.details["period"])
    text, path = f"Period {period.number}: {move.done.lower()}.", period.get_absolute_url()
    due = ledger.statement(period)
    if move.target in NEXT and (due is None or due.is_due):
        kind, step = NEXT[move.target]
        event.tell(event.people(kind), f"{text} Next, {step}.", path)
    event.tell(event.people(*ALSO_TOLD.get(move.name, [])), text, path)


def _report(event: Event) -> None:
    report = Report.objects.get(id=event.details["report"])
    agency = members_who_see(event.project, report.submission.engagement.acva)
    if event.name == "report.prepared":
        people, text = [m for m in agency if m.id == report.reviewer_id], "awaits your technical review"
    elif event.name == "report.signed":
        people, text = [m for m in agency if m.id == report.lead_id], "awaits your signature"
    elif event.name == "report.correction_asked":
        people = [m for m in agency if m.holds(Kind.ACVA, *MANAGERS)]
        text = "is questioned. Withdraw it, or say why it stands"
    else:
        people, text = event.people(Kind.ENTITY, Kind.REGISTRY), "stands: its agency declined to withdraw it"
    path = reverse("period-report", args=[report.period_id])
    event.tell(people, f"The report on period {report.period.number} {text}.", path)


def _finding(event: Event) -> None:
    kind, number = event.details["finding"].split("-")
    finding = Finding.objects.get(project=event.project, kind=kind, number=number)
    party, text = {
        "finding.raised": (Kind.ENTITY, "was raised. Answer it."),
        "finding.replied": (Kind.ACVA, "has a reply. Assess it."),
        "finding.assessed": (Kind.ENTITY, "has a reply from the verifier."),
    }[event.name]
    event.tell(event.people(party), f"Finding {finding} {text}", finding.get_absolute_url())


def _credits(event: Event) -> None:
    period = Period.objects.get(id=event.details["period"])
    text = f"Credits {event.name.removeprefix('credits.')} for period {period.number}: "
    event.tell(event.people(Kind.ENTITY), f"{text}{event.details['credits']:,}.", period.get_absolute_url())


def _amendment(event: Event) -> None:
    path = reverse("amendment", args=[event.details["amendment"]])
    people = event.people(Kind.ENTITY, Kind.ACVA, Kind.REGISTRY)
    if event.name == "amendment.assessed":
        event.tell(people, "An amendment was assessed, and the submitted figures stand.", path)
        return
    held = Report.objects.filter(status=Report.Status.SIGNED, period__project=event.project)
    for report in held.filter(period__number__in=event.details["periods"]):
        if report.submission.engagement.ended_at:  # its agency still answers for it
            people += members_who_see(event.project, report.submission.engagement.acva, *MANAGERS)
    text = (
        f"An amendment puts period {min(event.details['periods'])} and all later ones in question. Nothing "
        "can be signed, accepted or issued for them until it is assessed, or the period is submitted again."
    )
    # Its author too: a program is shown no warning.
    tell(people, text, path, event.project)


HANDLERS: dict[str, Callable[[Event], None]] = {
    **dict.fromkeys(ON_PROJECT, _project),
    **dict.fromkeys(ON_REVISION, _revision),
    **{name.replace("revision.", "renewal."): _renewal for name in ON_REVISION},
    **{f"period.{name}": _move for name in TRANSITIONS},
    **{f"report.{e}": _report for e in ("prepared", "signed", "correction_asked", "correction_declined")},
    **{f"finding.{name}": _finding for name in ("raised", "replied", "assessed")},
    "amendment.held": _amendment,
    "amendment.assessed": _amendment,
    "credits.issued": _credits,
    "credits.cancelled": _credits,
    "engagement.invited": _invited,
    "team.named": _team,
    "engagement.ended": _ended,
}
NEW_EDITION = "cea_edition.published"


def announce_edition(occasion: UUID) -> None:
    """Everyone is told, which is too slow for the request, and for one transaction."""
    text, path = "A new edition of CEA's grid factors is out.", reverse("cea-editions")
    for member in current_memberships().exclude(organisation__kind=Kind.REGISTRY):
        tell([member], text, path, occasion=str(occasion))


def notify(chain_id: UUID, name: str, by: dict[str, str] | None, details: dict[str, Any]) -> None:
    if name not in HANDLERS and name != NEW_EDITION:
        return
    try:
        with transaction.atomic():
            if name == NEW_EDITION:
                queue.enqueue(NEW_EDITION, uuid4())
            else:
                HANDLERS[name](Event(name, Project.objects.get(id=chain_id), by, details))
    except Exception:
        # The action matters more than the news of it.
        logger.exception("Nobody could be told of %s in chain %s", name, chain_id)
