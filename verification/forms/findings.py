from collections.abc import Mapping, Sequence
from typing import Any

from django import forms

from common.forms import FilesField, Form, LongTextField, SeenForm
from evidence.models import Evidence
from phrases import _
from verification.models import Finding, Round
from verification.review.sections import SECTIONS

KINDS = [
    (Finding.Kind.CAR, _("CAR: something is wrong or unproven, and must be corrected")),
    (Finding.Kind.CL, _("CL: you cannot tell whether a requirement is met")),
    (Finding.Kind.FAR, _("FAR: something needs attention by the next period")),
]


class FindingForm(SeenForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=KINDS, widget=forms.RadioSelect)
    title = forms.CharField(label=_("In a few words"), max_length=200)
    description = LongTextField(label=_("What you found, and what you ask"), rows=5)
    key = forms.ChoiceField(label=_("Parameter concerned"), required=False)
    requirement = forms.CharField(
        label=_("Requirement"), help_text=_("The clause, if any."), max_length=200, required=False
    )
    section = forms.ChoiceField(
        label=_("Section of the report"),
        choices=[(number, f"{number} {title}") for number, title in SECTIONS.items()],
    )

    def __init__(self, *args: Any, parameters: Sequence[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["key"].choices = [("", _("None in particular")), *parameters]  # type: ignore[attr-defined]


class DismissalForm(Form):
    reason = LongTextField(
        label=_("Why do they need no finding?"), help_text=_("The report prints it."), rows=2, required=False
    )


class FarForm(Form):
    title = forms.CharField(label=_("In a few words"), max_length=200)
    description = LongTextField(label=_("What was asked"), help_text=_("As the report words it."), rows=5)
    source = forms.CharField(
        label=_("Where it was raised"), help_text=_("Such as “Validation report, FAR 2”."), max_length=200
    )


class AnswerForm(SeenForm):
    text = LongTextField(
        label=_("Your reply"), help_text=_("It cannot be changed later. The report prints it."), rows=4
    )
    documents = FilesField(
        label=_("Documents"), help_text=_("Optional. The verifier sees them at once."), required=False
    )

    def __init__(self, *args: Any, held: Mapping[str, Evidence], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", _("None")), *((key, document.name) for key, document in held.items())]
        self.fields["reuse"] = forms.ChoiceField(
            label=_("Or one already uploaded"), choices=choices, required=False
        )


class AssessmentForm(SeenForm):
    text = LongTextField(
        label=_("Your assessment"), help_text=_("It cannot be changed later. The report prints it.")
    )

    def __init__(self, *args: Any, outcomes: Sequence[Round.Outcome], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["outcome"] = forms.ChoiceField(label=_("Outcome"), widget=forms.RadioSelect)
        self.offer(outcomes)

    def offer(self, outcomes: Sequence[Round.Outcome]) -> None:
        choices = [(outcome.value, outcome.label) for outcome in outcomes]
        self.fields["outcome"].choices = choices  # type: ignore[attr-defined]
