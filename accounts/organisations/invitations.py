"""Inviting people. Only the link admits: an address alone never does, since nobody may have proved it."""

from collections.abc import Collection
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import links, mail
from accounts.models import Invitation, Mail, Membership, User
from accounts.organisations import people
from accounts.services import create_user
from accounts.sign_in import personal
from audit import log
from common.errors import Refused, find
from phrases import _

LASTS = timedelta(days=7)
MOST_A_DAY = 200


def open_invitations(actor: Membership) -> QuerySet[Invitation]:
    """Those that have expired too, so that they can be renewed."""
    return actor.organisation.invitations.filter(ended_at=None).select_related("mail").order_by("email")


def can_be_copied(invitation: Invitation) -> bool:
    return invitation.mail is None or bool(invitation.mail.error) or not mail.has_mail_server()


def _issue(
    actor: Membership,
    email: str,
    roles: Collection[str],
    only_projects: Collection[object] | None,
    *,
    copy: bool,
) -> str:
    organisation, now = actor.organisation, timezone.now()
    if organisation.invitations.filter(created_at__gt=now - timedelta(days=1)).count() >= MOST_A_DAY:
        raise Refused(
            _("Your organisation has made {most} invitations in a day. Try again tomorrow.").format(
                most=MOST_A_DAY
            )
        )
    roles, only_projects = people.checked_access(organisation, roles, only_projects)
    earlier = organisation.invitations.filter(email=email)
    mail.cancel(Mail.objects.filter(id__in=earlier.values("mail")))
    links.end(earlier)
    url, sha256 = links.new_secret("join")
    terms = {"email": email, "roles": roles, "only_projects": only_projects}
    invitation = Invitation(
        organisation=organisation, invited_by=actor, sha256=sha256, expires_at=now + LASTS, **terms
    )
    if not copy:
        body = _(
            "You are invited to join an organisation in Satyapan. Open this link within {days} days:\n\n"
            "{url}\n\n"
            "Organisation: {organisation}\n"
            "Role: {role_names}\n"
            "Invited by: {actor}"
        ).format(
            days=LASTS.days, url=url, organisation=organisation, role_names=invitation.role_names, actor=actor
        )
        invitation.mail = mail.enqueue(
            email, _("Invitation to join {organisation}").format(organisation=organisation), body
        )
    invitation.save()
    log.record(
        organisation.id, "member.invited", by=actor.signature, is_mailed=bool(invitation.mail), **terms
    )
    return "" if invitation.mail else url


@transaction.atomic
def invite(
    actor: Membership, *, email: str, roles: Collection[str], only_projects: Collection[object] | None = None
) -> str:
    """The link, for the admin to hand over. Empty if it was mailed: only then does it prove the address."""
    people.lock_as_admin(actor)
    email = email.strip().lower()
    if people.colleagues(actor).filter(user__email=email).exists():
        raise Refused(_("This person is already a member. Change their roles instead."), field="email")
    return _issue(actor, email, roles, only_projects, copy=False)


@transaction.atomic
def renew(actor: Membership, invitation_id: UUID, *, copy: bool) -> tuple[Invitation, str]:
    """A new link takes the place of the old."""
    people.lock_as_admin(actor)
    old = find(open_invitations(actor), id=invitation_id)
    return old, _issue(actor, old.email, old.roles, old.only_projects, copy=copy and can_be_copied(old))


@transaction.atomic
def withdraw(actor: Membership, invitation_id: UUID) -> None:
    people.lock_as_admin(actor)
    invitation = find(open_invitations(actor), id=invitation_id)
    links.end(Invitation.objects.filter(id=invitation.id))
    mail.cancel(Mail.objects.filter(id__in=[invitation.mail_id]))
    log.record(actor.organisation_id, "invitation.withdrawn", by=actor.signature, email=invitation.email)


def invitation_for(secret: str) -> Invitation:
    return links.live(Invitation.objects.select_related("organisation", "invited_by__user"), secret)


@transaction.atomic
def accept(secret: str, user: User) -> Membership:
    people.lock(invitation_for(secret).organisation_id)
    invitation = links.use(Invitation.objects.all(), secret)
    if invitation.email != user.email:
        raise Refused(
            _("This invitation is for {email}. Sign out, and open it again.").format(email=invitation.email)
        )
    member = people.admit(
        invitation.organisation, user, invitation.roles, invitation.only_projects, by=invitation.invited_by
    )
    if invitation.mail_id:
        personal.mark_confirmed(user)
    return member


@transaction.atomic
def accept_as_newcomer(secret: str, *, name: str, password: str) -> Membership:
    """It never touches an account that exists: whoever holds the link need not be that account's owner."""
    email = invitation_for(secret).email
    return accept(secret, create_user(email=email, name=name, password=password, is_confirmed=False))
