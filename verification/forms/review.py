from collections.abc import Sequence
from typing import Any

from django import forms

from calc.questions.model import QuestionKind
from common.forms import DayField, Form, LongTextField, NumberField, SeenForm
from phrases import _
from snapshots.schema import Row
from snapshots.values import is_intensive
from verification.models import Verdict


class ApprovalForm(Form):
    method = forms.ChoiceField(
        label=_("How you checked it"),
        choices=[("", _("Choose one")), *Verdict.Method.choices],
        required=False,
    )
    text = LongTextField(
        label=_("Your remark"),
        required=False,
        rows=2,
        help_text=_("The entity and the registry can read it, and the report prints it."),
    )


class VerdictForm(ApprovalForm, SeenForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["text"].widget.attrs["data-key"] = "r"
        self.fields["method"].widget.attrs["data-key"] = "h"


class TickForm(Form):
    remark = LongTextField(
        label=_("Your remark"),
        required=False,
        rows=2,
        help_text=_(
            "It stays in your agency, unless it explains a difference from the meter. The report prints that."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["remark"].widget.attrs["data-key"] = "r"


class ReplyForm(Form):
    text = LongTextField(
        label=_("Your reply"), help_text=_("The verifier sees it at once, and the report prints it.")
    )


class NoteForm(Form):
    note = LongTextField(label=_("Add a note"), rows=2, help_text=_("Only your agency ever sees it."))


class TrialForm(Form):
    def __init__(self, *args: Any, row: Row, choices: Sequence[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if choices:
            self.fields["value"] = forms.ChoiceField(
                label=_("Another answer"), choices=[("", _("Choose one")), *choices]
            )
        elif row["kind"] == QuestionKind.DATE:
            self.fields["value"] = DayField(label=_("Another date"))
        elif row["kind"] == QuestionKind.METERED:
            about = _("Every reading is scaled alike.")
            label = _("Another mean") if is_intensive(row) else _("Another total")
            self.fields["value"] = NumberField(label=label, unit=row["unit"], help_text=about)
        else:
            self.fields["value"] = NumberField(label=_("Another value"), unit=row["unit"])
