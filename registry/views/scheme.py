"""The scheme as a whole: its dashboard, its settings and its export."""

import json
from itertools import zip_longest

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.forms import posted
from common.spreadsheets import attachment
from phrases import _
from reference.models import SchemeSettings
from reference.selectors import scheme_settings
from registry.access import overlaps_visible_to
from registry.dashboard import statistics
from registry.forms.scheme import SchemeForm, in_words
from registry.public import cad_trust
from registry.scheme import change_settings


@page(READ)
def dashboard(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("see the dashboard"))
    charts, vintages = statistics.project_charts(actor), statistics.credits_by_vintage()
    context = {
        **charts,
        **statistics.overdue(actor),
        "projects": sum(bar.value for bar, _ in charts["by_stage"]),
        "credits": sum(bar.value for bar in vintages),
        "by_vintage": statistics.chart(vintages),
        "durations": statistics.chart(statistics.durations(actor)),
        "warnings": overlaps_visible_to(actor).filter(cleared_at=None, holds_issuance=True).count(),
        "days_allowed": scheme_settings().days_allowed,
    }
    return render(request, "registry/dashboard.html", context)


@page(READ)
def settings(request: HttpRequest, actor: Membership) -> HttpResponse:
    versions = list(SchemeSettings.objects.order_by("-version").select_related("changed_by__user"))
    words = [in_words(version) for version in versions]
    history = [
        (version, [(name, before[name], now[name]) for name in before if before[name] != now[name]])
        for version, now, before in zip_longest(versions, words, [*words[1:], {}])
    ]
    return render(request, "registry/settings.html", {"current": words[0], "history": history})


@page(FORM)
def change(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("change the scheme settings"))
    current, back = scheme_settings(), reverse("scheme-settings")
    form = SchemeForm(posted(request), current)
    if form.is_valid():
        with form.showing_refusals():
            made = change_settings(actor, **form.arguments())
            messages.success(
                request, _("Version {version} of the settings is now in force.").format(version=made.version)
            )
            return redirect(back)
        form.renew(seen=current.version)
    context = {
        "form": form,
        "title": _("Change the scheme settings"),
        "intro": _(
            "This makes a new version. A period keeps the version that it was first submitted under, but "
            "what can lead to issuance is decided on the day of issuance."
        ),
        "button": _("Put version {version} in force").format(version=current.version + 1),
        "back": back,
        "crumbs": [(_("Scheme settings"), back)],
    }
    return render(request, "form_page.html", context)


@page(READ)
def export(request: HttpRequest, actor: Membership) -> HttpResponse:
    made = cad_trust.export(actor)
    if "download" in request.GET:
        name = f"cad-trust-{timezone.localdate()}.json"
        return attachment(json.dumps(made.as_json(), indent=1, ensure_ascii=False), name, "application/json")
    context = {"export": made, "model": cad_trust.MODEL, "crumbs": [(_("Dashboard"), reverse("dashboard"))]}
    return render(request, "registry/cad_trust.html", context)
