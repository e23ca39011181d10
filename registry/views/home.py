from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.acting import READ, page
from accounts.models import Membership
from common.paging import ROWS_PER_PAGE, counted_page
from registry import dashboard

PROJECTS_PER_PAGE = 25


@page(READ)
def home(request: HttpRequest, actor: Membership) -> HttpResponse:
    projects = counted_page(dashboard.projects_in_order(actor), request, PROJECTS_PER_PAGE)
    waiting = dashboard.waiting_for(actor, ROWS_PER_PAGE + 1)
    context = {
        "waiting": waiting[:ROWS_PER_PAGE],
        "more_is_waiting": len(waiting) > ROWS_PER_PAGE,
        "page": projects,
        "listings": dashboard.listings(actor, projects),
    }
    return render(request, "registry/home.html", context)
