"""Telling people, in the app and by email."""

from collections.abc import Iterable
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts import mail
from accounts.models import Membership
from activity.models import EmailOff, Notification
from projects.access import project_is_visible, title_for
from projects.models import Project


@transaction.atomic
def tell(
    people: Iterable[Membership], text: str, path: str, project: Project | None = None, occasion: str = ""
) -> None:
    occasion = occasion or str(uuid4())
    for member in people:
        about = title_for(member, project) if project else ""
        said = {"project": project, "about": about, "text": text, "path": path}
        _, is_new = Notification.objects.get_or_create(member=member, occasion=occasion, defaults=said)
        if is_new and mail.has_mail_server() and wants_email(member):
            subject = mail.one_line(f"{text} ({about})" if about else text)
            body = (
                f"{subject}\n\n{mail.link(member.url_for(path))}\n\n"
                f"You get this as a member of {mail.one_line(member.organisation.name)}. To turn it off:\n"
                f"{mail.link(member.url_for(reverse('notifications')))}\n"
            )
            mail.send(member.user.email, subject, body)


def notifications_of(actor: Membership) -> QuerySet[Notification]:
    """A project that is no longer visible hides what was said of it."""
    visible = Q(project=None) | project_is_visible(actor, "project__")
    return Notification.objects.filter(visible, member=actor).order_by("-created_at", "id")


def unread(actor: Membership) -> QuerySet[Notification]:
    return notifications_of(actor).filter(read_at=None)


def mark_read(actor: Membership, only: UUID | None = None) -> None:
    (unread(actor).filter(id=only) if only else unread(actor)).update(read_at=timezone.now())


def wants_email(actor: Membership) -> bool:
    return not EmailOff.objects.filter(user=actor.user_id).exists()


def choose_email(actor: Membership, *, wanted: bool) -> None:
    if wanted:
        EmailOff.objects.filter(user=actor.user_id).delete()
    else:
        EmailOff.objects.get_or_create(user_id=actor.user_id)
