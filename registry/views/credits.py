"""Accepting a report, and a period's credits."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from common import formats
from common.forms import posted
from monitoring import lifecycle
from monitoring.models import Status
from monitoring.views.pages import period_context
from monitoring.views.period import flags_for
from monitoring.workflow.summary import PeriodSummary, summary_of
from phrases import _
from registry.access import issuances_visible_to
from registry.credits import acceptance, issuance, ledger
from registry.forms.decisions import DecisionForm, IssuanceForm
from registry.models import Issuance
from verification.access import signed_reports_visible_to
from verification.review import threads


@page(FORM)
def accept(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    period, transition = summary.period, lifecycle.TRANSITIONS["accept"]
    lifecycle.require_party(actor, period, transition.party, to=_("accept a report"))
    form = DecisionForm(posted(request), request.FILES, initial={"seen": period.revision})
    if form.is_valid():
        with form.showing_refusals():
            seen = form.cleaned_data["seen"]
            acceptance.accept_report(actor, period_id, seen=seen, outside=form.decision())
            messages.success(request, f"{transition.done}.")
            return redirect(period)
        form.renew(seen=period.revision)
    title = _("Record the acceptance") if form.outside_registry else transition.label
    context = period_context(
        summary,
        form=form,
        title=title,
        intro=transition.explanation,
        button=title,
        back=period.get_absolute_url(),
        obstacles=[] if form.is_bound else lifecycle.obstacles(period, "accept"),
        report=signed_reports_visible_to(actor).filter(period=period, status="signed").first(),
        threads=threads.of_period(period),
    )
    return render(request, "registry/accept.html", context)


def _in_words(issued: int, cancelled: int, issue: str, cancel: str) -> str:
    parts = [(issue, issued), (cancel, cancelled)]
    return _(" and ").join(f"{verb} {formats.count(credits, 'credit')}" for verb, credits in parts if credits)


def _done(made: Issuance) -> str:
    change = _in_words(made.issued, made.cancelled, "issues", "cancels")
    return f"{made.reference} {change or 'changes no credit. They now rest on the corrected report'}."


def _issue(request: HttpRequest, summary: PeriodSummary, form: IssuanceForm) -> bool:
    with form.showing_refusals():
        try:
            made = issuance.issue_credits(
                summary.actor,
                summary.period.id,
                seen=form.cleaned_data["seen"],
                outside=form.decision(),
                issued_outside=form.issued_outside(),
            )
        except issuance.AlreadyIssued as again:
            messages.info(request, str(again))
        else:
            messages.success(request, _done(made))
        return True
    form.renew(seen=summary.period.revision)
    return False


@page(FORM)
def credits(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    summary.submitted()
    period, due = summary.period, None if summary.is_former_acva else ledger.statement(summary.period)
    if request.method == "POST":
        lifecycle.require_party(actor, period, lifecycle.REGISTRY, to=_("issue credits"))
    made = list(issuances_visible_to(actor).filter(period=period).select_related("issued_by__user"))
    context = period_context(
        summary,
        tab="credits",
        due=due,
        issuances=made,
        flags=[flag for flag in flags_for(summary) if not flag.is_harmless],
        held=sum(each.issued - each.cancelled for each in made),
        is_halted=bool(made) and not made[-1].report.is_live and period.status != Status.ACCEPTED,
    )
    if lifecycle.REGISTRY.includes(actor, period):
        to_issue = due.to_issue if due else {}
        form = IssuanceForm(
            posted(request), request.FILES, to_issue=to_issue, initial={"seen": period.revision}
        )
        if form.is_valid() and _issue(request, summary, form):
            return redirect(request.path)
        context["form"] = form
        if due and due.is_due:
            act = _in_words(due.issued, due.cancelled, "issue", "cancel") or _("confirm that nothing changes")
            context["button"] = (
                _("Record the issuance") if form.outside_registry else formats.sentence_case(act)
            )
            context["obstacles"] = lifecycle.obstacles(period, issuance.MOVE)
    return render(request, "registry/credits.html", context)
