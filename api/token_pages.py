"""Pages for making and revoking tokens. They need a session, so no token can make another."""

from uuid import UUID

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership, Role
from accounts.sign_in import tokens
from common.errors import find
from common.forms import Form, posted
from phrases import _

MOST_ENDED_LISTED = 20


class TokenForm(Form):
    name = forms.CharField(label=_("Name"), max_length=100, help_text=_("Of the program that will use it."))
    access = forms.ChoiceField(
        label=_("What may it do?"),
        choices=[
            ("read", _("Read only: see all that you can see")),
            ("write", _("Read and write: do all that your roles allow, except sign a report")),
        ],
        widget=forms.RadioSelect,
        initial="read",
    )
    days = forms.TypedChoiceField(
        label=_("When does it expire?"),
        choices=[(7, _("In 7 days")), (30, _("In 30 days")), (90, _("In 90 days")), (365, _("In a year"))],
        coerce=int,
        widget=forms.RadioSelect,
        initial=90,
    )


def _crumbs() -> list[tuple[str, str]]:
    return [(_("Home"), reverse("home")), (_("API tokens"), reverse("tokens"))]


@page(READ)
def listing(request: HttpRequest, actor: Membership) -> HttpResponse:
    visible = tokens.tokens_visible_to(actor).select_related("membership__user").order_by("-created_at")
    current = visible & tokens.in_force()
    context = {
        "title": _("API tokens"),
        "crumbs": _crumbs(),
        "own": current.filter(membership=actor),
        "others": current.exclude(membership=actor),
        "ended": visible.exclude(id__in=current.values("id"))[:MOST_ENDED_LISTED],
        "is_admin": actor.holds(actor.kind, Role.ADMIN),
    }
    return render(request, "api/tokens.html", context)


@page(FORM)
def new(request: HttpRequest, actor: Membership) -> HttpResponse:
    form = TokenForm(posted(request))
    if form.is_valid():
        given = form.cleaned_data
        with form.showing_refusals():
            secret = tokens.issue_token(
                actor, name=given["name"], can_write=given["access"] == "write", days=given["days"]
            )
            # No redirect: the secret would have to wait in the session.
            made = {"name": given["name"], "secret": secret, "address": settings.PUBLIC_URL}
            return render(request, "api/token_made.html", {"crumbs": _crumbs(), **made})
    context = {
        "form": form,
        "title": _("Make a token"),
        "intro": _("It acts as you, for {organisation}. What it does is recorded under your name.").format(
            organisation=actor.organisation
        ),
        "button": _("Make the token"),
        "back": reverse("tokens"),
        "crumbs": _crumbs(),
    }
    return render(request, "form_page.html", context)


@page(FORM)
def revoke(request: HttpRequest, actor: Membership, token_id: UUID) -> HttpResponse:
    token, form = find(tokens.tokens_visible_to(actor), id=token_id), Form(posted(request))
    if form.is_valid():
        tokens.revoke_token(actor, token_id)
        messages.success(request, _("“{token}” is revoked.").format(token=token.name))
        return redirect("tokens")
    whose = (
        ""
        if token.membership == actor
        else _("It belongs to {membership}.").format(membership=token.membership) + " "
    )
    context = {
        "form": form,
        "title": _("Revoke “{token}”?").format(token=token.name),
        "intro": _("{whose}Any program that uses it is refused at once. This cannot be undone.").format(
            whose=whose
        ),
        "button": _("Revoke the token"),
        "is_destructive": True,
        "back": reverse("tokens"),
        "crumbs": _crumbs(),
    }
    return render(request, "form_page.html", context)
