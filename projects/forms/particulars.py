from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms

from accounts.models import Coverage, Membership, Organisation, Role
from accounts.services import accredited_acvas, members
from common import formats
from common.forms import DayField, Form, LongTextField, NumberField, SeenForm
from methodologies.models import Methodology
from phrases import _
from projects import activities
from projects.activities import ACTIVITIES
from projects.engagements import IMPARTIALITY
from projects.states import STATES
from reference.selectors import scheme_settings


class AboutFields(Form):
    title = forms.CharField(
        label=_("Project title"), max_length=200, help_text=_("As in the design document.")
    )
    description = LongTextField(label=_("What the project does"), required=False, help_text=_("Optional."))
    state = forms.ChoiceField(
        label=_("State or union territory"),
        choices=[("", _("Choose one")), *((state, state) for state in STATES)],
    )
    activity = forms.ChoiceField(
        label=_("Kind of project"),
        choices=[("", _("Choose one")), *activities.CHOICES],
        help_text=_("It sets the sector for which your verifier must be accredited."),
    )
    parent_methodology = forms.CharField(
        label=_("Parent methodology"),
        max_length=200,
        help_text=_(
            "The name and version of the methodology that your design document follows. It refers to the "
            "rules below, or is itself one of them."
        ),
    )

    def __init__(self, *args: Any, methodology: Methodology | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if methodology:
            del self.fields["parent_methodology"]
            kinds = [
                (key, kind.name) for key, kind in ACTIVITIES.items() if kind.sector == methodology.sector
            ]
            self.fields["activity"] = forms.ChoiceField(
                label=_("Kind of project"), choices=[("", _("Choose one")), *kinds]
            )


class AboutForm(AboutFields, SeenForm):
    pass


class DesignForm(SeenForm):
    document = forms.FileField(label=_("Project design document (PDD)"), required=False)
    # An upload outlives a mistake elsewhere on the form.
    kept = forms.UUIDField(widget=forms.HiddenInput, required=False)
    version = forms.CharField(
        label=_("Version of the document"), max_length=40, widget=forms.TextInput({"class": "short"})
    )
    validator = forms.CharField(
        label=_("Validator"), max_length=200, help_text=_("The agency that validated it.")
    )
    validated_on = DayField(label=_("Date of the validation report"))


class CreditingForm(SeenForm):
    is_renewable = forms.TypedChoiceField(
        label=_("Can it be renewed?"),
        help_text=_("As the design document states it. This cannot change once the project is registered."),
        widget=forms.RadioSelect,
        coerce=lambda answer: answer == "True",
        empty_value=False,  # type: ignore[arg-type]
        required=False,
    )
    start = DayField(label=_("First day"))
    end = DayField(
        label=_("Last day"), help_text=_("Both days count. Ten years from 1 April 2025 end on 31 March 2035.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        scheme = scheme_settings()
        fixed = _("No. It is fixed, and lasts up to {years}.")
        renewable = _("Yes. It lasts up to {years}, and can have up to {renewals} of that length.")
        self.fields["is_renewable"].choices = [  # type: ignore[attr-defined]
            (False, fixed.format(years=formats.count(scheme.longest_crediting_years, "year"))),
            (
                True,
                renewable.format(
                    years=formats.count(scheme.renewable_crediting_years, "year"),
                    renewals=formats.count(scheme.most_renewals, "renewal"),
                ),
            ),
        ][: 2 if scheme.most_renewals else 1]


class EstimatesForm(SeenForm):
    def __init__(self, *args: Any, years: Sequence[tuple[date, date]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.years = [f"year_{number}" for number in range(1, len(years) + 1)]
        for number, (first, last) in enumerate(years, 1):
            self.fields[f"year_{number}"] = NumberField(
                label=_("Year {number}: {days}").format(number=number, days=formats.days(first, last)),
                unit="tCO₂e",
                required=number == 1,
            )

    def tonnes(self) -> list[Decimal]:
        tonnes: list[Decimal] = []
        for year in self.years:
            given = self.cleaned_data[year]
            tonnes.append(tonnes[-1] if given is None else given)
        return tonnes


class DeclarationForm(SeenForm):
    declared = forms.BooleanField(error_messages={"required": _("Tick the declaration to submit.")})

    def __init__(self, *args: Any, declaration: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["declared"].label = declaration


class AppointForm(Form):
    acva: "forms.ModelChoiceField[Organisation]" = forms.ModelChoiceField(
        label=_("Accredited verification agency"), queryset=None, widget=forms.RadioSelect
    )

    def __init__(self, *args: Any, needed: Coverage | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["acva"].queryset = accredited_acvas(needed)  # type: ignore[attr-defined]
        if needed:
            self.fields["acva"].help_text = _(
                "Those accredited today for this kind of project, in sector {sector}, {name}."
            ).format(sector=needed.sector.value, name=needed.sector.label.lower())


def people(among: Sequence[Membership]) -> dict[str, Any]:
    """Arguments for a choice field whose answer is a membership."""
    by_id = {str(member.id): member for member in among}
    return {"choices": [(key, str(member)) for key, member in by_id.items()], "coerce": by_id.__getitem__}


class TeamForm(SeenForm):
    def __init__(self, *args: Any, acva: Organisation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        leads, verifiers = members(acva, Role.LEAD_VERIFIER), members(acva, Role.VERIFIER, Role.LEAD_VERIFIER)
        self.fields["lead"] = forms.TypedChoiceField(
            label=_("Lead verifier"),
            help_text=_("Signs the report."),
            widget=forms.RadioSelect,
            **people(leads),
        )
        self.fields["verifiers"] = forms.TypedMultipleChoiceField(
            label=_("Other verifiers on the team"),
            help_text=_("Optional. Nobody on the team can be the technical reviewer."),
            required=False,
            widget=forms.CheckboxSelectMultiple,
            **people([member for member in verifiers if [member] != leads]),
        )


class ImpartialityForm(Form):
    threats = LongTextField(
        label=_("Anything that could seem to compromise you, and its safeguard"),
        help_text=_("Optional, such as long familiarity with the site. The report prints it."),
        required=False,
    )
    declared = forms.BooleanField(label=IMPARTIALITY, error_messages={"required": _("Tick the declaration.")})


class EndingForm(Form):
    reason = LongTextField(label=_("Why?"), help_text=_("The other side can read it."))


class MoveItemForm(Form):
    def __init__(self, *args: Any, places: Mapping[str, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["parent"] = forms.ChoiceField(
            label=_("Where does it belong?"), choices=list(places.items()), widget=forms.RadioSelect
        )
