"""Entering a period's data, checking it over, and submitting it."""

from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership, Role
from accounts.services import members
from calc.questions.model import ROOT, Kind, Node
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound
from common.forms import posted
from monitoring import lifecycle, periods, runs, submissions
from monitoring.access import own_period
from monitoring.models import Batch
from monitoring.sheet import VintageSheet, sheet_for
from monitoring.sight import sight_of
from monitoring.tasklist import Draft
from monitoring.views.pages import period_context
from projects.answers import Entry
from projects.forms import DeclarationForm
from projects.question_form import QuestionForm
from projects.rows import heading
from projects.sheet import Sheet
from projects.views.pages import question_page, way_back


def _record(node: Node) -> dict[str, object]:
    answers = {field: answer.value for field, answer in node.answers.items()}
    return {**answers, "id": node.id, "name": node.name, "children": list(map(_record, node.children))}


def _metering(sheet: VintageSheet, item_id: str) -> dict[str, object] | None:
    node = sheet.node(item_id)
    questions = [question for question in sheet.questions(node) if question.kind == Kind.METERED]
    if not questions:
        return None
    batches = Batch.objects.filter(
        item=UUID(item_id),
        readings__first_day__lte=sheet.span.end,
        readings__last_day__gte=sheet.span.start,
    )
    return {
        "meters": [_record(meter) for meter in node.parts("meter")],
        "totals": [
            (question, node[question.field], sheet.gaps(item_id, question.direction))
            for question in questions
        ],
        "batches": batches.select_related("file")
        .annotate(count=Count("readings"), first=Min("readings__first_day"), last=Max("readings__last_day"))
        .order_by("first"),
    }


@page(FORM)
def item(
    request: HttpRequest, actor: Membership, period_id: UUID, vintage: str, item_id: UUID
) -> HttpResponse:
    period = own_period(actor, period_id)
    sheet = sheet_for(period, vintage)
    node = sheet.node(str(item_id))
    if not sheet.questions(node):
        raise NotFound
    if not period.is_editable and request.method != "POST":
        messages.info(request, periods.LOCKED)
        return redirect(period)
    back = way_back(request, period.get_absolute_url())

    def save(form: QuestionForm, entries: dict[str, Entry]) -> tuple[Sheet, str, str]:
        periods.save_parameters(
            actor, period_id, vintage, node.id, seen=form.cleaned_data["seen"], entries=entries
        )
        return sheet_for(period, vintage), node.id, f"{request.path}?{urlencode({'back': back})}"

    faults: dict[str, list[str]] = {}
    asked = {question.field for question in sheet.questions(node)}
    for fault in Draft(period).faults_of(vintage, node.id) if request.method != "POST" else ():
        faults.setdefault(fault["field"] if fault["field"] in asked else "", []).append(fault["message"])
    kind = "" if node.kind == ROOT else f"{formats.sentence_case(sheet.questionnaire.kind(node.kind).name)}, "
    context = period_context(
        sight_of(actor, period_id),
        title=heading(node),
        caption=kind + formats.days(sheet.span.start, sheet.span.end),
        back=back,
        item_faults=faults.get("", ()),
        metering=_metering(sheet, node.id),
        route=[period_id, vintage, item_id],
    )
    form = QuestionForm(posted(request), request.FILES, sheet=sheet, item_id=node.id, faults=faults)
    return question_page(
        request, actor, form=form, save=save, context=context, template="monitoring/item.html"
    )


@page(FORM)
def submit(request: HttpRequest, actor: Membership, period_id: UUID) -> HttpResponse:
    period = own_period(actor, period_id)
    if not period.is_editable:
        messages.info(request, periods.LOCKED)
        return redirect(period)
    snapshot, name = Draft(period).snapshot, submissions.transition_for(period)
    seen = fingerprint(snapshot)
    form = DeclarationForm(posted(request), declaration=submissions.DECLARATION, initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            submission = submissions.submit_period(actor, period_id, seen=form.cleaned_data["seen"])
            messages.success(
                request, f"Submission {submission.number} has gone to {submission.engagement.acva}."
            )
            return redirect("period-result", period_id)
        form.renew(seen=seen)
    preview = runs.latest_preview(period)
    context = period_context(
        sight_of(actor, period_id),
        form=form,
        snapshot=snapshot,
        button=lifecycle.TRANSITIONS[name].label,
        obstacles=lifecycle.obstacles(period, name),
        outcome=preview.result if preview and runs.previews(preview, snapshot) else None,
        is_signatory=lifecycle.SIGNATORY.includes(actor, period),
        signatories=members(actor.organisation, Role.SIGNATORY),
    )
    return render(request, "monitoring/submit.html", context)
