"""An entity or an ACVA signs up, and the registry approves or refuses it."""

from contextlib import suppress
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts import links, mail
from accounts.models import Kind, Link, Membership, Organisation, Role, User
from accounts.organisations import people
from accounts.organisations.hosting import outside_registry
from accounts.services import AddressTaken, create_organisation, create_user, current_memberships, require
from accounts.sign_in import personal
from audit import log
from common.canonical import fingerprint
from common.errors import Refused, Stale, find
from phrases import _

LINK_LASTS = timedelta(days=1)
MOST_UNAPPROVED = 10
Status = Organisation.Status


def kinds_open() -> list[Kind]:
    if not Organisation.objects.filter(kind=Kind.REGISTRY).exists():
        return []
    return [Kind.ENTITY] if outside_registry() else [Kind.ENTITY, Kind.ACVA]


def _require_open(kind: str) -> None:
    if kind not in kinds_open():
        raise Refused(_("This kind of organisation cannot sign up here."), field="kind")


def applications_of(user: User) -> QuerySet[Membership]:
    return personal.affiliations(user).exclude(organisation__status=Status.APPROVED)


def awaiting_approval() -> QuerySet[Organisation]:
    return Organisation.objects.filter(status=Status.PENDING).order_by("status_since")


def _tell_registry(organisation: Organisation) -> None:
    for admin in current_memberships().filter(organisation__kind=Kind.REGISTRY):
        url = mail.link(admin.url_for(organisation.get_absolute_url()))
        body = _("A sign-up waits for approval:\n\n{url}\n\n{organisation}, {kind}").format(
            url=url, organisation=organisation, kind=organisation.get_kind_display()
        )
        mail.send(admin.user.email, _("{organisation} has signed up").format(organisation=organisation), body)


@transaction.atomic
def apply(user: User, *, kind: str, organisation: str, particulars: str = "") -> Organisation:
    _require_open(kind)
    User.objects.select_for_update(no_key=True).get(id=user.id)
    if personal.affiliations(user).filter(organisation__name=organisation, organisation__kind=kind).exists():
        raise Refused(_("You already belong to an organisation of this name."), field="organisation")
    if applications_of(user).count() >= MOST_UNAPPROVED:
        raise Refused(
            _("{most} of your organisations are not approved. Wait for the registry.").format(
                most=MOST_UNAPPROVED
            )
        )
    applicant = create_organisation(
        kind=kind, name=organisation, status=Status.PENDING, particulars=particulars
    )
    admin = people.admit(applicant, user, [Role.ADMIN])
    log.record(applicant.id, "organisation.applied", by=admin.signature, particulars=particulars)
    _tell_registry(applicant)
    return applicant


@transaction.atomic
def begin(*, email: str, name: str, kind: str, organisation: str, particulars: str = "") -> None:
    """With a mail server. Nothing is made until the link is opened, and only the mailbox learns anything."""
    _require_open(kind)
    if personal.user_with(email):
        body = _(
            "You already have a Satyapan account. To add an organisation to it, sign in here:\n\n"
            "{link}\n\n"
            "If you have lost your password: {other_link}"
        ).format(
            link=mail.link(reverse("organisation-add")),
            other_link=mail.link(reverse("account_reset_password")),
        )
    else:
        details = {"name": name, "kind": kind, "organisation": organisation, "particulars": particulars}
        url = links.issue(Link.Purpose.SIGN_UP, email.lower(), LINK_LASTS, **details)
        body = _("To finish signing up to Satyapan, open this link within a day:\n\n{url}").format(url=url)
    mail.send(
        email,
        _("Confirm your sign-up"),
        _("{body}\n\nIf you did not sign up, ignore this message.").format(body=body),
    )


@transaction.atomic
def finish(secret: str, password: str) -> User:
    link = links.use(links.of(Link.Purpose.SIGN_UP), secret)
    user = create_user(email=link.email, name=link.details.pop("name"), password=password)
    apply(user, **link.details)
    return user


def sign_up_unconfirmed(*, email: str, name: str, password: str, **application: str) -> None:
    """With no mail server. The answer is the same whether or not the address has an account."""
    _require_open(application["kind"])
    with suppress(AddressTaken), transaction.atomic():
        apply(create_user(email=email, name=name, password=password, is_confirmed=False), **application)


def _set_status(organisation: Organisation, status: str, reason: str = "") -> None:
    organisation.status, organisation.status_since = status, timezone.now()
    organisation.refused_because = reason
    organisation.save()


def refused_application(user: User, organisation_id: UUID) -> Membership:
    return find(applications_of(user), organisation=organisation_id, organisation__status=Status.REFUSED)


@transaction.atomic
def apply_again(
    user: User, organisation_id: UUID, *, kind: str, organisation: str, particulars: str = ""
) -> None:
    people.lock(refused_application(user, organisation_id).organisation_id)
    admin = refused_application(user, organisation_id)
    _require_open(kind)
    applicant = admin.organisation
    applicant.kind, applicant.name, applicant.particulars = kind, organisation, particulars
    _set_status(applicant, Status.PENDING)
    log.record(applicant.id, "organisation.applied", by=admin.signature, kind=kind, particulars=particulars)
    _tell_registry(applicant)


def organisations_visible_to(actor: Membership) -> QuerySet[Organisation]:
    everyone = Organisation.objects.exclude(kind=Kind.REGISTRY)
    return everyone if actor.holds(Kind.REGISTRY) else everyone.filter(id=actor.organisation_id)


def for_the_registry(
    actor: Membership, organisation_id: UUID, *, to: str, lock: bool = False
) -> Organisation:
    organisation = find(organisations_visible_to(actor), id=organisation_id)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=to)
    return people.lock(organisation.id) if lock else organisation


def application_token(organisation: Organisation) -> str:
    return fingerprint([organisation.status, organisation.status_since.isoformat()])


def tell_admins(organisation: Organisation, subject: str, text: str) -> None:
    for admin in organisation.memberships.filter(ended_at=None).select_related("user"):
        if Role.ADMIN in admin.roles:
            path = (
                admin.url_for(organisation.get_absolute_url())
                if organisation.is_approved
                else reverse("account")
            )
            mail.send(admin.user.email, subject, f"{subject}.\n\n{mail.link(path)}\n\n{text}".strip())


def _undecided(actor: Membership, organisation_id: UUID, seen: str) -> Organisation:
    applicant = for_the_registry(actor, organisation_id, to=_("decide on a sign-up"), lock=True)
    if applicant.is_approved:
        raise Refused(_("{applicant} is already approved.").format(applicant=applicant))
    if seen != application_token(applicant):
        raise Stale(_("The sign-up"))
    return applicant


@transaction.atomic
def approve(actor: Membership, organisation_id: UUID, *, seen: str) -> None:
    """A refusal can be thought better of."""
    applicant = _undecided(actor, organisation_id, seen)
    _set_status(applicant, Status.APPROVED)
    log.record(applicant.id, "organisation.approved", by=actor.signature)
    tell_admins(
        applicant,
        _("{applicant} is approved").format(applicant=applicant),
        _("You can now invite your colleagues."),
    )


@transaction.atomic
def refuse(actor: Membership, organisation_id: UUID, *, seen: str, reason: str) -> None:
    applicant = _undecided(actor, organisation_id, seen)
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    _set_status(applicant, Status.REFUSED, reason)
    log.record(applicant.id, "organisation.refused", by=actor.signature, reason=reason)
    tell_admins(applicant, _("The sign-up of {applicant} was refused").format(applicant=applicant), reason)
