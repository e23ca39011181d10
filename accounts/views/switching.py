from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse

from accounts.acting import ACTION, READ, act_for, page
from accounts.models import Membership
from accounts.views.pages import next_path


@page(ACTION)
def switch(request: HttpRequest, actor: Membership) -> HttpResponse:
    act_for(request, request.POST.get("membership", ""))
    return redirect("home")


@page(READ)
def open_as(request: HttpRequest, actor: Membership, member_id: UUID) -> HttpResponse:
    act_for(request, str(member_id))
    return HttpResponseRedirect(next_path(request, reverse("home")))
