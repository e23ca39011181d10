from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import ACTION, READ, page
from accounts.mail import has_mail_server
from accounts.models import Membership
from activity import notifications
from activity.timeline import entries
from common.errors import NotFound, find
from common.paging import uncounted_page
from phrases import _
from projects.access import visible_project
from projects.views.pages import project_context


@page(READ)
def inbox(request: HttpRequest, actor: Membership) -> HttpResponse:
    context = {
        "title": _("Notifications"),
        "page": uncounted_page(notifications.notifications_of(actor), request),
        "has_mail_server": has_mail_server(),
        "wants_email": notifications.wants_email(actor),
    }
    return render(request, "activity/notifications.html", context)


@page(READ)
def follow(request: HttpRequest, actor: Membership, notification_id: UUID) -> HttpResponse:
    notification = find(notifications.notifications_of(actor), id=notification_id)
    notifications.mark_read(actor, notification.id)
    return redirect(notification.path)


@page(ACTION)
def read(request: HttpRequest, actor: Membership) -> HttpResponse:
    try:
        only = UUID(request.POST["only"]) if "only" in request.POST else None
    except ValueError:
        raise NotFound from None
    notifications.mark_read(actor, only)
    return redirect("notifications")


@page(ACTION)
def email(request: HttpRequest, actor: Membership) -> HttpResponse:
    wanted = request.POST.get("email") != "off"
    notifications.choose_email(actor, wanted=wanted)
    messages.success(request, _("Email is on.") if wanted else _("Email is off."))
    return redirect("notifications")


@page(READ)
def timeline(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    shown = uncounted_page(list(entries(actor, project)), request)
    context = project_context(actor, project, title=_("Activity"), page=shown)
    return render(request, "activity/timeline.html", context)
