"""Pages for the monitoring plan's items."""

import re
from collections.abc import Iterator
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import ACTION, FORM, READ, page
from accounts.models import Membership
from calc.questions.meters import METER
from calc.questions.model import ROOT, Node
from common import formats
from common.errors import NotFound, Refused
from common.forms import Form, posted
from phrases import _
from projects.access import own_project
from projects.forms.items import ItemsForm
from projects.forms.particulars import MoveItemForm
from projects.forms.questions import QuestionForm
from projects.models import Item
from projects.plan import copying, editing, meter_changes
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.plan.versions import days_of
from projects.snapshot_rows import heading
from projects.tasklist import plan_tasks, plan_url, with_article
from projects.views.pages import project_context, question_page, way_back

MOST_MODELS = 4


def _answer_set(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> AnswerSet:
    project, named = own_project(actor, project_id), request.GET.get("plan", "")
    if named and not re.fullmatch(r"[0-9]{1,6}", named):
        raise NotFound
    return editing.answer_set_of(project, str(item_id), int(named) if named else None)


def _home(answer_set: AnswerSet) -> str:
    if answer_set.proposal:
        return f"{answer_set.proposal.get_absolute_url()}#plan"
    if answer_set.has_other_versions:
        return reverse("plan-version", args=[answer_set.project.id, answer_set.version])
    return f"{answer_set.project.get_absolute_url()}#plan"


def _context(actor: Membership, answer_set: AnswerSet, /, **more: Any) -> dict[str, Any]:
    context = project_context(actor, answer_set.project, **more)
    if answer_set.proposal:
        context["crumbs"].append(
            (
                _("Revision {version}").format(version=answer_set.version),
                answer_set.proposal.get_absolute_url(),
            )
        )
    return context


def _intro(answer_set: AnswerSet, item: Item) -> str:
    if answer_set.proposal and answer_set.is_renewal:
        return _(
            "This is the plan for the crediting period from {applies_from}. Check each answer against the "
            "revalidated design document. Then save, even if nothing changes."
        ).format(applies_from=formats.day(answer_set.proposal.applies_from))
    if answer_set.proposal:
        return _(
            "You are editing revision {version}. What you save here counts from {applies_from}, once the "
            "registry approves it."
        ).format(version=answer_set.version, applies_from=formats.day(answer_set.proposal.applies_from))
    if not answer_set.project.is_registered:
        return ""
    is_versioned = answer_set.has_other_versions and not answer_set.is_common(item.kind)
    which = (
        _("This is the plan for {days}.").format(days=days_of(answer_set.project, answer_set.version)) + " "
        if is_versioned
        else ""
    )
    return _(
        "{which}The project is registered, so its options are fixed unless you revise the plan. You can "
        "correct facts and add evidence: the verifier will see what differs from the registration."
    ).format(which=which)


def _saved(answer_set: AnswerSet, item_id: str, back: str) -> tuple[AnswerSet, str, str]:
    return (
        AnswerSet(answer_set.project, answer_set.version),
        item_id,
        plan_url(answer_set, "plan-item", item_id, back=back),
    )


def _tell_of_other_meters(request: HttpRequest, before: AnswerSet, item_id: str, back: str) -> str:
    """Gives the page to go to next: that of a meter which has just left service, or else `back`."""
    onward, after = back, AnswerSet(before.project, before.version)
    for old in meter_changes.changed(before, after, item_id):
        if not old["to"]:
            messages.info(
                request, _("Meter {old} is in service again, with no last day.").format(old=old.name)
            )
            continue
        words = {"old": old.name, "last_day": formats.day(old["to"])}
        if not after.lacking(old):
            messages.info(
                request, _("Meter {old} now has {last_day} as its last day in service.").format_map(words)
            )
            continue
        messages.info(
            request,
            _(
                "Meter {old} now has {last_day} as its last day in service. Check that day, and say "
                "below whether the meter can still be tested."
            ).format_map(words),
        )
        onward = plan_url(after, "plan-item", old.id, back=back)
    return onward


@page(READ)
def version(request: HttpRequest, actor: Membership, project_id: UUID, number: int) -> HttpResponse:
    answer_set = AnswerSet(own_project(actor, project_id), number)
    if answer_set.proposal or not answer_set.has_other_versions:
        return redirect(_home(answer_set))
    context = _context(
        actor,
        answer_set,
        answer_set=answer_set,
        days=days_of(answer_set.project, number),
        tasks=plan_tasks(answer_set),
    )
    return render(request, "projects/plan_version.html", context)


def _holder(
    request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID, kind: str
) -> tuple[AnswerSet, Node]:
    parent = (answer_set := _answer_set(request, actor, project_id, item_id)).node(str(item_id))
    editing.require_part(answer_set, parent, kind)
    if answer_set.proposal and answer_set.is_common(kind):
        raise NotFound
    return answer_set, parent


@page(FORM)
def add(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID, kind: str) -> HttpResponse:
    before, parent = _holder(request, actor, project_id, item_id, kind)
    answer_set, item_kind = AnswerSet(before.project, before.version), before.questionnaire.kind(kind)
    others = copying.others_of(before, parent, kind)
    # A meter or a turbine is nearly always like the last. Of other items, the person says so.
    usual = others[-1].id if others and (item_kind.is_record or item_kind.in_numbers) else ""
    model = next((other for other in others if other.id == request.GET.get("like", usual)), None)
    copied = copying.answers_of(before, model) if model else {}
    name = (
        model.name
        if model and not item_kind.is_record and copying.may_share_name(answer_set, model, parent)
        else ""
    )
    new = Item(project=answer_set.project, parent_id=item_id, kind=kind, name=name)
    answer_set.items[str(new.id)] = new
    answer_set.stored |= {(str(new.id), field): answer for field, answer in copied.items()}
    back = way_back(request, _home(answer_set))

    def save(form: QuestionForm, entries: dict[str, AnswerInput]) -> tuple[AnswerSet, str, str]:
        name, entries = form.cleaned_data["name"], copying.with_evidence(entries, copied)
        item = editing.add_item(
            actor,
            project_id,
            parent_id=parent.id,
            kind=kind,
            name=name,
            entries=entries,
            version=answer_set.version,
        )
        context["back"] = _tell_of_other_meters(request, before, str(item.id), back)
        return _saved(answer_set, str(item.id), back)

    def like(other_id: str) -> str:
        return plan_url(answer_set, "plan-add", item_id, kind, like=other_id, back=back)

    context = _context(
        actor,
        answer_set,
        title=_("Add {item_kind}").format(item_kind=with_article(item_kind)),
        caption="" if parent.kind == ROOT else heading(parent),
        intro=item_kind.help,
        back=back,
        copied_from=model and copied and heading(model),
        blank_url=like(""),
        models=[(heading(other), like(other.id)) for other in others[-MOST_MODELS:]],
        several_url=item_kind.in_numbers and plan_url(answer_set, "plan-add-several", item_id, kind),
        kind=item_kind,
    )
    form = QuestionForm(
        posted(request), request.FILES, answer_set=answer_set, item_id=str(new.id), ask_name=True
    )
    return question_page(request, actor, form=form, save=save, context=context)


@page(FORM)
def add_several(
    request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID, kind: str
) -> HttpResponse:
    answer_set, parent = _holder(request, actor, project_id, item_id, kind)
    if not (item_kind := answer_set.questionnaire.kind(kind)).in_numbers:
        raise NotFound
    others = copying.others_of(answer_set, parent, kind)
    usual = copying.answers_of(answer_set, others[-1]) if others else {}
    form = ItemsForm(posted(request), answer_set=answer_set, parent=parent, kind=item_kind, usual=usual)
    if form.is_valid():
        with transaction.atomic():
            where = {"parent_id": parent.id, "kind": kind, "version": answer_set.version}
            for index, (name, entries) in form.rows().items():
                with form.showing_refusals_in(index):
                    editing.add_item(actor, project_id, name=name, entries=entries, **where)  # type: ignore[arg-type]
            transaction.set_rollback(bool(form.errors))
        if not form.errors:
            messages.success(
                request,
                _("{parent}: {count} added.").format(
                    parent=parent.name, count=formats.count(len(form.rows()), item_kind.name)
                ),
            )
            return redirect(_home(answer_set))
    context = _context(
        actor,
        answer_set,
        form=form,
        title=_("Add several {item_kind}s").format(item_kind=item_kind.name),
        caption=heading(parent),
        intro=_(
            "Give each a row. A blank cell repeats the one above it. You can paste rows from a spreadsheet."
        ),
        button=_("Add them to the plan"),
        back=_home(answer_set),
        is_wide=True,
    )
    return render(request, "grid_page.html", context)


def _planned(
    request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID
) -> tuple[AnswerSet, Item]:
    answer_set = _answer_set(request, actor, project_id, item_id)
    if answer_set.node(str(item_id)).kind == ROOT:
        raise NotFound
    return answer_set, answer_set.items[str(item_id)]


@page(FORM)
def change(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    answer_set, item = _planned(request, actor, project_id, item_id)
    back = way_back(request, _home(answer_set))

    def save(form: QuestionForm, entries: dict[str, AnswerInput]) -> tuple[AnswerSet, str, str]:
        seen, name = form.cleaned_data["seen"], form.cleaned_data.get("name", item.name)
        editing.change_item(
            actor, project_id, str(item_id), seen=seen, name=name, entries=entries, version=answer_set.version
        )
        context["back"] = _tell_of_other_meters(request, answer_set, str(item_id), back)
        return _saved(answer_set, str(item_id), back)

    kind = answer_set.questionnaire.kind(item.kind)
    context = _context(
        actor,
        answer_set,
        title=item.name,
        caption=_("Monitoring plan: {kind}").format(kind=kind.name),
        intro=_intro(answer_set, item) or (kind.help if kind.is_preset else ""),
        back=back,
        remove_url=plan_url(answer_set, "plan-remove", item_id)
        if editing.may_remove(answer_set, item)
        else "",
        move_url=plan_url(answer_set, "plan-move", item_id) if editing.destinations(answer_set, item) else "",
        move_to=answer_set.questionnaire.kind(answer_set.items[str(item.parent_id)].kind).name,
        retire_url=plan_url(answer_set, "plan-retire", item_id)
        if editing.may_retire(answer_set, item)
        else "",
    )
    form = QuestionForm(
        posted(request),
        request.FILES,
        answer_set=answer_set,
        item_id=str(item_id),
        ask_name=editing.may_rename(answer_set, item) and not kind.is_preset,
        faults=answer_set.faults_of(str(item_id)),
    )
    return question_page(request, actor, form=form, save=save, context=context)


def _about_earlier_meters(node: Node) -> Iterator[str]:
    others = (
        [m for m in node.parent.parts(METER.id) if m is not node]
        if node.parent and node.kind == METER.id
        else []
    )
    for meter, __ in meter_changes.last_days(others, node["from"], None):
        yield _("Meter {old}, which it replaced, goes back into service for its days.").format(old=meter.name)


@page(FORM)
def move(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    answer_set, item = _planned(request, actor, project_id, item_id)
    places = {node.id: heading(node) for node in editing.destinations(answer_set, item)}
    form = MoveItemForm(posted(request), places=places)
    if form.is_valid():
        with form.showing_refusals():
            parent_id = form.cleaned_data["parent"]
            editing.move_item(
                actor, project_id, str(item_id), parent_id=parent_id, version=answer_set.version
            )
            messages.success(
                request, _("{item}: moved to {place}.").format(item=item.name, place=places[parent_id])
            )
            return redirect(_tell_of_other_meters(request, answer_set, str(item_id), _home(answer_set)))
    obstacles = editing.moving_obstacles(answer_set, item)
    context = _context(
        actor,
        answer_set,
        form=form,
        title=_("Move {item}").format(item=item.name),
        caption=_("Now in {place}").format(place=answer_set.items[str(item.parent_id)].name),
        intro=not obstacles and _("Its answers, readings, meters and certificates move with it."),
        obstacles=obstacles,
        button=_("Move it"),
        back=plan_url(answer_set, "plan-item", item_id),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def remove(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    answer_set, item = _planned(request, actor, project_id, item_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            editing.remove_item(actor, project_id, str(item_id), version=answer_set.version)
            messages.success(request, _("{item}: removed.").format(item=item.name))
            home = (
                _home(answer_set) if answer_set.has_other_versions else answer_set.project.get_absolute_url()
            )
            return redirect(_tell_of_other_meters(request, answer_set, str(item_id), home))
    # A source that this revision moved into it only moves back.
    within = list(answer_set.node(str(item_id)).walk())[1:]
    parts = [
        node.name
        for node in within
        if answer_set.items[node.id].added_in >= item.added_in or not answer_set.proposal
    ]
    context = _context(
        actor,
        answer_set,
        form=form,
        title=_("Remove {item}?").format(item=item.name),
        intro=(
            _("Its answers and readings go with it, and so do: {parts}.").format(parts=", ".join(parts))
            if parts
            else _("Its answers and readings go with it.")
        )
        + " "
        + _("Uploaded documents stay with the project.")
        + "".join(f" {said}" for said in _about_earlier_meters(answer_set.node(str(item_id)))),
        button=_("Remove it"),
        is_destructive=True,
        back=plan_url(answer_set, "plan-item", item_id),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def retire(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    answer_set, item = _planned(request, actor, project_id, item_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            editing.retire_item(actor, project_id, str(item_id), version=answer_set.version)
            messages.success(request, _("{item}: retired in this revision.").format(item=item.name))
            return redirect(_home(answer_set))
    parts = [node.name for node in answer_set.node(str(item_id)).walk()][1:]
    context = _context(
        actor,
        answer_set,
        form=form,
        title=_("Retire {item}?").format(item=item.name),
        intro=(
            _("Periods under this revision leave it out, with: {parts}.").format(parts=", ".join(parts))
            if parts
            else _("Periods under this revision leave it out.")
        )
        + " "
        + _("Earlier periods keep it, with all its readings."),
        obstacles=[]
        if answer_set.proposal
        else [_("Start a revision of the plan first, on the project's page.")],
        button=_("Retire it"),
        back=plan_url(answer_set, "plan-item", item_id),
    )
    return render(request, "form_page.html", context)


@page(ACTION)
def restore(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    answer_set = _answer_set(request, actor, project_id, item_id)
    try:
        editing.restore_item(actor, project_id, str(item_id), version=answer_set.version)
        messages.success(
            request, _("{item}: back in the plan.").format(item=answer_set.items[str(item_id)].name)
        )
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect(_home(answer_set))
