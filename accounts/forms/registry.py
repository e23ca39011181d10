"""The registry's forms about organisations."""

from typing import Any

from django import forms

from accounts.forms.fields import LineField
from accounts.models import Scope
from common.forms import DayField, Form, LongTextField, SeenForm
from phrases import _


class RefusalForm(SeenForm):
    reason = LongTextField(
        label=_("Why?"), rows=4, help_text=_("The applicant reads it, and can apply again.")
    )


class SuspensionForm(Form):
    reason = LongTextField(label=_("Why?"), rows=4, help_text=_("The agency reads it. Its clients do not."))


class AccreditationForm(Form):
    granted_by = LineField(label=_("Accrediting body"), help_text=_("As the certificate names it."))
    number = LineField(label=_("Accreditation number"), help_text=_("Reports print it."), max_length=60)
    scopes = forms.MultipleChoiceField(
        label=_("Sectoral scopes"),
        help_text=_("The agency can verify only projects in these."),
        choices=[(scope.value, f"{scope.value}. {scope.label}") for scope in Scope],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one.")},
    )
    valid_from = DayField(label=_("First day"))
    valid_to = DayField(label=_("Last day"))

    def __init__(self, *args: Any, is_from_outside: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_from_outside:
            del self.fields["granted_by"]


class CorrectionForm(AccreditationForm, SeenForm):
    pass


class CadTrustNameForm(SeenForm):
    cad_trust_name = LineField(
        label=_("Name in CAD Trust"),
        help_text=_(
            "As its list of verification bodies spells it. Leave it empty if the agency is not listed."
        ),
        max_length=255,
        required=False,
    )
