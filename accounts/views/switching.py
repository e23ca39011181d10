from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse

from accounts.acting import ACTION, READ, SESSION_KEY, memberships_of, page
from accounts.models import Membership
from accounts.views.pages import next_path
from common.errors import NotFound


def _act_for(request: HttpRequest, chosen: str) -> None:
    if chosen not in {str(member.id) for member in memberships_of(request)}:
        raise NotFound
    request.session[SESSION_KEY] = chosen


@page(ACTION)
def switch(request: HttpRequest, actor: Membership) -> HttpResponse:
    _act_for(request, request.POST.get("membership", ""))
    return redirect("home")


@page(READ)
def open_as(request: HttpRequest, actor: Membership, member_id: UUID) -> HttpResponse:
    _act_for(request, str(member_id))
    return HttpResponseRedirect(next_path(request, reverse("home")))
