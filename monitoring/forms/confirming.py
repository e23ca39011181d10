"""A form that saves what looks mistyped only once the person has confirmed it."""

from collections.abc import Iterable

from django import forms

from common.canonical import fingerprint
from common.forms import Form
from phrases import _


class ConfirmingForm(Form):
    confirmed = forms.BooleanField(
        label=_("I have checked this, and it is right"), required=False, widget=forms.HiddenInput
    )

    def confirms(self, slips: Iterable[str]) -> bool:
        """Call it once the form is valid. A tick holds only for the very questions that the page showed."""
        if not (asked := list(slips)):
            return True
        token = fingerprint(asked)
        is_confirmed = self.cleaned_data["confirmed"] and self.data.get("queried", token) == token
        self.fields["confirmed"].widget = forms.CheckboxInput()
        self.fields["queried"] = forms.CharField(widget=forms.HiddenInput, required=False)
        self.order_fields(["queried", "confirmed"])
        self.renew(queried=token, confirmed="on" if is_confirmed else "")
        for question in () if is_confirmed else asked:
            self.add_error("confirmed", question)
        return bool(is_confirmed)
