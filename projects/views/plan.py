"""Pages for the monitoring plan's items."""

from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, page
from accounts.models import Membership
from calc.questions.model import ROOT
from common.errors import NotFound
from common.forms import Form, posted
from projects import plan
from projects.access import own_project
from projects.answers import Entry
from projects.models import Item, Project
from projects.question_form import QuestionForm
from projects.rows import heading
from projects.sheet import Sheet
from projects.tasklist import with_article
from projects.views.pages import project_context, question_page, way_back


def _saved(project: Project, item_id: str, back: str) -> tuple[Sheet, str, str]:
    url = reverse("plan-item", args=[project.id, item_id])
    return Sheet(project), item_id, f"{url}?{urlencode({'back': back})}"


@page(FORM)
def add(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID, kind: str) -> HttpResponse:
    project = own_project(actor, project_id)
    parent = (sheet := Sheet(project)).node(str(item_id))
    plan.require_part(sheet, parent, kind)
    sheet = Sheet(project)
    new = Item(project=project, parent_id=item_id, kind=kind)
    sheet.items[str(new.id)] = new
    back = way_back(request, f"{project.get_absolute_url()}#plan")

    def save(form: QuestionForm, entries: dict[str, Entry]) -> tuple[Sheet, str, str]:
        name = form.cleaned_data["name"]
        item = plan.add_item(actor, project_id, parent_id=parent.id, kind=kind, name=name, entries=entries)
        return _saved(project, str(item.id), back)

    item_kind = sheet.questionnaire.kind(kind)
    context = project_context(
        actor,
        project,
        title=f"Add {with_article(item_kind)}",
        caption="" if parent.kind == ROOT else heading(parent),
        intro=item_kind.help,
        back=back,
    )
    form = QuestionForm(posted(request), request.FILES, sheet=sheet, item_id=str(new.id), ask_name=True)
    return question_page(request, actor, form=form, save=save, context=context)


def _planned(actor: Membership, project_id: UUID, item_id: UUID) -> tuple[Sheet, Item]:
    sheet = Sheet(own_project(actor, project_id))
    if sheet.node(str(item_id)).kind == ROOT:
        raise NotFound
    return sheet, sheet.items[str(item_id)]


@page(FORM)
def change(request: HttpRequest, actor: Membership, project_id: UUID, item_id: UUID) -> HttpResponse:
    sheet, item = _planned(actor, project_id, item_id)
    project = sheet.project
    back = way_back(request, f"{project.get_absolute_url()}#plan")

    def save(form: QuestionForm, entries: dict[str, Entry]) -> tuple[Sheet, str, str]:
        seen, name = form.cleaned_data["seen"], form.cleaned_data.get("name", item.name)
        plan.change_item(actor, project_id, str(item_id), seen=seen, name=name, entries=entries)
        return _saved(project, str(item_id), back)

    context = project_context(
        actor,
        project,
        title=item.name,
        caption=f"Monitoring plan: {sheet.questionnaire.kind(item.kind).name}",
        intro="The project is registered, so its options are fixed. You can correct facts and add evidence: "
        "the verifier will see what differs from the registration."
        if project.is_registered
        else "",
        back=back,
        remove_url="" if item.on_record else reverse("plan-remove", args=[project_id, item_id]),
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
    sheet, item = _planned(actor, project_id, item_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            plan.remove_item(actor, project_id, str(item_id))
            messages.success(request, f"{item.name}: removed.")
            return redirect(sheet.project)
    parts = [node.name for node in sheet.node(str(item_id)).walk()][1:]
    context = project_context(
        actor,
        sheet.project,
        form=form,
        title=f"Remove {item.name}?",
        intro=f"Its answers and readings go with it{', and so do: ' + ', '.join(parts) if parts else ''}. "
        "Uploaded documents stay with the project.",
        button="Remove it",
        is_destructive=True,
        back=reverse("plan-item", args=[project_id, item_id]),
    )
    return render(request, "form_page.html", context)
