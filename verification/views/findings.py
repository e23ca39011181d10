"""Pages for findings: a period's, a project's, and one with its rounds."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common import formats
from common.errors import Forbidden, find
from common.forms import Form, posted
from common.templatetags.figures import readable
from evidence.models import Evidence
from monitoring import lifecycle
from monitoring.access import periods_visible_to
from monitoring.models import SIGNED, Period, Status, Submission
from monitoring.workflow.summary import summary_of
from phrases import _, ngettext
from projects.access import own_project, owns, visible_project
from projects.services import add_documents
from projects.views.pages import project_context
from snapshots.values import rows_by_key
from verification import team
from verification.access import findings_visible_to, rounds_visible_to
from verification.forms.findings import AnswerForm, AssessmentForm, DismissalForm, FarForm, FindingForm
from verification.invoices import ticks
from verification.invoices.status import InvoiceReview
from verification.models import Finding, Round
from verification.review import findings, threads
from verification.review.draft_findings import drafts_of
from verification.review.parameters import Review
from verification.review.sections import SECTIONS, topic_section
from verification.review.threads import Thread
from verification.views.parameters import review_context


@page(FORM)
def of_period(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, form = summary_of(actor, period_id), DismissalForm(posted(request))
    submission, ticked = summary.submitted(), request.POST.getlist("draft")
    if form.is_valid():
        with form.showing_refusals():
            findings.dismiss_drafts(actor, period_id, ticked, **form.cleaned_data)
            messages.success(
                request,
                ngettext("{number} draft dismissed.", "{number} drafts dismissed.", len(ticked)).format(
                    number=formats.number(len(ticked))
                ),
            )
            return redirect(request.path)
    # The entity sees the same checks on the result page, but not what the team makes of them.
    drafts = drafts_of(submission) if submission.engagement.acva_id == actor.organisation_id else []
    context = review_context(
        summary,
        tab="findings",
        form=form,
        ticked=ticked,
        review=(review := Review(submission, actor)),
        threads=review.findings,
        drafts=[draft for draft in drafts if not draft.disposal],
        dismissed=[draft for draft in drafts if draft.disposal and not draft.disposal.finding],
    )
    return render(request, "verification/findings.html", context)


def _about_invoice(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    words = ticks.first_words(InvoiceReview(submission).entry(request.GET["invoice"]))
    description = f"{words['description']}\n{request.GET.get('said', '')}".strip()
    clause = rows_by_key(submission.snapshot)[words["key"]]["clause"]
    return {**words, "description": description, "requirement": clause, "section": "E.6"}


def _first_words(request: HttpRequest, submission: Submission) -> dict[str, Any]:
    if request.GET.get("invoice") and request.method != "POST":
        return _about_invoice(request, submission)
    draft = next((draft for draft in drafts_of(submission) if draft.id == request.GET.get("draft")), None)
    if draft is None:
        row = rows_by_key(submission.snapshot).get(request.GET.get("key", ""))
        return {
            "section": "E.6",
            "description": request.GET.get("said", ""),
            **({"key": row["key"], "requirement": row["clause"]} if row else {}),
        }
    check = draft.check
    return {
        "kind": draft.topic.kind,
        "title": draft.topic.title,
        "description": readable(check["message"]),
        "key": check["key"],
        "requirement": check["clause"],
        "section": topic_section(draft.topic.section),
    }


@page(FORM)
def new(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    submission = summary.submitted()
    lifecycle.require_party(actor, summary.period, lifecycle.TEAM, to=_("raise a finding"))
    rows, several = submission.snapshot["parameters"], len(submission.snapshot["vintages"]) > 1
    parameters = [
        (
            row["key"],
            f"{row['heading']}: {row['label']}{', ' + row['vintage'] if several and row['vintage'] else ''}",
        )
        for row in rows
    ]
    initial = {"seen": submission.number, **_first_words(request, submission)}
    form = FindingForm(posted(request), parameters=parameters, initial=initial)
    back = reverse("findings", args=[period_id])
    if request.GET.get("key") in dict(parameters):
        back = reverse("parameter", args=[period_id, request.GET["key"]])
    if invoice := request.GET.get("invoice"):
        back = reverse("invoices", args=[period_id])
    if form.is_valid():
        with form.showing_refusals():
            if invoice:
                finding = ticks.raise_finding(actor, period_id, invoice, **form.cleaned_data)
            else:
                draft = request.GET.get("draft", "")
                finding = findings.raise_finding(actor, period_id, draft=draft, **form.cleaned_data)
            messages.success(
                request, _("{finding} is raised. The entity can see it now.").format(finding=finding)
            )
            return redirect(back)
        form.renew(seen=submission.number)
    intro = _("The entity sees it at once. It cannot be changed afterwards, only assessed and closed.")
    context = review_context(
        summary, form=form, title=_("Raise a finding"), intro=intro, button=_("Raise the finding"), back=back
    )
    return render(request, "form_page.html", context)


@page(READ)
def of_project(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    found = threads.threads(findings_visible_to(actor).filter(project=project), rounds_visible_to(actor))
    context = project_context(actor, project, threads=found, is_owner=owns(actor, project))
    return render(request, "verification/project_findings.html", context)


@page(FORM)
def bring_far(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, form = own_project(actor, project_id), FarForm(posted(request))
    back = reverse("project-findings", args=[project_id])
    if form.is_valid():
        with form.showing_refusals():
            messages.success(
                request,
                _("{bring_far} is on record.").format(
                    bring_far=findings.bring_far(actor, project_id, **form.cleaned_data)
                ),
            )
            return redirect(back)
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Record an earlier FAR"),
        intro=_(
            "A forward action request that is still open from validation, or from a period reported "
            "elsewhere. The next verification must assess it. It cannot be removed, and the verifier and "
            "the registry see it."
        ),
        button=_("Record the FAR"),
        back=back,
    )
    return render(request, "form_page.html", context)


def thread_of(actor: Membership, finding: Finding) -> Thread:
    """As the verification that has it in hand sees it, or failing that, the last that had."""
    seen = findings_visible_to(actor).filter(id=finding.id), rounds_visible_to(actor)
    periods = periods_visible_to(actor).filter(project=finding.project_id)
    if finding.kind == Finding.Kind.FAR:
        periods = periods.filter(number__gte=finding.period.number if finding.period else 0)
    elif finding.period_id:
        periods = periods.filter(id=finding.period_id)
    found = [thread for period in periods for thread in threads.of_period(period, *seen)]
    unsigned = (t for t in found if t.period and t.period.status not in SIGNED)
    return next(unsigned, None) or (found or threads.threads(*seen))[-1]


def _reply(request: HttpRequest, actor: Membership, thread: Thread) -> AnswerForm | HttpResponse:
    project = thread.finding.project
    held = {str(document.id): document for document in project.documents.order_by("name")}
    form = AnswerForm(posted(request), request.FILES, held=held, initial={"seen": thread.seen})
    if form.is_valid():
        given = form.cleaned_data
        with form.showing_refusals(), transaction.atomic():
            added = add_documents(actor, project.id, given["documents"], Evidence.Kind.OTHER)
            documents = [*(document.id for document in added), *filter(None, [given["reuse"]])]
            findings.reply(
                actor, thread.finding.id, seen=given["seen"], text=given["text"], documents=documents
            )
            messages.success(request, _("Your reply to {finding} is sent.").format(finding=thread.finding))
            return redirect(request.path)
        form.renew(seen=thread.seen)
    return form


def _assess(
    request: HttpRequest, actor: Membership, thread: Thread, period: Period
) -> AssessmentForm | HttpResponse:
    submission, finding = period.submissions.latest("number"), thread.finding
    seen, outcomes = f"{submission.number}.{thread.seen}", findings.outcomes_for(thread, submission)
    if period.status == Status.RETURNED:
        outcomes = [outcome for outcome in outcomes if outcome == Round.Outcome.OPEN]
    # Someone else's assessment may have changed what is offered. The service says so, and the words are kept.
    form = AssessmentForm(
        posted(request), outcomes=list(Round.Outcome) if request.POST else outcomes, initial={"seen": seen}
    )
    if form.is_valid():
        with form.showing_refusals():
            findings.assess(actor, period.id, finding.id, **form.cleaned_data)
            messages.success(
                request, f"{finding}: {Round.Outcome(form.cleaned_data['outcome']).label.lower()}."
            )
            waiting = (
                s for s in Review(submission).standings if s.row["key"] == finding.key and s.needs_verifier
            )
            return (
                redirect("parameter", period.id, finding.key)
                if any(waiting)
                else redirect("findings", period.id)
            )
        form.renew(seen=seen)
    form.offer(outcomes)
    return form


@page(FORM)
def one(request: HttpRequest, actor: Membership, finding_id: UUID) -> HttpResponse:
    finding = find(findings_visible_to(actor).select_related("project__owner"), id=finding_id)
    thread, project = thread_of(actor, finding), finding.project
    period, is_owner = thread.period, owns(actor, project)
    form: Form | HttpResponse | None = None
    summary = summary_of(actor, period.id) if period else None
    if is_owner:
        form = _reply(request, actor, thread) if request.POST or findings.may_reply(thread) else None
    elif request.method == "POST":
        if period is None:
            raise Forbidden(_("Only the verification team can assess a finding, during a review."))
        lifecycle.require_party(actor, period, lifecycle.TEAM, to=_("assess a finding"))
        form = _assess(request, actor, thread, period)
    elif period and team.may_work(actor, period, findings.OPEN_TO_FINDINGS):
        form = _assess(request, actor, thread, period)
    if isinstance(form, HttpResponse):
        return form
    context = review_context(summary) if summary else project_context(actor, project)
    listing = (
        ("findings", summary.period.id)
        if summary and summary.submission
        else ("project-findings", project.id)
    )
    context["crumbs"].append((_("Findings"), reverse(listing[0], args=[listing[1]])))
    submitted = rows_by_key(summary.submission.snapshot) if summary and summary.submission else {}
    papers: list[Any] = [document for round in reversed(thread.rounds) for document in round.documents.all()]
    if summary and summary.submission and summary.submission.engagement.acva_id == actor.organisation_id:
        context["entry"] = entry = InvoiceReview(summary.submission).concerned_by(finding)
        papers += [entry.invoice["document"]] if entry else []
    context |= {
        "thread": thread,
        "finding": finding,
        "form": form,
        "is_owner": is_owner,
        "section": SECTIONS[finding.section],
        "row": submitted.get(finding.key),
        "viewed": next(iter(papers), None),
    }
    return render(request, "verification/finding.html", context)
