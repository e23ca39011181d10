"""Pages for the team's working file: its plan, risks, visits, interviews, opinion and words."""

from decimal import Decimal
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common.canonical import fingerprint
from common.errors import NotFound
from common.forms import Form, posted
from common.narrative import NarrativeForm, token
from monitoring import lifecycle
from monitoring.checks import materiality
from monitoring.models import Submission
from monitoring.workflow.summary import PeriodSummary, summary_of
from phrases import _
from reference.selectors import scheme_settings
from verification import team
from verification.casework import visits, working_file
from verification.casework.narrative import SECTIONS
from verification.forms.casework import ENTRY_FORMS, OpinionForm, PlanForm
from verification.forms.review import NoteForm
from verification.review import notes
from verification.views.parameters import review_context, suspects_for


def agencys_own(actor: Membership, period_id: UUID) -> tuple[PeriodSummary, Submission]:
    """The working file exists for its agency alone."""
    summary = summary_of(actor, period_id)
    if (submission := summary.submitted()).engagement.acva_id != actor.organisation_id:
        raise NotFound
    return summary, submission


def _teams_own(actor: Membership, period_id: UUID) -> tuple[PeriodSummary, Submission]:
    summary, submission = agencys_own(actor, period_id)
    lifecycle.require_party(actor, summary.period, lifecycle.TEAM, to=_("change this"))
    return summary, submission


def _form_page(
    request: HttpRequest, summary: PeriodSummary, form: Form, route: str, **words: Any
) -> HttpResponse:
    back = reverse(route, args=[summary.period.id])
    return render(request, "verification/entry.html", review_context(summary, form=form, back=back, **words))


@page(READ)
def overview(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, submission = agencys_own(actor, period_id)
    outcome = submission.current_run.result
    context = review_context(
        summary,
        tab="casework",
        suspects=suspects_for(summary),
        engagement=submission.engagement,
        casework=working_file.casework_of(submission),
        may_plan=team.may_work(actor, summary.period, team.BEFORE_REPORT),
        visit_due=visits.why_due(submission),
        notes=notes.notes_on(actor, summary.period),
        note_form=NoteForm(),
    )
    if outcome and outcome.totals:
        reductions = Decimal(outcome.totals["reductions_tco2"])
        per_cent = materiality.per_cent(submission.snapshot, reductions)
        context["materiality"] = {"per_cent": per_cent, "tco2": abs(reductions) * per_cent / 100}
    return render(request, "verification/casework.html", context)


@page(FORM)
def plan(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, submission = _teams_own(actor, period_id)
    held = working_file.casework_of(submission).plan
    form = PlanForm(posted(request), initial={"plan": held, "seen": fingerprint(held)})
    if form.is_valid():
        with form.showing_refusals():
            working_file.write_plan(actor, period_id, **form.cleaned_data)
            messages.success(request, _("The plan is saved."))
            return redirect("casework", period_id)
        form.renew(seen=fingerprint(held))
    return _form_page(
        request, summary, form, "casework", title=_("The verification plan"), button=_("Save the plan")
    )


@page(FORM)
def entry(
    request: HttpRequest, actor: Membership, period_id: UUID, kind: str, entry_id: UUID | None = None
) -> HttpResponse:
    summary, submission = _teams_own(actor, period_id)
    if kind not in ENTRY_FORMS:
        raise NotFound
    worked = working_file.casework_of(submission)
    if request.POST and all(entry["id"] != str(entry_id) for entry in getattr(worked, kind)):
        # A colleague has removed it meanwhile. What was typed is recorded anew.
        if "remove" in request.POST:
            return redirect("casework", period_id)
        entry_id = None
    held = working_file.entry_of(worked, kind, entry_id) if entry_id else {}
    form = ENTRY_FORMS[kind](
        posted(request), initial={"interviewer": str(actor), **held, "seen": fingerprint(held)}
    )
    is_removal = bool(entry_id) and "remove" in request.POST
    if form.is_valid() or is_removal:
        with form.showing_refusals():
            fields, seen = None if is_removal else form.entry(), request.POST.get("seen", "")
            working_file.save_entry(actor, period_id, kind, fields, entry_id=entry_id, seen=seen)
            messages.success(request, _("It is removed.") if is_removal else _("It is recorded."))
            return redirect("casework", period_id)
        form.renew(seen=fingerprint(held))
    title = (
        _("Change {noun}").format(noun=form.noun) if entry_id else _("Record {noun}").format(noun=form.noun)
    )
    return _form_page(request, summary, form, "casework", title=title, button=_("Save"), may_remove=entry_id)


@page(FORM)
def opinion(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, submission = _teams_own(actor, period_id)
    held = working_file.casework_of(submission)
    seen = working_file.opinion_token(held)
    form = OpinionForm(posted(request), initial={"opinion": held.opinion, "basis": held.basis, "seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            working_file.choose_opinion(actor, period_id, **form.cleaned_data)
            return redirect("period-report", period_id)
        form.renew(seen=seen)
    issuing = _(" or ").join(scheme_settings().issuing_opinions)
    intro = _(
        "Under this registry's settings, only an opinion that is {issuing} can lead to issuance."
    ).format(issuing=issuing)
    return _form_page(
        request,
        summary,
        form,
        "period-report",
        title=_("The opinion"),
        intro=intro,
        button=_("Save the opinion"),
    )


@page(FORM)
def narrative(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, submission = _teams_own(actor, period_id)
    written = working_file.written(submission)
    form = NarrativeForm(posted(request), sections=SECTIONS, initial={**written, "seen": token(written)})
    if form.is_valid():
        with form.showing_refusals():
            working_file.write_narrative(actor, period_id, form.texts(), seen=form.cleaned_data["seen"])
            messages.success(request, _("The report's text is saved."))
            return redirect("period-report", period_id)
        form.catch_up(written)
    intro = _(
        "The report adds every figure and table from the record. Your words carry over to the next period."
    )
    return _form_page(
        request,
        summary,
        form,
        "period-report",
        title=_("Write the report"),
        intro=intro,
        button=_("Save the text"),
    )
