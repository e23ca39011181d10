"""Passwords, the authenticator and recovery codes."""

import segno
from allauth.mfa.adapter import get_adapter
from allauth.mfa.base import views as allauth
from allauth.mfa.totp.internal.auth import generate_totp_secret
from django.contrib import messages
from django.contrib.auth import logout, update_session_auth_hash
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts import links, mail
from accounts.acting import FORM, READ, lacks_authenticator, personal_page, public_form
from accounts.forms.fields import NewPasswordForm
from accounts.forms.identity import AuthenticatorForm, ChangePasswordForm, PasswordForm, ResetForm
from accounts.models import Link, User
from accounts.sign_in import authenticators, personal
from accounts.sign_in.adapter import has_just_signed_in, reset_failed_logins
from accounts.views.pages import form_page, held, hold, next_path, take, throttle_mail
from common.forms import posted
from phrases import _

NEW_SECRET, NEW_CODES = "authenticator_secret", "recovery_codes"


@personal_page(READ)
def security(request: HttpRequest, user: User) -> HttpResponse:
    context = {
        "has_authenticator": authenticators.has_authenticator(user),
        "is_required": authenticators.is_required(personal.affiliations(user)),
        "codes_left": authenticators.codes_left(user),
    }
    return render(request, "accounts/security.html", context)


@personal_page(FORM)
def change_password(request: HttpRequest, user: User) -> HttpResponse:
    form = ChangePasswordForm(posted(request), user=user)
    if form.is_valid():
        personal.change_password(user, form.cleaned_data["new_password"])
        update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed, and you are signed out everywhere else."))
        return redirect("security")
    return form_page(request, form, _("Change your password"), back=reverse("security"))


@public_form
def ask_for_reset(request: HttpRequest) -> HttpResponse:
    form = ResetForm(posted(request))
    if mail.has_mail_server() and form.is_valid():
        with form.showing_refusals():
            email = form.cleaned_data["email"]
            throttle_mail(request, email, "reset")
            personal.send_reset(email)
            messages.success(
                request,
                _("If {email} has an account, a link is on its way. It lasts an hour.").format(email=email),
            )
            return redirect("account_login")
    return render(request, "accounts/reset.html", {"form": form, "has_mail": mail.has_mail_server()})


@public_form
def set_password(request: HttpRequest, secret: str) -> HttpResponse:
    link, form = links.live(links.of(Link.Purpose.PASSWORD), secret), NewPasswordForm(posted(request))
    if form.is_valid():
        reset_failed_logins(request, personal.reset_password(secret, form.cleaned_data["new_password"]))
        logout(request)
        messages.success(request, _("Your password is changed. Sign in with it."))
        return redirect("account_login")
    also = " " + _("This also removes your authenticator.") if link.details.get("drops_authenticator") else ""
    return form_page(
        request,
        form,
        _("Set a new password"),
        intro=_("For {email}.{also}").format(email=link.email, also=also),
        button=_("Save the password"),
        back=reverse("account_login"),
    )


@public_form
def second_step(request: HttpRequest) -> HttpResponseBase:
    # allauth takes a form with no code for a security key's, which we do not offer.
    if request.method == "POST" and "code" not in request.POST:
        return redirect(request.path)
    response: HttpResponseBase = allauth.authenticate(request)
    return response


@personal_page(FORM)
def set_up_authenticator(request: HttpRequest, user: User) -> HttpResponse:
    # One secret for the session, so that reloading does not spoil what was scanned.
    secret = held(request, NEW_SECRET) or generate_totp_secret()
    hold(request, NEW_SECRET, secret)
    is_fresh = has_just_signed_in(request)
    form = AuthenticatorForm(posted(request), user=user, secret=secret, has_just_signed_in=is_fresh)
    if form.is_valid():
        codes = authenticators.set_up(user, take(request, NEW_SECRET))
        update_session_auth_hash(request, user)
        hold(request, NEW_CODES, codes)
        return redirect(reverse("recovery-codes", query={"next": next_path(request, reverse("security"))}))
    picture = segno.make(get_adapter().build_totp_url(user, secret), micro=False)
    return form_page(
        request,
        form,
        _("Move to another authenticator") if "code" in form.fields else _("Set up an authenticator"),
        template="accounts/authenticator.html",
        is_required=lacks_authenticator(request),
        picture=picture.svg_data_uri(scale=5, light="#fff"),
        key=" ".join(secret[start : start + 4] for start in range(0, len(secret), 4)),
        button=_("Turn it on"),
        back=reverse("security"),
    )


@personal_page(READ)
def recovery_codes(request: HttpRequest, user: User) -> HttpResponse:
    if not (codes := take(request, NEW_CODES)):
        return redirect("security")
    context = {"codes": codes, "way_on": next_path(request, reverse("security"))}
    return render(request, "accounts/recovery_codes.html", context)


@personal_page(FORM)
def renew_codes(request: HttpRequest, user: User) -> HttpResponse:
    if not authenticators.has_authenticator(user):
        return redirect("security")
    form = PasswordForm(posted(request), user=user)
    if form.is_valid():
        with form.showing_refusals():
            hold(request, NEW_CODES, authenticators.renew_codes(user))
            return redirect("recovery-codes")
    intro = _("Those that you have now will stop working.")
    return form_page(request, form, _("Make new recovery codes"), intro=intro, back=reverse("security"))


@personal_page(FORM)
def turn_off_authenticator(request: HttpRequest, user: User) -> HttpResponse:
    if not authenticators.has_authenticator(user):
        return redirect("security")
    form = PasswordForm(posted(request), user=user)
    if form.is_valid():
        with form.showing_refusals():
            authenticators.turn_off(user)
            messages.success(request, _("Your authenticator is turned off."))
            return redirect("security")
    return form_page(
        request,
        form,
        _("Turn off your authenticator"),
        intro=_("Your password alone will then sign you in."),
        obstacles=authenticators.reasons_to_keep(user),
        is_destructive=True,
        back=reverse("security"),
    )
