"""The ways in: the first admin's link, signing up, and an invitation."""

from allauth.account.adapter import get_adapter
from allauth.core import ratelimit
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import links, mail
from accounts.acting import SESSION_KEY, public_form
from accounts.forms.fields import NewPasswordForm
from accounts.forms.joining import FirstAdminForm, NewcomerForm, SignUpForm, UnconfirmedSignUpForm
from accounts.models import Link, User
from accounts.organisations import first_start, invitations, signup
from accounts.views.pages import form_page, throttle_mail
from common.errors import Refused
from common.forms import Form, posted
from phrases import _


def _sign_in_newcomer(request: HttpRequest, user: User) -> None:
    """Only for an account made in this very request, which can have no authenticator to ask for."""
    get_adapter().login(request, user)


@public_form
def first_admin(request: HttpRequest, secret: str) -> HttpResponse:
    if first_start.is_set_up():
        messages.info(request, _("This instance already has its first admin."))
        return redirect("home")
    links.live(first_start.first_admin_links(), secret)
    form = FirstAdminForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            given = {
                key: form.cleaned_data[key] for key in ("organisation", "outside_registry", "name", "email")
            }
            user = first_start.set_up(secret, password=form.cleaned_data["new_password"], **given)
            _sign_in_newcomer(request, user)
            # A host's first task waits at its registry desk.
            return redirect("all-work" if given["outside_registry"] else "home")
    intro = _(
        "You become its first admin. Have your phone ready: the next page sets up an authenticator app."
    )
    return form_page(request, form, _("Set up this instance"), intro=intro, back=reverse("account_login"))


@public_form
def sign_up(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect("organisation-add")
    kinds, has_mail = signup.kinds_open(), mail.has_mail_server()
    form = (SignUpForm if has_mail else UnconfirmedSignUpForm)(posted(request), kinds=kinds)
    if form.is_valid():
        with form.showing_refusals():
            given = {key: form.cleaned_data[key] for key in SignUpForm.base_fields}
            throttle_mail(request, given["email"], "sign-up")
            if not ratelimit.consume(request, action="sign_ups", key="everyone"):
                raise Refused(_("This instance has had too many sign-ups in the past hour. Try again later."))
            if has_mail:
                signup.begin(**given)
            else:
                signup.sign_up_unconfirmed(password=form.cleaned_data["new_password"], **given)
            request.session["signed_up_as"] = given["email"]
            return redirect("sign-up-sent")
    return form_page(
        request,
        form,
        _("Sign up your organisation"),
        intro=_(
            "The registry approves it, and you become its first admin. If your organisation is already "
            "here, ask its admin to invite you instead."
        ),
        obstacles=[]
        if kinds
        else [_("This instance has no registry yet. Its operator must set it up first.")],
        button=_("Sign up"),
        back=reverse("account_login"),
    )


@public_form
def sign_up_sent(request: HttpRequest) -> HttpResponse:
    if "signed_up_as" not in request.session:
        return redirect("account_signup")
    context = {"email": request.session["signed_up_as"], "has_mail": mail.has_mail_server()}
    return render(request, "accounts/sign_up_sent.html", context)


@public_form
def finish_sign_up(request: HttpRequest, secret: str) -> HttpResponse:
    link, form = links.live(links.of(Link.Purpose.SIGN_UP), secret), NewPasswordForm(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            _sign_in_newcomer(request, signup.finish(secret, form.cleaned_data["new_password"]))
            messages.success(request, _("Your address is confirmed, and the registry has your sign-up."))
            return redirect("account")
    intro = _("This confirms {email}, and sends {organisation} to the registry for approval.").format(
        email=link.email, organisation=link.details["organisation"]
    )
    return form_page(request, form, _("Finish signing up"), intro=intro, back=reverse("account_login"))


@public_form
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.invitation_for(secret)
    user = request.user if request.user.is_authenticated else None
    form = (Form if user else NewcomerForm)(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            if user:
                member = invitations.accept(secret, user)
            else:
                name, password = form.cleaned_data["name"], form.cleaned_data["new_password"]
                member = invitations.accept_as_newcomer(secret, name=name, password=password)
                _sign_in_newcomer(request, member.user)
            request.session[SESSION_KEY] = str(member.id)
            messages.success(
                request, _("You are now a member of {organisation}.").format(organisation=member.organisation)
            )
            return redirect("home")
    return form_page(
        request,
        form,
        _("Join {organisation}").format(organisation=invitation.organisation),
        template="accounts/join.html",
        invitation=invitation,
        is_for_another=user and user.email != invitation.email,
    )
