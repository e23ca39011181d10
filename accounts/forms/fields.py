from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password

from accounts.mail import one_line
from common.forms import Form
from phrases import _


class LineField(forms.CharField):
    """A name, which goes into certificates and mail subjects, and so is one line of visible text."""

    def __init__(self, *, max_length: int = 200, autocomplete: str = "off", **kwargs: Any) -> None:
        super().__init__(
            max_length=max_length, widget=forms.TextInput({"autocomplete": autocomplete}), **kwargs
        )

    def to_python(self, value: Any) -> str:
        return one_line(super().to_python(value) or "")


class AddressField(forms.EmailField):
    default_error_messages = {"invalid": _("Enter an address such as name@company.example.")}

    def __init__(self, *, autocomplete: str = "username", **kwargs: Any) -> None:
        super().__init__(max_length=254, widget=forms.EmailInput({"autocomplete": autocomplete}), **kwargs)

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").lower()


class CodeField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        attributes = {"inputmode": "numeric", "class": "short", "autocomplete": "one-time-code"}
        super().__init__(max_length=40, widget=forms.TextInput(attributes), **kwargs)


class NewPasswordForm(Form):
    new_password = forms.CharField(
        label=_("Choose a password"),
        help_text=_("At least 10 characters. A few unrelated words make a good one."),
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        validators=[validate_password],
    )
    again = forms.CharField(
        label=_("Type it again"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean_again(self) -> None:
        if self.cleaned_data["again"] != self.data.get("new_password"):
            raise forms.ValidationError(_("The two passwords differ. Type both again."))
