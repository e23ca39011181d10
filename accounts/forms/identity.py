"""Forms in which a person proves who they are."""

from typing import Any

from allauth.account.adapter import get_adapter
from allauth.mfa.base.forms import AuthenticateForm, ReauthenticateForm
from allauth.mfa.totp.internal.auth import validate_totp_code
from django import forms
from django.conf import settings

from accounts.forms.fields import AddressField, CodeField, LineField, NewPasswordForm
from accounts.models import User
from accounts.sign_in.authenticators import has_authenticator
from common.forms import Form
from phrases import _

CODE_LABEL, CODE_HELP = (
    _("Code from your authenticator app"),
    _("Or one of your recovery codes. Each works once."),
)


class SecondStepForm(AuthenticateForm, Form):  # type: ignore[misc]
    code = CodeField(label=CODE_LABEL, help_text=CODE_HELP)


class PasswordForm(Form):
    """Signs the person in again. Wrong guesses count toward the sign-in page's own limits."""

    password = forms.CharField(
        label=_("Your password"),
        help_text=_("To confirm that it is you."),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        if has_authenticator(user):
            self.fields["code"] = CodeField(label=CODE_LABEL, help_text=CODE_HELP)
        if demo_password := settings.DEMO_PASSWORDS.get(user.email):
            self.fields["password"].widget.attrs["value"] = demo_password
            self.fields["password"].help_text += " " + _("The demo fills it in.")

    def clean_password(self) -> None:
        if not get_adapter().reauthenticate(self.user, self.cleaned_data["password"]):
            raise forms.ValidationError(_("That is not your password. Try again."))

    def clean(self) -> None:
        # A code works once, so it is not spent on a form that must be sent again.
        if "code" in self.fields and not self.errors:
            check = ReauthenticateForm(user=self.user, data={"code": self.cleaned_data["code"]})
            for error in check.errors.get("code", ()):
                self.add_error("code", error)


class ChangePasswordForm(NewPasswordForm, PasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password"].label = _("Your current password")
        self.fields["new_password"].label = _("Choose a new password")


class AuthenticatorForm(PasswordForm):
    first_code = CodeField(label=_("Code that the app now shows"), help_text=_("Six digits."))
    field_order = ["first_code"]

    def __init__(self, *args: Any, secret: str, has_just_signed_in: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.secret = secret
        if "code" in self.fields:
            self.fields["code"].label = _("Code from your old authenticator")
            self.fields["code"].help_text = _("If you have lost it, use a recovery code.")
        elif has_just_signed_in:
            del self.fields["password"]

    def clean_first_code(self) -> None:
        if not validate_totp_code(self.secret, self.cleaned_data["first_code"]):
            raise forms.ValidationError(
                _("That code is wrong. Enter the one now shown. If it fails again, check your phone's clock.")
            )


class ResetForm(Form):
    email = AddressField(label=_("Your email address"))


class GroupingForm(Form):
    grouping = forms.ChoiceField(
        label=_("How should large numbers be grouped?"),
        choices=[("thousands", _("In thousands: 1,234,567")), ("lakhs", _("In lakhs and crores: 12,34,567"))],
        widget=forms.RadioSelect,
    )


class NameForm(Form):
    name = LineField(
        label=_("Your full name"), help_text=_("As reports should print it."), autocomplete="name"
    )
