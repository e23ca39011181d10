"""Preparing, reading and signing a report; and its public page."""

from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import ACTION, FORM, READ, page, public_page
from accounts.models import Membership
from common.errors import NotFound, Refused, find
from common.forms import posted
from evidence import store
from monitoring import lifecycle
from monitoring.sight import sight_of
from monitoring.views.pages import period_context
from verification import reports, signing
from verification.access import SIGNED, reports_visible_to, with_details
from verification.forms import ReportForm
from verification.models import Report
from verification.roots import trust_pem


@page(FORM)
def prepare(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    sight = sight_of(actor, period_id)
    period, submission = sight.period, sight.submitted()
    lifecycle.require_party(actor, period, lifecycle.LEAD, to="prepare the report")
    outcome, reviewers = submission.current_run.result, reports.possible_reviewers(submission)
    earlier = (
        reports_visible_to(actor).filter(period=period, submission__engagement=submission.engagement).last()
    )
    initial = {"seen": reports.seen_token(submission)}
    if earlier:
        initial |= {"work_done": earlier.work_done, "conclusion": earlier.conclusion}
    blocking = outcome.blocking_checks if outcome else []
    form = ReportForm(posted(request), reviewers=reviewers, blocking=blocking, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            reports.prepare_report(actor, period_id, **form.arguments())
            return redirect("period-report", period_id)
        form.renew(seen=initial["seen"])
    obstacles = lifecycle.obstacles(period, reports.MOVE)
    if not reviewers:
        obstacles.append("Your agency has no technical reviewer who took no part in this verification.")
    context = period_context(
        sight,
        form=form,
        outcome=outcome,
        obstacles=[] if form.is_bound else obstacles,
        title="Send for technical review",
        button="Prepare the report and send it",
        back=period.get_absolute_url(),
    )
    return render(request, "verification/prepare.html", context)


@page(READ)
def of_period(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    sight = sight_of(actor, period_id)
    sight.submitted()
    visible = list(reports_visible_to(actor).filter(period=period_id))
    report = next((report for report in visible if report.is_live), None)
    turn = signing.TURNS.get(report.status) if report else None
    context = period_context(
        sight,
        tab="report",
        report=report,
        signer=turn.signer(report) if turn and report else None,
        earlier=[other for other in reversed(visible) if other != report],
        moves={transition.name for transition in lifecycle.open_to(actor, sight.period)},
        is_on_team=lifecycle.TEAM.includes(actor, sight.period),
    )
    return render(request, "verification/report.html", context)


@page(ACTION)
def sign(request: HttpRequest, actor: Membership, report_id: UUID) -> HttpResponse:
    report = find(reports_visible_to(actor), id=report_id)
    try:
        signing.request_signature(actor, report_id, seen=request.POST.get("seen", ""))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("period-report", report.period_id)


@page(ACTION)
def retry(request: HttpRequest, actor: Membership, report_id: UUID) -> HttpResponse:
    signing.retry_rendering(actor, report_id)
    return redirect("period-report", find(reports_visible_to(actor), id=report_id).period_id)


def download(report: Report, *, inline: bool = False) -> FileResponse:
    if report.pdf is None:
        raise NotFound
    name = f"{report.reference}{'' if report.final_signature else '-not-final'}.pdf"
    return store.download(report.pdf, name, inline=inline)


@page(READ)
def pdf(request: HttpRequest, actor: Membership, report_id: UUID) -> FileResponse:
    return download(find(reports_visible_to(actor), id=report_id), inline="inline" in request.GET)


@public_page
def check(request: HttpRequest, token: str) -> HttpResponse:
    report = find(with_details(Report.objects.filter(SIGNED)), token=token)
    return render(request, "verification/check.html", {"report": report})


@public_page
def trust(request: HttpRequest) -> HttpResponse:
    return HttpResponse(trust_pem(), content_type="application/x-pem-file")
