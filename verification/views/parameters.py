"""The submitted parameters, as a list and one at a time."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import ACTION, FORM, page
from accounts.models import Kind, Membership
from common import formats
from common.errors import Refused
from common.forms import posted
from evidence.store import UNKNOWN_TYPE
from monitoring import lifecycle
from monitoring.snapshotting.narrative import SECTIONS
from monitoring.views.pages import period_context
from monitoring.workflow.summary import PeriodSummary, summary_of
from phrases import _, ngettext
from projects.views.pages import way_back
from snapshots.values import changed_from_certificates
from verification import team
from verification.forms.review import ApprovalForm, NoteForm, ReplyForm, VerdictForm
from verification.invoices.status import InvoiceReview, InvoiceStatus
from verification.models import Verdict
from verification.review import notes, verdicts
from verification.review.draft_findings import drafts_of
from verification.review.findings import OPEN_TO_FINDINGS
from verification.review.parameters import STATES, ParameterStatus, Review
from verification.views import parameter_context

# What a person chose last, so that the next parameter needs no choosing.
ORDER, METHOD = "desk_order", "desk_method"
PARAMETERS_PER_PAGE = 100


def _by_weight(request: HttpRequest) -> bool:
    if request.GET.get("order") in ("weight", "plan"):
        request.session[ORDER] = request.GET["order"]
    return bool(request.session.get(ORDER) == "weight")


def review_context(summary: PeriodSummary, **more: Any) -> dict[str, Any]:
    actor, period = summary.actor, summary.period
    return period_context(
        summary,
        may_judge=team.may_work(actor, period),
        may_raise=team.may_work(actor, period, OPEN_TO_FINDINGS),
        must_declare=team.must_declare(actor, period),
        **more,
    )


def suspects_for(summary: PeriodSummary) -> list[InvoiceStatus]:
    """The invoices to look into, which only the agency at work on them is told of."""
    submission = summary.submitted()
    is_own = submission.engagement.acva_id == summary.actor.organisation_id
    return InvoiceReview(submission).to_look_into if is_own and summary.status in team.BEFORE_REPORT else []


def _listed(request: HttpRequest, review: Review) -> list[ParameterStatus]:
    state = request.GET.get("state", "")
    return [
        s for s in review.in_order(by_weight=_by_weight(request)) if state not in STATES or s.state == state
    ]


def _page_to_go_on_from(request: HttpRequest, summary: PeriodSummary) -> str:
    """This page while it has work left, and then the first that has."""
    listed, query = _listed(request, Review(summary.submitted())), request.GET.copy()
    with_work = [str(n // PARAMETERS_PER_PAGE + 1) for n, s in enumerate(listed) if s.needs_verifier]
    if with_work and query.get("page", "1") not in with_work:
        query["page"] = with_work[0]
    return f"{request.path}?{query.urlencode()}" if query and listed else request.path


def _changes(review: Review) -> dict[str, Any]:
    effects, submission = review.weighing.effects if review.weighing else {}, review.submission
    last = submission.period.submissions.filter(number=submission.number - 1).first()
    then, now = (dict((s or submission).snapshot["narrative"]) for s in (last, submission))
    return {
        "changes": [
            (before, after, effects.get(after["key"]) if after else None) for before, after in review.changes
        ],
        "reworded": [
            (s.title, then[s.name], now[s.name])
            for s in SECTIONS
            if then.get(s.name, now.get(s.name)) != now.get(s.name)
        ],
        "outcome_before": last and last.current_run.result,
    }


@page(FORM)
def parameters(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    review = Review(summary.submitted(), actor)
    form = ApprovalForm(posted(request), initial={"method": request.session.get(METHOD)})
    if form.is_valid():
        ticked = dict(value.partition(" ")[::2] for value in request.POST.getlist("parameter"))
        with form.showing_refusals():
            verdicts.judge(actor, period_id, ticked, Verdict.Outcome.APPROVED, **form.cleaned_data)
            request.session[METHOD] = form.cleaned_data["method"]
            messages.success(
                request,
                ngettext("{number} parameter approved.", "{number} parameters approved.", len(ticked)).format(
                    number=formats.number(len(ticked))
                ),
            )
            return redirect(_page_to_go_on_from(request, summary))
    state, by_weight = request.GET.get("state", ""), _by_weight(request)
    shown = Paginator(_listed(request, review), PARAMETERS_PER_PAGE).get_page(request.GET.get("page"))
    suspects = suspects_for(summary)
    context = review_context(
        summary,
        tab="parameters",
        suspects=suspects,
        misread={entry.key for entry in suspects if entry.is_missing},
        changed=changed_from_certificates(review.submission.snapshot),
        page=shown,
        form=form,
        review=review,
        state=state if state in STATES else "",
        by_weight=by_weight,
        entries=[
            {
                "standing": s,
                "row": s.row,
                "weight": review.weight(s),
                "months": parameter_context.by_month(s.row),
            }
            for s in shown
        ],
        ticked=request.POST.getlist("parameter"),
        following=review.next_unchecked(by_weight=by_weight),
        moves={transition.name for transition in lifecycle.open_to(actor, summary.period)},
        **_changes(review),
    )
    return render(request, "verification/parameters.html", context)


def _after_verdict(request: HttpRequest, summary: PeriodSummary, key: str, outcome: str) -> HttpResponse:
    review = Review(summary.submitted())
    messages.success(request, f"{review.standing(key).row['label']}: {outcome}.")
    if outcome == Verdict.Outcome.DOUBTED:
        return redirect(request.path)
    following = review.next_unchecked(key, by_weight=_by_weight(request))
    if following is None:
        return redirect("parameters", summary.period.id)
    return redirect("parameter", summary.period.id, following.row["key"])


def _neighbours(review: Review, key: str, *, by_weight: bool) -> dict[str, Any]:
    keys = [standing.row["key"] for standing in review.in_order(by_weight=by_weight)]
    place = keys.index(key)
    return {
        "place": place + 1,
        "count": len(keys),
        "previous_key": keys[place - 1] if place else "",
        "next_key": next(iter(keys[place + 1 :]), ""),
        "following": review.next_unchecked(key, by_weight=by_weight),
    }


@page(FORM)
def parameter(request: HttpRequest, actor: Membership, period_id: UUID, key: str) -> HttpResponse:
    summary = summary_of(actor, period_id)
    review, period = Review(summary.submitted(), actor), summary.period
    standing = review.standing(key)
    initial = {"seen": standing.seen, "method": request.session.get(METHOD)}
    form = (ReplyForm if summary.is_owner else VerdictForm)(posted(request), initial=initial)
    if form.is_valid():
        given, outcome = form.cleaned_data, request.POST.get("outcome", "")
        with form.showing_refusals():
            if summary.is_owner:
                verdicts.reply(actor, period_id, key, given["text"])
                messages.success(request, _("Your reply is sent."))
                return redirect(request.path)
            verdicts.judge(actor, period_id, {key: given["seen"]}, outcome, given["text"], given["method"])
            request.session[METHOD] = given["method"] or initial["method"]
            return _after_verdict(request, summary, key, outcome)
        form.renew(seen=standing.seen)
    row, result = standing.row, summary.run.result if summary.run else None
    # A paper says more at a glance than a meter's file does.
    papers = sorted(row["evidence"], key=lambda document: document["media_type"] == UNKNOWN_TYPE)
    before = review.before(standing)
    suspects = [e for e in suspects_for(summary) if any(line.figure["key"] == key for line in e.lines)]
    context = review_context(
        summary,
        form=form,
        standing=standing,
        row=row,
        weight=review.weight(standing),
        before=before,
        months=parameter_context.by_month(row, before),
        tested=parameter_context.as_tested(summary, row),
        last_time=parameter_context.last_time(summary, row),
        checks=[check for check in result.checks if check["key"] == key] if result else [],
        drafts=[d for d in drafts_of(review.submission) if d.check["key"] == key and not d.disposal],
        suspects=suspects,
        viewed=next(filter(None, [*(entry.invoice["document"] for entry in suspects), *papers]), None),
        may_reply=summary.is_owner and standing.verdicts and period.status in verdicts.OPEN_TO_REPLIES,
        **parameter_context.metering(summary, row),
        **parameter_context.transcript(summary, row),
        **_neighbours(review, key, by_weight=_by_weight(request)),
    )
    if actor.holds(Kind.ACVA):
        context |= {"notes": notes.notes_on(actor, period, key), "note_form": NoteForm()}
    if not summary.is_owner:
        context |= parameter_context.trying(request.GET, summary, row)
    context["crumbs"].append((_("Parameters"), reverse("parameters", args=[period_id])))
    return render(request, "verification/parameter.html", context)


@page(ACTION)
def note(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary, key = summary_of(actor, period_id), request.POST.get("key", "")
    if key:
        Review(summary.submitted()).standing(key)
    form = NoteForm(request.POST)
    try:
        notes.add_note(actor, period_id, key=key, text=form.cleaned_data["note"] if form.is_valid() else "")
    except Refused:
        messages.error(request, _("A note needs from 1 to 10,000 characters."))
    return redirect(f"{way_back(request, summary.period.get_absolute_url())}#notes")
