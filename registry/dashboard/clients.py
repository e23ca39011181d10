"""The whole to-do list, across all of a person's organisations, as a consultant needs."""

from dataclasses import replace

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from accounts.acting import READ, memberships_of, page
from accounts.models import Membership
from common.paging import rows_needed, uncounted_page
from registry.dashboard.todo import waiting_for


@page(READ)
def all_work(request: HttpRequest, actor: Membership) -> HttpResponse:
    most = rows_needed(request)
    found = [(member, entry) for member in memberships_of(request) for entry in waiting_for(member, most)]
    shown = uncounted_page(sorted(found, key=lambda task: task[1].since), request)
    tasks = [(member, replace(entry, url=member.url_for(entry.url))) for member, entry in shown]
    return render(request, "registry/clients.html", {"tasks": tasks, "page": shown})
