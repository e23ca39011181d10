"""The registry's decisions on a published version."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from common.errors import NotFound
from common.forms import posted
from methodologies import deciding
from methodologies.access import require_editor
from methodologies.forms.versions import DecisionForm
from methodologies.models import Decision
from methodologies.selectors import find_published
from methodologies.views.contents import crumbs
from phrases import _

Kind = Decision.Kind
# The page's title and button, what follows from the decision, and what is said once it is made.
WORDS: dict[str, tuple[str, str, str]] = {
    Kind.ATTACHED: (
        _("Attach the official text"),
        _("It replaces any text that is attached. The version stays unconfirmed until you confirm it."),
        _("The official text is attached."),
    ),
    Kind.DETACHED: (
        _("Remove the official text"),
        _("Nobody will be able to download it from this version's page."),
        _("The official text is removed."),
    ),
    Kind.CONFIRMED: (
        _("Confirm this version"),
        _(
            "Verifiers will rely on your check, and will no longer have to say how they checked this "
            "methodology. If anything differs from the official text, publish a corrected version instead."
        ),
        _("This version is confirmed."),
    ),
    Kind.UNCONFIRMED: (
        _("Take back the confirmation"),
        _("The version will be marked unconfirmed again. What was submitted or signed stays as it was."),
        _("The confirmation is taken back."),
    ),
    Kind.WITHDRAWN: (
        _("Withdraw this version"),
        _(
            "New projects will not be able to choose it, and those that have chosen it cannot be registered. "
            "Projects that are already registered under it keep it."
        ),
        _("This version is withdrawn."),
    ),
    Kind.OFFERED: (
        _("Offer this version again"),
        _("New projects will be able to choose it."),
        _("This version is offered again."),
    ),
}


@page(FORM)
def decide(request: HttpRequest, actor: Membership, methodology_id: UUID, kind: str) -> HttpResponse:
    methodology = find_published(methodology_id)
    if kind not in WORDS:
        raise NotFound
    require_editor(actor)
    (title, intro, done), standing = WORDS[kind], methodology.standing
    form = DecisionForm(posted(request), request.FILES, kind, standing)
    if form.is_valid():
        with form.showing_refusals():
            given = {name: value for name, value in form.cleaned_data.items() if name != "declared"}
            deciding.decide(actor, methodology.id, kind, **given)
            messages.success(request, done)
            return redirect(methodology)
        form.renew(seen=standing.decisions)
    obstacle = deciding.obstacle_to(kind, standing)
    context = {
        "title": title,
        "button": title,
        "caption": methodology.name,
        "intro": intro,
        "crumbs": crumbs(methodology),
        "back": methodology.get_absolute_url(),
        "obstacles": [obstacle] if obstacle else [],
        "form": form,
        "methodology": methodology,
        "text": standing.text,
    }
    return render(request, "methodologies/decide.html", context)
