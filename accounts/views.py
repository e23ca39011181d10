from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from accounts.acting import ACTION, SESSION_KEY, memberships_of, page
from accounts.models import Membership
from common.errors import NotFound


@page(ACTION)
def switch(request: HttpRequest, actor: Membership) -> HttpResponse:
    chosen = request.POST.get("membership")
    if chosen not in {str(member.id) for member in memberships_of(request)}:
        raise NotFound
    request.session[SESSION_KEY] = chosen
    return redirect("home")
