"""What the project pages share."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from accounts.models import Membership
from phrases import _
from projects.access import title_for
from projects.forms.questions import QuestionForm
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.services import add_document


def project_context(actor: Membership, project: Project, **more: Any) -> dict[str, Any]:
    title = title_for(actor, project)
    crumbs = [(_("Home"), reverse("home")), (title, project.get_absolute_url())]
    return {"project": project, "project_title": title, "crumbs": crumbs, **more}


def way_back(request: HttpRequest, default: str) -> str:
    """Where a Change link came from, if that is one of our own pages."""
    back = request.GET.get("back", "")
    return back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else default


def question_page(
    request: HttpRequest,
    actor: Membership,
    *,
    form: QuestionForm,
    save: Callable[[QuestionForm, dict[str, AnswerInput]], tuple[AnswerSet, str, str]],
    context: dict[str, Any],
    template: str = "projects/questions.html",
) -> HttpResponse:
    """Show, refresh or save an item's questions. `save` gives the answer set, item id and URL afterwards."""
    if request.headers.get("X-Refresh-Questions"):
        form.errors.clear()
        return render(request, "forms/question_list.html", {"form": form, **context})
    if form.is_bound:
        project_id = form.answer_set.project.id
        entries = form.entries(lambda file, kind: add_document(actor, project_id, file, kind))
        saved = None
        if not form.errors.keys() & {"name", "seen"}:
            with form.showing_refusals():
                saved = save(form, entries)
        if saved:
            answer_set, item_id, url = saved
            if not form.errors:
                if form.has_new_questions:
                    messages.info(request, _("Saved. Your answers call for a few more, below."))
                    return redirect(url)
                messages.success(request, _("{item}: saved.").format(item=answer_set.items[item_id].name))
                return redirect(context["back"])
            form = form.again(answer_set, item_id)
            context |= {"action": url, "partly_saved": True}
        else:
            form.renew(seen=form.answer_set.revision(form.item_id))
    return render(request, template, {"form": form, **context})
