from typing import Any

from django import forms

from common.forms import DayField, Form, LongTextField, SeenForm
from phrases import _


class NewPeriodForm(Form):
    start = DayField(label=_("First day"))
    end = DayField(label=_("Last day"), help_text=_("Both days count."))


class DatesForm(NewPeriodForm, SeenForm):
    pass


class MoveForm(Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, asks_reason: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if asks_reason:
            self.fields["reason"] = LongTextField(label=asks_reason, rows=4)
