"""A submission's result, a draft's preview, and downloads."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common.errors import Refused, find
from common.spreadsheets import attachment
from documents.workbook import WorkbookTooLarge
from monitoring import lifecycle
from monitoring.access import own_period, runs_visible_to
from monitoring.models import Run, Status, VintageResult
from monitoring.results import runs
from monitoring.results.display import explain, workbook_of
from monitoring.trace import StoredTrace
from monitoring.views.pages import XLSX, period_context
from monitoring.workflow.summary import summary_of
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from snapshots.schema import Snapshot


def _shown(run: Run | None, snapshot: Snapshot | None) -> dict[str, Any]:
    return {"run": run, **(explain(run.result, snapshot) if run and run.result and snapshot else {})}


@page(FORM)
def result(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    submission, period = summary.submitted(), summary.period
    if request.method == "POST":
        try:
            runs.recalculate(actor, period_id)
        except Refused as refusal:
            messages.error(request, refusal.message)
        return redirect(request.path)
    under_way = summary.status in lifecycle.WITH_THE_ACVA
    earlier = runs_visible_to(actor).filter(period=period).exclude(submission=None)
    context = period_context(
        summary,
        tab="result",
        **_shown(summary.run, submission.snapshot),
        is_stale=under_way and summary.run and not runs.is_current(summary.run),
        may_recalculate=period.status != Status.TECHNICAL_REVIEW
        and (summary.is_owner or lifecycle.TEAM.includes(actor, period)),
        all_runs=earlier.select_related("outcome", "submission").defer("submission__stored_snapshot"),
    )
    return render(request, "monitoring/result.html", context)


@page(FORM)
def preview(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    if not period.is_editable:
        return redirect("period-result", period_id)
    draft = DraftPeriod(period)
    if request.method == "POST":
        if not draft.obstacles:
            runs.preview(actor, period_id)
        return redirect(request.path)
    run = runs.latest_preview(period)
    context = period_context(
        summary_of(actor, period_id),
        tab="preview",
        **_shown(run if runs.previews(run, draft.snapshot) else None, draft.snapshot),
        obstacles=draft.obstacles,
        was_previewed=run is not None,
        is_preview=True,
        may_recalculate=True,
    )
    return render(request, "monitoring/preview.html", context)


def _vintage(actor: Membership, run_id: UUID, label: str) -> tuple[Run, VintageResult]:
    run = find(runs_visible_to(actor), id=run_id)
    return run, find(VintageResult.objects.all(), outcome__run=run, vintage=label)


@page(READ)
def figure(request: HttpRequest, actor: Membership, run_id: UUID, vintage: str, step_id: str) -> HttpResponse:
    run, stored = _vintage(actor, run_id, vintage)
    summary = summary_of(actor, run.period_id)
    context = period_context(summary, **StoredTrace(stored, run.snapshot).opened(step_id), vintage=vintage)
    # Parameter pages show the latest submission only.
    context |= {"run": run, "linked": run.submission is not None and run.submission == summary.submission}
    tab, route = (_("Result"), "period-result") if run.submission else (_("Preview"), "period-preview")
    context["crumbs"].append((tab, reverse(route, args=[run.period_id])))
    return render(request, "monitoring/figure.html", context)


@page(READ)
def case(request: HttpRequest, actor: Membership, run_id: UUID, vintage: str) -> HttpResponse:
    return attachment(_vintage(actor, run_id, vintage)[1].case, f"case-{vintage}.json", "application/json")


@page(READ)
def workbook(request: HttpRequest, actor: Membership, run_id: UUID, vintage: str) -> HttpResponse:
    run, stored = _vintage(actor, run_id, vintage)
    try:
        content = workbook_of(run, stored)
    except WorkbookTooLarge as error:
        messages.error(request, str(error))
        return redirect(run.period)
    return attachment(content, f"audit-{vintage}.xlsx", XLSX)
