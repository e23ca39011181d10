"""Entering a period's data, checking it over, and submitting it."""

from collections.abc import Callable
from functools import cache
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, page
from accounts.models import Membership, Role
from calc.questions.model import ROOT
from common import formats
from common.errors import NotFound
from common.forms import posted
from monitoring import lifecycle
from monitoring.access import own_period
from monitoring.papers.reading import awaiting_confirmation
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_set_for
from monitoring.results import runs
from monitoring.views.deliveries import account
from monitoring.views.item_page import ItemPage, burns_fuel
from monitoring.views.metering import metering
from monitoring.views.pages import period_context
from monitoring.workflow import cea_updates, submitting
from monitoring.workflow.summary import summary_of
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from projects.access import members_who_see
from projects.forms.particulars import DeclarationForm
from projects.forms.questions import QuestionForm
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.snapshot_rows import heading
from projects.views.pages import question_page, way_back
from snapshots.storage import hash_of
from snapshots.values import last_day_read_after


def _in_each_vintage(draft: DraftPeriod, item_id: str) -> Callable[[], list[tuple[str, str]]]:
    def links() -> list[tuple[str, str]]:
        labels = sorted(vintage for vintage, item in draft.monitored if item == item_id)
        urls = [(label, reverse("period-item", args=[draft.period.id, label, item_id])) for label in labels]
        return urls if urls[1:] else []

    return cache(links)


@page(FORM)
def item(
    request: HttpRequest, actor: Membership, period_id: UUID, vintage: str, item_id: UUID
) -> HttpResponse:
    period = own_period(actor, period_id)
    answer_set = answer_set_for(period, vintage)
    node = answer_set.node(str(item_id))
    if not answer_set.questions(node):
        raise NotFound
    if not period.is_editable and request.method != "POST":
        messages.info(request, data_entry.LOCKED)
        return redirect(period)
    back = way_back(request, period.get_absolute_url())

    def save(form: QuestionForm, entries: dict[str, AnswerInput]) -> tuple[AnswerSet, str, str]:
        data_entry.save_parameters(
            actor, period_id, vintage, node.id, seen=form.cleaned_data["seen"], entries=entries
        )
        return answer_set_for(period, vintage), node.id, f"{request.path}?{urlencode({'back': back})}"

    faults: dict[str, list[str]] = {}
    asked = {question.field for question in answer_set.questions(node)}
    item_page, draft = ItemPage(actor, answer_set, node), DraftPeriod(period)
    for fault in draft.faults_of(vintage, node.id) if request.method != "POST" else ():
        faults.setdefault(fault["field"] if fault["field"] in asked else "", []).append(fault["message"])
    kind = (
        ""
        if node.kind == ROOT
        else f"{formats.sentence_case(answer_set.questionnaire.kind(node.kind).name)}, "
    )
    context = period_context(
        summary_of(actor, period_id),
        title=heading(node),
        caption=kind + formats.days(answer_set.span.start, answer_set.span.end),
        back=back,
        item_faults=faults.get("", ()),
        route=item_page.route,
        vintages=_in_each_vintage(draft, node.id),
        # The template calls these, so saving and refreshing the questions do not pay for them.
        metering=cache(lambda: metering(item_page, draft) if item_page.questions else None),
        fuel=cache(lambda: account(item_page) if burns_fuel(item_page) else None),
        checks=cache(lambda: draft.checks_of(vintage, node)),
    )
    form = QuestionForm(posted(request), request.FILES, answer_set=answer_set, item_id=node.id, faults=faults)
    return question_page(
        request, actor, form=form, save=save, context=context, template="monitoring/item.html"
    )


@page(FORM)
def submit(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    if not period.is_editable:
        messages.info(request, data_entry.LOCKED)
        return redirect(period)
    draft = DraftPeriod(period)
    snapshot, name = draft.snapshot, submitting.transition_for(period)
    seen = hash_of(snapshot)
    form = DeclarationForm(posted(request), declaration=submitting.DECLARATION, initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            submission = submitting.submit_period(actor, period_id, seen=form.cleaned_data["seen"])
            messages.success(
                request,
                _("Submission {submission_number} has gone to {acva}.").format(
                    submission_number=submission.number, acva=submission.engagement.acva
                ),
            )
            return redirect("period-result", period_id)
        form.renew(seen=seen)
    preview = runs.latest_preview(period)
    context = period_context(
        summary_of(actor, period_id),
        form=form,
        snapshot=snapshot,
        read_until=last_day_read_after(snapshot, period.end.isoformat()),
        button=lifecycle.TRANSITIONS[name].label,
        obstacles=lifecycle.obstacles(period, name),
        outcome=preview.result if preview and runs.previews(preview, snapshot) else None,
        unconfirmed=awaiting_confirmation(draft.answer_sets[0], draft.answer_sets[0].root.walk()),
        update=cea_updates.update_for(draft),
        blocking=lambda: [
            c for c in draft.checks if c["severity"] == "blocking" and c["code"] != "older_cea_data"
        ],
        is_signatory=lifecycle.SIGNATORY.includes(actor, period),
        signatories=members_who_see(period.project, actor.organisation, Role.SIGNATORY),
    )
    return render(request, "monitoring/submit.html", context)
