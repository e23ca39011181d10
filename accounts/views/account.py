"""A person's own account and organisations. These pages work before any organisation is approved."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import links, mail
from accounts.acting import ACTION, FORM, READ, personal_page
from accounts.forms.identity import GroupingForm, NameForm
from accounts.forms.joining import ApplicationForm
from accounts.models import User
from accounts.organisations import people, signup
from accounts.sign_in import personal
from accounts.views.pages import form_page, throttle_mail
from common.errors import Refused
from common.forms import Form, posted
from phrases import _


@personal_page(READ)
def account(request: HttpRequest, user: User) -> HttpResponse:
    context = {
        "affiliations": personal.affiliations(user),
        "is_confirmed": personal.is_confirmed(user),
        "has_mail": mail.has_mail_server(),
    }
    return render(request, "accounts/account.html", context)


@personal_page(FORM)
def rename(request: HttpRequest, user: User) -> HttpResponse:
    form = NameForm(posted(request), initial={"name": user.name})
    if form.is_valid():
        personal.rename(user, form.cleaned_data["name"])
        messages.success(request, _("Your name is saved."))
        return redirect("account")
    intro = _("Reports that are already prepared keep the name that they print.")
    return form_page(
        request, form, _("Change your name"), intro=intro, button=_("Save"), back=reverse("account")
    )


@personal_page(FORM)
def choose_grouping(request: HttpRequest, user: User) -> HttpResponse:
    form = GroupingForm(
        posted(request), initial={"grouping": "lakhs" if user.groups_in_lakhs else "thousands"}
    )
    if form.is_valid():
        personal.choose_grouping(user, in_lakhs=form.cleaned_data["grouping"] == "lakhs")
        messages.success(request, _("Your choice is saved."))
        return redirect("account")
    intro = _(
        "This changes the figures on your own pages, and you can type numbers either way. Reports, downloads "
        "and saved messages are the same for everyone."
    )
    return form_page(request, form, _("Numbers"), intro=intro, button=_("Save"), back=reverse("account"))


@personal_page(ACTION)
def send_confirmation(request: HttpRequest, user: User) -> HttpResponse:
    try:
        throttle_mail(request, user.email, "confirmation")
        personal.send_confirmation(user)
        messages.success(request, _("A link is on its way to {email}.").format(email=user.email))
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect("account")


@personal_page(FORM)
def confirm(request: HttpRequest, user: User, secret: str) -> HttpResponse:
    links.live(personal.confirmations_of(user), secret)
    if request.method == "POST":
        personal.confirm(user, secret)
        messages.success(request, _("Your address is confirmed."))
        return redirect("account")
    return form_page(request, Form(), _("Confirm your address"), intro=user.email, back=reverse("account"))


@personal_page(FORM)
def add_organisation(request: HttpRequest, user: User) -> HttpResponse:
    form = ApplicationForm(posted(request), kinds=signup.kinds_open())
    if form.is_valid():
        with form.showing_refusals():
            signup.apply(user, **form.cleaned_data)
            messages.success(request, _("The registry has the sign-up."))
            return redirect("account")
    intro = _(
        "The registry approves it, and you become its first admin. To join one that is here, ask its admin."
    )
    return form_page(
        request,
        form,
        _("Sign up another organisation"),
        intro=intro,
        button=_("Sign up"),
        back=reverse("account"),
    )


@personal_page(FORM)
def apply_again(request: HttpRequest, user: User, organisation_id: UUID) -> HttpResponse:
    refused = signup.refused_application(user, organisation_id).organisation
    initial = {"kind": refused.kind, "organisation": refused.name, "particulars": refused.particulars}
    form = ApplicationForm(posted(request), kinds=signup.kinds_open(), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            signup.apply_again(user, organisation_id, **form.cleaned_data)
            messages.success(request, _("The registry has the sign-up again."))
            return redirect("account")
    intro = _("The registry's reason: {refused_because}").format(refused_because=refused.refused_because)
    return form_page(request, form, _("Apply again"), intro=intro, back=reverse("account"))


@personal_page(FORM)
def leave(request: HttpRequest, user: User, member_id: UUID) -> HttpResponse:
    member, form = people.own_membership(user, member_id), Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            people.leave(user, member_id)
            user.refresh_from_db()
            update_session_auth_hash(request, user)
            messages.success(
                request, _("You have left {organisation}.").format(organisation=member.organisation)
            )
            return redirect("account")
    return form_page(
        request,
        form,
        _("Leave {organisation}").format(organisation=member.organisation),
        intro=_("Your access and its tokens end at once. Only a new invitation brings you back."),
        obstacles=people.reasons_to_stay(member),
        button=_("Leave"),
        is_destructive=True,
        back=reverse("account"),
    )
