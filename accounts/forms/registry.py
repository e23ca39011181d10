"""The registry's forms about organisations."""

from typing import Any

from django import forms

from accounts.forms.fields import LineField
from accounts.models import Scope
from common.forms import DayField, Form, LongTextField, SeenForm


class RefusalForm(SeenForm):
    reason = LongTextField(label="Why?", rows=4, help_text="The applicant reads it, and can apply again.")


class SuspensionForm(Form):
    reason = LongTextField(label="Why?", rows=4, help_text="The agency reads it. Its clients do not.")


class AccreditationForm(Form):
    granted_by = LineField(label="Accrediting body", help_text="As the certificate names it.")
    number = LineField(label="Accreditation number", help_text="Reports print it.", max_length=60)
    scopes = forms.MultipleChoiceField(
        label="Sectoral scopes",
        help_text="The agency can verify only projects in these.",
        choices=[(scope.value, f"{scope.value}. {scope.label}") for scope in Scope],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick at least one."},
    )
    valid_from = DayField(label="First day")
    valid_to = DayField(label="Last day")

    def __init__(self, *args: Any, is_from_outside: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_from_outside:
            del self.fields["granted_by"]


class CorrectionForm(AccreditationForm, SeenForm):
    pass


class CadTrustNameForm(SeenForm):
    cad_trust_name = LineField(
        label="Name in CAD Trust",
        help_text="As its list of verification bodies spells it. Leave it empty if the agency is not listed.",
        max_length=255,
        required=False,
    )
