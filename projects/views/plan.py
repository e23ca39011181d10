"""Pages for the monitoring plan's items."""

import re
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import ACTION, FORM, READ, page
from accounts.models import Membership
from calc.questions.model import ROOT
from common import formats
from common.errors import NotFound, Refused
from common.forms import Form, posted
from phrases import _
from projects import plan
from projects.access import own_project
from projects.answers import Entry
from projects.models import Item
from projects.question_form import QuestionForm
from projects.rows import heading
from projects.sheet import Sheet
from projects.tasklist import plan_tasks, plan_url, with_article
from projects.versions import days_of
from projects.views.pages import project_context, question_page, way_back


def _sheet(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> Sheet:
    project, named = own_project(actor, project_id), request.GET.get("plan", "")
    if named and not re.fullmatch(r"[0-9]{1,6}", named):
        raise NotFound
    return plan.sheet_of(project, str(item_id), int(named) if named else None)


def _home(sheet: Sheet) -> str:
    if sheet.proposal:
        return f"{sheet.proposal.get_absolute_url()}#plan"
    if sheet.has_other_versions:
        return reverse("plan-version", args=[sheet.project.id, sheet.version])
    return f"{sheet.project.get_absolute_url()}#plan"


def _context(actor: Membership, sheet: Sheet, /, **more: Any) -> dict[str, Any]:
    context = project_context(actor, sheet.project, **more)
    if sheet.proposal:
        context["crumbs"].append(
            (_("Revision {version}").format(version=sheet.version), sheet.proposal.get_absolute_url())
        )
    return context


def _intro(sheet: Sheet, item: Item) -> str:
    if sheet.proposal:
        return _(
            "You are editing revision {version}. What you save here counts from {applies_from}, once the "
            "registry approves it."
        ).format(version=sheet.version, applies_from=formats.day(sheet.proposal.applies_from))
    if not sheet.project.is_registered:
        return ""
    is_versioned = sheet.has_other_versions and not sheet.is_common(item.kind)
    which = (
        _("This is the plan for {days}.").format(days=days_of(sheet.project, sheet.version)) + " "
        if is_versioned
        else ""
    )
    return _(
        "{which}The project is registered, so its options are fixed unless you revise the plan. You can "
        "correct facts and add evidence: the verifier will see what differs from the registration."
    ).format(which=which)


def _saved(sheet: Sheet, item_id: str, back: str) -> tuple[Sheet, str, str]:
    return Sheet(sheet.project, sheet.version), item_id, plan_url(sheet, "plan-item", item_id, back=back)


@page(READ)
def version(request: HttpRequest, actor: Membership, project_id: UUID, number: int) -> HttpResponse:
    sheet = Sheet(own_project(actor, project_id), number)
    if sheet.proposal or not sheet.has_other_versions:
        return redirect(_home(sheet))
    context = _context(
        actor, sheet, sheet=sheet, days=days_of(sheet.project, number), tasks=plan_tasks(sheet)
    )
    return render(request, "projects/plan_version.html", context)


@page(FORM)
def add(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID, kind: str) -> HttpResponse:
    parent = (sheet := _sheet(request, actor, project_id, item_id)).node(str(item_id))
    plan.require_part(sheet, parent, kind)
    if sheet.proposal and sheet.is_common(kind):
        raise NotFound
    sheet = Sheet(sheet.project, sheet.version)
    new = Item(project=sheet.project, parent_id=item_id, kind=kind)
    sheet.items[str(new.id)] = new
    back = way_back(request, _home(sheet))

    def save(form: QuestionForm, entries: dict[str, Entry]) -> tuple[Sheet, str, str]:
        name = form.cleaned_data["name"]
        item = plan.add_item(
            actor,
            project_id,
            parent_id=parent.id,
            kind=kind,
            name=name,
            entries=entries,
            version=sheet.version,
        )
        return _saved(sheet, str(item.id), back)

    item_kind = sheet.questionnaire.kind(kind)
    context = _context(
        actor,
        sheet,
        title=_("Add {item_kind}").format(item_kind=with_article(item_kind)),
        caption="" if parent.kind == ROOT else heading(parent),
        intro=item_kind.help,
        back=back,
    )
    form = QuestionForm(posted(request), request.FILES, sheet=sheet, item_id=str(new.id), ask_name=True)
    return question_page(request, actor, form=form, save=save, context=context)


def _planned(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> tuple[Sheet, Item]:
    sheet = _sheet(request, actor, project_id, item_id)
    if sheet.node(str(item_id)).kind == ROOT:
        raise NotFound
    return sheet, sheet.items[str(item_id)]


@page(FORM)
def change(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    sheet, item = _planned(request, actor, project_id, item_id)
    back = way_back(request, _home(sheet))

    def save(form: QuestionForm, entries: dict[str, Entry]) -> tuple[Sheet, str, str]:
        seen, name = form.cleaned_data["seen"], form.cleaned_data.get("name", item.name)
        plan.change_item(
            actor, project_id, str(item_id), seen=seen, name=name, entries=entries, version=sheet.version
        )
        return _saved(sheet, str(item_id), back)

    context = _context(
        actor,
        sheet,
        title=item.name,
        caption=_("Monitoring plan: {kind}").format(kind=sheet.questionnaire.kind(item.kind).name),
        intro=_intro(sheet, item),
        back=back,
        remove_url=plan_url(sheet, "plan-remove", item_id) if plan.may_remove(sheet, item) else "",
        retire_url=plan_url(sheet, "plan-retire", item_id) if plan.may_retire(sheet, item) else "",
    )
    form = QuestionForm(
        posted(request),
        request.FILES,
        sheet=sheet,
        item_id=str(item_id),
        ask_name=plan.may_rename(sheet, item),
    )
    return question_page(request, actor, form=form, save=save, context=context)


@page(FORM)
def remove(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    sheet, item = _planned(request, actor, project_id, item_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            plan.remove_item(actor, project_id, str(item_id), version=sheet.version)
            messages.success(request, _("{item}: removed.").format(item=item.name))
            return redirect(_home(sheet) if sheet.has_other_versions else sheet.project)
    parts = [node.name for node in sheet.node(str(item_id)).walk()][1:]
    context = _context(
        actor,
        sheet,
        form=form,
        title=_("Remove {item}?").format(item=item.name),
        intro=(
            _("Its answers and readings go with it, and so do: {parts}.").format(parts=", ".join(parts))
            if parts
            else _("Its answers and readings go with it.")
        )
        + " "
        + _("Uploaded documents stay with the project."),
        button=_("Remove it"),
        is_destructive=True,
        back=plan_url(sheet, "plan-item", item_id),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def retire(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    sheet, item = _planned(request, actor, project_id, item_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            plan.retire_item(actor, project_id, str(item_id), version=sheet.version)
            messages.success(request, _("{item}: retired in this revision.").format(item=item.name))
            return redirect(_home(sheet))
    parts = [node.name for node in sheet.node(str(item_id)).walk()][1:]
    context = _context(
        actor,
        sheet,
        form=form,
        title=_("Retire {item}?").format(item=item.name),
        intro=(
            _("Periods under this revision leave it out, with: {parts}.").format(parts=", ".join(parts))
            if parts
            else _("Periods under this revision leave it out.")
        )
        + " "
        + _("Earlier periods keep it, with all its readings."),
        obstacles=[] if sheet.proposal else [_("Start a revision of the plan first, on the project's page.")],
        button=_("Retire it"),
        back=plan_url(sheet, "plan-item", item_id),
    )
    return render(request, "form_page.html", context)


@page(ACTION)
def restore(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    sheet = _sheet(request, actor, project_id, item_id)
    try:
        plan.restore_item(actor, project_id, str(item_id), version=sheet.version)
        messages.success(request, _("{item}: back in the plan.").format(item=sheet.items[str(item_id)].name))
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect(_home(sheet))
