"""The registry's warnings of double counting."""

from collections import defaultdict
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.errors import find
from common.forms import posted
from common.lists import Filter, ListColumn, ListTable, list_page
from monitoring.access import periods_visible_to
from monitoring.workflow.summary import summarise
from phrases import _
from projects.access import projects_visible_to, title_for
from projects.models import reference_of
from registry.access import overlaps_visible_to
from registry.double_counting import overlaps
from registry.forms.decisions import ClearingForm
from registry.models import Claim, Overlap

STATES = {
    "holds": (_("Holds issuance"), "blocking", Q(cleared_at=None, holds_issuance=True)),
    "note": (_("For information"), "note", Q(cleared_at=None, holds_issuance=False)),
    "cleared": (_("Cleared"), "closed", Q(cleared_at__isnull=False)),
}


def _state(overlap: Overlap) -> tuple[str, str, Q]:
    return STATES["cleared" if not overlap.is_open else "holds" if overlap.holds_issuance else "note"]


def _with_projects(actor: Membership, found: list[Any]) -> list[Any]:
    """Each gains `named`: its projects' titles as they were submitted, with their references."""
    named = defaultdict(list)
    projects = projects_visible_to(actor).filter(overlaps__in=[overlap.id for overlap in found])
    for overlap_id, title, serial in projects.values_list("overlaps", "registration__title", "serial"):
        named[overlap_id].append(f"{title} ({reference_of(serial)})" if serial else title)
    for overlap in found:
        overlap.named = "; ".join(sorted(named[overlap.id]))
    return found


@page(READ)
def listing(request: HttpRequest, actor: Membership) -> HttpResponse:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("see warnings of double counting"))
    table = ListTable(
        "warning",
        [
            ListColumn(
                _("About"),
                lambda o: f"{o.get_kind_display()} {o.name}",
                "name",
                link=lambda o: reverse("overlap", args=[o.id]),
            ),
            ListColumn(_("What was found"), lambda o: o.finding),
            ListColumn(_("Projects"), lambda o: o.named),
            ListColumn(_("Status"), lambda o: _state(o)[0], "cleared_at", tag=lambda o: _state(o)[1]),
            ListColumn(_("Since"), lambda o: o.since, "since"),
            ListColumn(
                _("Cleared because"), lambda o: "" if o.is_open else o.cleared_because, is_for_export=True
            ),
        ],
        order=["-holds_issuance", "-since"],
        search=["name", "finding"],
        search_help=_("Serial, invoice number or file name"),
        empty=_("No meter, invoice or file is in more than one project."),
        filters=[
            Filter("kind", _("About"), Claim.Kind.choices, "kind"),
            Filter(
                "status", _("Status"), [(k, state[0]) for k, state in STATES.items()], lambda k: STATES[k][2]
            ),
        ],
        present=partial(_with_projects, actor),
    )
    intro = _(
        "Meters, invoices and files that more than one project has submitted. Only the registry sees these."
    )
    return list_page(request, table, overlaps_visible_to(actor), title=_("Double counting"), intro=intro)


@page(FORM)
def one(request: HttpRequest, actor: Membership, overlap_id: UUID) -> HttpResponse:
    overlap = find(overlaps_visible_to(actor), id=overlap_id)
    form, back = ClearingForm(posted(request), initial={"seen": overlap.facts}), reverse("overlaps")
    if form.is_valid():
        with form.showing_refusals():
            overlaps.clear_overlap(actor, overlap_id, **form.cleaned_data)
            messages.success(request, _("The warning is cleared. New facts will open it again."))
            return redirect(back)
        form.renew(seen=overlap.facts)
    periods = summarise(actor, periods_visible_to(actor).filter(overlaps=overlap))
    names = set(Claim.objects.filter(key=overlap.key).values_list("project", "name"))
    parties = [
        {
            "project": project,
            "title": title_for(actor, project),
            "names": sorted(name for of, name in names if of == project.id),
            "summaries": [summary for summary in periods if summary.period.project_id == project.id],
        }
        for project in projects_visible_to(actor).filter(overlaps=overlap).order_by("serial")
    ]
    context = {
        "overlap": overlap,
        "state": _state(overlap),
        "parties": parties,
        "form": form,
        "title": f"{overlap.get_kind_display()} {overlap.name}",
        "crumbs": [(_("Double counting"), back)],
    }
    return render(request, "registry/overlap.html", context)
