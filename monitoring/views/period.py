"""Opening a period, its overview, and its moves."""

from uuid import UUID

from dateutil.relativedelta import relativedelta
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone

from accounts.acting import ACTION, FORM, READ, page
from accounts.models import Kind, Membership, Role
from common.errors import NotFound, Refused
from common.forms import Form, posted
from monitoring import lifecycle
from monitoring.access import own_period, submission_is_visible
from monitoring.amendments import in_question
from monitoring.forms.period import DatesForm, NewPeriodForm, TransitionForm
from monitoring.models import Status
from monitoring.periods import data_entry
from monitoring.views.pages import period_context
from monitoring.workflow import cea_updates, guards
from monitoring.workflow.summary import PeriodSummary, summary_of
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from projects.access import own_project
from projects.crediting import crediting_period_on
from projects.plan.answer_set import AnswerSet
from projects.plan.opening import reported_elsewhere
from projects.plan.versions import approved_revisions
from projects.views.pages import project_context
from reference.selectors import scheme_settings
from reference.vintages import DAY, vintages


@page(FORM)
def new(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    last = project.periods.exclude(status=Status.DISCARDED).last()
    initial = {}
    covered_to = last.end if last else reported_elsewhere(AnswerSet(project))[1]
    if start := covered_to + DAY if covered_to else project.crediting_start:
        end = vintages(start, start + relativedelta(years=1), scheme_settings().vintage_start_month)[0].end
        if last and (span := relativedelta(last.end + DAY, last.start)).days == 0:
            end = start + span - DAY
        if crediting := crediting_period_on(project, start):
            end = min(end, crediting.end)
        end = min(
            [end, *(r.applies_from - DAY for r in approved_revisions(project) if r.applies_from > start)]
        )
        initial = {"start": start, "end": end if end < timezone.localdate() else None}
    form = NewPeriodForm(posted(request), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            return redirect(data_entry.open_period(actor, project_id, **form.cleaned_data))
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Open a monitoring period"),
        intro=_(
            "The days whose emission reductions you will report together. A period that crosses into a new "
            "vintage year asks for each year's data separately."
        ),
        button=_("Open the period"),
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def dates(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    seen = data_entry.dates_token(period)
    form = DatesForm(posted(request), initial={"start": period.start, "end": period.end, "seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            data_entry.change_dates(actor, period_id, **form.cleaned_data)
            messages.success(request, _("The dates are changed."))
            return redirect(period)
        form.renew(seen=seen)
    context = period_context(
        summary_of(actor, period_id),
        form=form,
        title=_("Change the period's dates"),
        intro=_(
            "A total that you typed, such as fuel burnt, belongs to its days. You will be asked for it again "
            "in each vintage whose days change."
        ),
        button=_("Save the dates"),
        back=period.get_absolute_url(),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def discard(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            data_entry.discard_period(actor, period_id)
            messages.success(
                request, _("Period {period_number} is discarded.").format(period_number=period.number)
            )
            return redirect(period.project)
    context = period_context(
        summary_of(actor, period_id),
        form=form,
        title=_("Discard period {period_number}?").format(period_number=period.number),
        intro=_("Its answers go with it. Meter readings and uploaded documents stay with the project."),
        button=_("Discard the period"),
        is_destructive=True,
        back=period.get_absolute_url(),
    )
    return render(request, "form_page.html", context)


@page(ACTION)
def use_latest_cea(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    try:
        cea_updates.use_latest(actor, period_id)
        messages.success(request, _("The period now uses the latest CEA data."))
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect("period", period_id)


def history(summary: PeriodSummary) -> list[dict[str, object]]:
    moves = summary.period.moves.filter(submission_is_visible(summary.actor, "submission__"))
    found: list[dict[str, object]] = []
    for move in moves.select_related("made_by__user", "made_by__organisation", "submission").defer(
        "submission__stored_snapshot"
    ):
        transition = lifecycle.TRANSITIONS[move.transition]
        is_hidden = (
            transition.reason_is_internal and move.made_by.organisation_id != summary.actor.organisation_id
        )
        found.insert(0, {"move": move, "done": transition.done, "reason": "" if is_hidden else move.reason})
    return found


def flags_for(summary: PeriodSummary) -> list[in_question.Flag]:
    """An agency that has left is told only what bears on a report that it may still have to withdraw."""
    flags = in_question.flags(summary.period)
    if not summary.is_former_acva:
        return flags
    may_withdraw = any(move.name == "retract" for move in lifecycle.open_to(summary.actor, summary.period))
    return [flag for flag in flags if flag.must_be_corrected or not flag.amendment_id] if may_withdraw else []


@page(READ)
def overview(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    summary = summary_of(actor, period_id)
    period, engagement = summary.period, summary.engagement
    moves = [
        (
            t,
            reverse(t.route, args=[period.id])
            if t.route
            else reverse("period-move", args=[period.id, t.name]),
        )
        for t in lifecycle.open_to(actor, period)
    ]
    context = period_context(summary, tab="overview", moves=moves, history=history(summary))
    context["flags"] = flags_for(summary)
    # These are offered beside a flag, or on the report's page, and not among the everyday actions.
    context["undoing"] = [(t, url) for t, url in moves if t.name in in_question.UNDOING]
    context["moves"] = [(t, url) for t, url in moves if t.name not in (*in_question.UNDOING, "issue")]
    if summary.is_owner and period.is_editable:
        draft = DraftPeriod(period)
        context |= {
            "draft": draft,
            "may_discard": data_entry.may_discard(period),
            "update": cea_updates.update_for(draft),
            "checks": [
                {**check, "is_monitored": (check["vintage"], check["item"]) in draft.monitored}
                for check in draft.checks
                if check["code"] != "older_cea_data"
            ],
            "waits": [] if draft.obstacles else guards.besides_the_data(period),
        }
    if engagement and actor.holds(Kind.ACVA) and summary.is_my_turn:
        context |= {
            "team": engagement.team.select_related("user"),
            "may_name_team": actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER),
        }
    return render(request, "monitoring/overview.html", context)


@page(FORM)
def move(request: HttpRequest, actor: Membership, period_id: UUID, name: str) -> HttpResponse:
    summary = summary_of(actor, period_id)
    period, transition = summary.period, lifecycle.TRANSITIONS.get(name)
    if transition is None or transition.route:
        raise NotFound
    lifecycle.require_party(actor, period, transition.party, to=transition.label.lower())
    initial = {"seen": period.revision, "reason": request.GET.get("reason", "") if name == "return" else ""}
    form = TransitionForm(posted(request), asks_reason=transition.asks_reason, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            period = lifecycle.move(actor, period_id, name, **form.cleaned_data)
            messages.success(request, f"{transition.done}.")
            return redirect("casework" if name == "start-review" else "period", period_id)
        form.renew(seen=period.revision)
    context = period_context(
        summary,
        form=form,
        title=transition.label,
        intro=transition.explanation,
        button=transition.label,
        back=period.get_absolute_url(),
        obstacles=[] if form.is_bound else lifecycle.obstacles(period, name),
    )
    return render(request, "monitoring/move.html", context)
