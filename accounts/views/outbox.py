"""Mail that did not go. The registry sees to whom and why, but never what was said."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts import mail
from accounts.acting import FORM, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from audit import log
from common import formats
from phrases import _, ngettext

MOST_SHOWN = 100


@transaction.atomic
def _clear(actor: Membership, *, discard: bool) -> str:
    count = mail.cancel(mail.undelivered()) if discard else mail.try_again()
    log.record(
        actor.organisation_id,
        "mail.discarded" if discard else "mail.retried",
        by=actor.signature,
        count=count,
    )
    if discard:
        return ngettext("{number} message discarded.", "{number} messages discarded.", count).format(
            number=formats.number(count)
        )
    return ngettext("{number} message queued again.", "{number} messages queued again.", count).format(
        number=formats.number(count)
    )


@page(FORM)
def outbox(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("see undelivered mail"))
    if request.method == "POST":
        messages.success(request, _clear(actor, discard="discard" in request.POST))
        return redirect("outbox")
    context = {
        "mails": mail.undelivered().reverse().values("to", "created_at", "error", "state")[:MOST_SHOWN],
        "count": mail.undelivered().count(),
        "has_mail": mail.has_mail_server(),
    }
    return render(request, "accounts/outbox.html", context)
