from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.acting import READ, page
from accounts.models import Membership
from common.paging import counted_page
from registry import dashboard

PROJECTS_PER_PAGE = 25


@page(READ)
def home(request: HttpRequest, actor: Membership) -> HttpResponse:
    projects = counted_page(dashboard.projects_in_order(actor), request, PROJECTS_PER_PAGE)
    context = {
        "waiting": dashboard.waiting_for(actor),
        "page": projects,
        "listings": dashboard.listings(actor, projects),
    }
    return render(request, "registry/home.html", context)
