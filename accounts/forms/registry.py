"""The registry's forms about organisations."""

from typing import Any

from django import forms

from accounts.forms.fields import LineField
from accounts.models import Sector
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
    sectors = forms.MultipleChoiceField(
        label=_("Sectors"),
        help_text=_("The agency can verify only projects in these."),
        choices=[(sector.value, f"{sector.value}. " + sector.label) for sector in Sector],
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
    lifts_limit = forms.BooleanField(
        label=_("The certificate grants the whole of each sector that is ticked"), required=False
    )
    field_order = ["granted_by", "number", "sectors", "lifts_limit"]

    def __init__(self, *args: Any, scopes: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if scopes:
            self.fields["lifts_limit"].help_text = _(
                "It was recorded by the CDM's sectoral scopes: {scopes}. Unless you tick this, it covers "
                "only their kinds of project."
            ).format(scopes=scopes)
        else:
            del self.fields["lifts_limit"]


class CadTrustNameForm(SeenForm):
    cad_trust_name = LineField(
        label=_("Name in CAD Trust"),
        help_text=_(
            "As its list of verification bodies spells it. Leave it empty if the agency is not listed."
        ),
        max_length=255,
        required=False,
    )
