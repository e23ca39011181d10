"""The monitoring report: its words, and its PDF."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import demo
from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common.errors import NotFound, Refused, find
from common.forms import posted
from common.narrative import NarrativeForm, token
from evidence import store
from monitoring.access import own_period, runs_visible_to
from monitoring.models import MonitoringReport, Run
from monitoring.periods import data_entry
from monitoring.report import writing
from monitoring.results import runs
from monitoring.snapshotting.narrative import SECTIONS
from monitoring.views.pages import period_context
from monitoring.workflow.summary import PeriodSummary, summary_of
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from snapshots.schema import Snapshot


def shown_to(summary: PeriodSummary) -> tuple[bool, Snapshot, MonitoringReport | None]:
    """Whether it is of the working copy; its snapshot; and its PDF, if that was asked for."""
    if is_draft := summary.is_owner and summary.period.is_editable:
        snapshot, run = DraftPeriod(summary.period).snapshot, runs.latest_preview(summary.period)
        run = run if runs.previews(run, snapshot) else None
    else:
        snapshot, run = summary.submitted().snapshot, summary.run
    reports = MonitoringReport.objects.select_related("job")
    return is_draft, snapshot, reports.filter(run=run).first() if run else None


@page(FORM)
def overview(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    if request.method == "POST":
        try:
            writing.request_pdf(actor, period_id)
        except Refused as refusal:
            messages.error(request, refusal.message)
        return redirect(request.path)
    is_draft, snapshot, report = shown_to(summary)
    context = period_context(
        summary,
        tab="monitoring-report",
        is_draft=is_draft,
        sections=[(section, snapshot["narrative"].get(section.name, "")) for section in SECTIONS],
        report=report,
    )
    return render(request, "monitoring/report.html", context)


@page(FORM)
def write(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period, back = own_period(actor, period_id), reverse("monitoring-report", args=[period_id])
    if not period.is_editable and request.method != "POST":
        messages.info(request, data_entry.LOCKED)
        return redirect(back)
    written = DraftPeriod(period).snapshot["narrative"]
    form = NarrativeForm(posted(request), sections=SECTIONS, initial={**written, "seen": token(written)})
    if form.is_valid():
        with form.showing_refusals():
            writing.write_narrative(actor, period_id, form.texts(), seen=form.cleaned_data["seen"])
            messages.success(request, _("The report's text is saved."))
            return redirect(back)
        form.catch_up(written)
    context = period_context(
        summary_of(actor, period_id),
        form=form,
        title=_("Write the monitoring report"),
        intro=_("The report adds every figure and table. Your words carry over to the next period."),
        button=_("Save the text"),
        back=back,
    )
    return render(request, "form_page.html", context)


def download(run: Run, *, inline: bool = False) -> FileResponse:
    report = find(MonitoringReport.objects.select_related("pdf"), run=run)
    if report.pdf is None:
        raise NotFound
    version = f"v{run.submission.number}" if run.submission else "draft"
    name = f"monitoring-report-{run.period.number}-{version}.pdf"
    return store.download(report.pdf, demo.file_name(name), inline=inline)


@page(READ)
def pdf(request: HttpRequest, actor: Membership, run_id: UUID) -> FileResponse:
    return download(find(runs_visible_to(actor), id=run_id), inline="inline" in request.GET)
