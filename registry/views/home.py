from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.acting import READ, page
from accounts.models import Membership
from registry import dashboard

PROJECTS_PER_PAGE = 25


@page(READ)
def home(request: HttpRequest, actor: Membership) -> HttpResponse:
    projects = Paginator(dashboard.projects_in_order(actor), PROJECTS_PER_PAGE).get_page(
        request.GET.get("page")
    )
    context = {
        "waiting": dashboard.waiting_for(actor),
        "page": projects,
        "listings": dashboard.listings(actor, projects),
    }
    return render(request, "registry/home.html", context)
