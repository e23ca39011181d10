from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.acting import READ, page
from accounts.models import Membership
from common.paging import ROWS_PER_PAGE, counted_page
from registry.dashboard import todo

PROJECTS_PER_PAGE = 25


@page(READ)
def home(request: HttpRequest, actor: Membership) -> HttpResponse:
    projects = counted_page(todo.projects_in_order(actor), request, PROJECTS_PER_PAGE)
    waiting = todo.waiting_for(actor, ROWS_PER_PAGE + 1)
    context = {
        "waiting": waiting[:ROWS_PER_PAGE],
        "more_is_waiting": len(waiting) > ROWS_PER_PAGE,
        "page": projects,
        "listings": todo.listings(actor, projects),
    }
    return render(request, "registry/home.html", context)
