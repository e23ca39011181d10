from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.acting import ACTION, READ, SESSION_KEY, memberships_of, page
from accounts.models import Membership
from common.errors import NotFound


@page(ACTION)
def switch(request: HttpRequest, actor: Membership) -> HttpResponse:
    chosen = request.POST.get("membership")
    if chosen not in {str(member.id) for member in memberships_of(request)}:
        raise NotFound
    request.session[SESSION_KEY] = chosen
    return redirect("home")


@page(READ)
def open_as(request: HttpRequest, actor: Membership, member_id: UUID) -> HttpResponse:
    if member_id not in {member.id for member in memberships_of(request)}:
        raise NotFound
    request.session[SESSION_KEY] = str(member_id)
    path = request.GET.get("next", "")
    is_ours = path.startswith("/") and url_has_allowed_host_and_scheme(path, allowed_hosts=None)
    return HttpResponseRedirect(path) if is_ours else redirect("home")
