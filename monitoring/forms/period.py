from typing import Any

from django import forms

from common.forms import DayField, Form, LongTextField, SeenForm
from phrases import _


class NewPeriodForm(Form):
    start = DayField(label=_("First day"))
    end = DayField(label=_("Last day"), help_text=_("Both days count."))


class DatesForm(NewPeriodForm, SeenForm):
    pass


class TransitionForm(Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, asks_reason: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if asks_reason:
            self.fields["reason"] = LongTextField(label=asks_reason, rows=4)


class AmendmentAssessmentForm(SeenForm):
    reason = LongTextField(
        label=_("Why do the submitted figures still hold?"),
        help_text=_(
            "Say what you examined, or that your report will certify nothing. The entity and the registry "
            "read this, and it cannot be changed. A larger deficit on today's records is still carried to "
            "the next period."
        ),
        rows=4,
    )
