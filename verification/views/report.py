"""Preparing, reading and correcting a report; and the roots that check one."""

from collections.abc import Callable
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import demo
from accounts.acting import ACTION, FORM, READ, page, public_page
from accounts.models import Membership
from common.errors import NotFound, Refused, find
from common.forms import posted
from evidence import store
from monitoring import lifecycle
from monitoring.access import own_period
from monitoring.checks.identity import check_id
from monitoring.views.pages import period_context
from monitoring.workflow.summary import PeriodSummary, summary_of
from phrases import _
from reference.selectors import scheme_settings
from verification import team
from verification.access import reports_visible_to, signed_reports_visible_to
from verification.casework import working_file
from verification.forms.reports import ReasonForm, ReportForm
from verification.models import Report
from verification.reports import corrections, preparing
from verification.reports.gate import gate
from verification.reports.packs import audit_pack
from verification.review.draft_findings import drafts_of
from verification.signing import signing_steps
from verification.signing.roots import trust_pem
from verification.views.casework import agencys_own
from verification.views.parameters import review_context, suspects_for

# In the session, the hashes of the unsigned PDFs that a signer has been sent.
SERVED = "reports_served"


@page(FORM)
def prepare(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    period, submission = summary.period, summary.submitted()
    lifecycle.require_party(actor, period, lifecycle.LEAD, to=_("prepare the report"))
    reviewers, blocking = (
        preparing.possible_reviewers(submission),
        preparing.checks_needing_reasons(submission),
    )
    dismissed = {draft.id: draft.disposal.reason for draft in drafts_of(submission) if draft.disposal}
    initial = {f"reason_{n}": dismissed.get(check_id(check), "") for n, check in enumerate(blocking)}
    initial["seen"] = preparing.seen_token(submission)
    form = ReportForm(posted(request), reviewers=reviewers, blocking=blocking, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            preparing.prepare_report(actor, period_id, **form.arguments())
            return redirect("period-report", period_id)
        form.renew(seen=initial["seen"])
    obstacles = lifecycle.obstacles(period, preparing.MOVE)
    if not reviewers:
        obstacles.append(_("Your agency has no technical reviewer who took no part in this verification."))
    context = period_context(
        summary,
        form=form,
        casework=working_file.casework_of(submission),
        conclusion=working_file.written(submission)["conclusion"],
        obstacles=[] if form.is_bound else obstacles,
        title=_("Send for technical review"),
        button=_("Prepare the report and send it"),
        back=reverse("period-report", args=[period_id]),
    )
    return render(request, "verification/prepare.html", context)


@page(READ)
def of_period(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    submission, period = summary.submitted(), summary.period
    visible = list(reports_visible_to(actor).filter(period=period_id))
    report = next((report for report in visible if report.is_live), None)
    step = signing_steps.STEPS.get(report.status) if report else None
    context = review_context(
        summary,
        tab="report",
        report=report,
        signer=step.signer(report) if step and report else None,
        earlier=[other for other in reversed(visible) if other != report],
        moves={transition.name for transition in lifecycle.open_to(actor, summary.period)},
        is_on_team=lifecycle.TEAM.includes(actor, period),
        correction=report and corrections.open_request(report),
        issuing_opinions=scheme_settings().issuing_opinions,
        may_ask=lifecycle.SIGNATORY.includes(actor, period),
    )
    is_ours = (
        submission.engagement.acva_id == actor.organisation_id and submission.engagement.ended_at is None
    )
    if is_ours and period.status in team.BEFORE_REPORT:
        context |= {
            "gate": gate(submission),
            "suspects": suspects_for(summary),
            "casework": working_file.casework_of(submission),
            "may_write": team.may_work(actor, period, team.BEFORE_REPORT),
        }
        context["is_clear"] = not any(faults for _, faults, _ in context["gate"])
    return render(request, "verification/report.html", context)


@page(FORM)
def draft(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponseBase:
    __, submission = agencys_own(actor, period_id)
    if request.method == "POST":
        try:
            preparing.request_draft(actor, period_id)
        except Refused as refusal:
            messages.error(request, refusal.message)
    elif held := working_file.casework_of(submission).draft:
        return store.download(held, "verification-report-draft.pdf", inline=True)
    return redirect("period-report", period_id)


@page(ACTION)
def retry(request: HttpRequest, actor: Membership, report_id: UUID) -> HttpResponse:
    signing_steps.retry_rendering(actor, report_id)
    return redirect("period-report", find(reports_visible_to(actor), id=report_id).period_id)


def download(report: Report, *, inline: bool = False) -> FileResponse:
    if report.pdf is None:
        raise NotFound
    name = f"{report.reference}{'' if report.final_signature else '-not-final'}.pdf"
    return store.download(report.pdf, demo.file_name(name), inline=inline)


@page(READ)
def pdf(request: HttpRequest, actor: Membership, report_id: UUID) -> FileResponse:
    report = find(reports_visible_to(actor), id=report_id)
    if report.pdf and actor in (report.lead, report.reviewer) and not report.final_signature:
        request.session[SERVED] = [*request.session.get(SERVED, [])[-20:], report.pdf.sha256]
    return download(report, inline="inline" in request.GET)


@page(READ)
def pack(request: HttpRequest, actor: Membership, report_id: UUID) -> FileResponse:
    report = find(signed_reports_visible_to(actor), id=report_id)
    return FileResponse(
        audit_pack(actor, report),
        as_attachment=True,
        filename=demo.file_name(f"{report.reference}-audit-pack.zip"),
    )


def _reason_page(
    request: HttpRequest,
    summary: PeriodSummary,
    act: Callable[..., None],
    *,
    done: str,
    title: str,
    intro: str,
) -> HttpResponse:
    form, back = ReasonForm(posted(request)), reverse("period-report", args=[summary.period.id])
    if form.is_valid():
        with form.showing_refusals():
            act(summary.actor, summary.period.id, **form.cleaned_data)
            messages.success(request, done)
            return redirect(back)
    context = period_context(summary, form=form, title=title, intro=intro, button=title, back=back)
    return render(request, "form_page.html", context)


@page(FORM)
def ask_for_correction(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    lifecycle.require_party(actor, period, lifecycle.SIGNATORY, to=_("ask for a correction"))
    return _reason_page(
        request,
        summary_of(actor, period_id),
        corrections.ask_for_correction,
        done=_("Your request has gone to the verifier."),
        title=_("Ask for a correction"),
        intro=_("Say what is wrong. If the verifier withdraws its report, you can correct the data."),
    )


@page(FORM)
def decline_correction(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    lifecycle.require_party(actor, summary.period, lifecycle.SIGNING_AGENCY, to=_("decline a correction"))
    words = {
        "done": _("The request is declined."),
        "title": _("Decline the request"),
        "intro": _("The report then stands."),
    }
    return _reason_page(request, summary, corrections.decline_correction, **words)


@public_page
def trust(request: HttpRequest) -> HttpResponse:
    return HttpResponse(trust_pem(), content_type="application/x-pem-file")
