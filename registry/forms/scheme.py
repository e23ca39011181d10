"""The scheme settings, as they are asked for and as they are shown."""

import calendar
from decimal import Decimal
from typing import Any

from django import forms

from calc.rulebooks import RULEBOOKS
from common import formats
from common.forms import DayField, Form, LongTextField, NumberField
from phrases import _, ngettext
from reference.models import SchemeSettings
from registry.scheme import SETTINGS
from verification.models import POSITIVE, Opinion

PARTIES = {"entity": _("an entity"), "acva": _("a verifier"), "registry": _("the registry")}
BANDS = {
    "large": _("the largest projects"),
    "middle": _("middle-sized projects"),
    "small": _("smaller projects"),
}


class BoundedNumberField(NumberField):
    def __init__(
        self, label: str, unit: str, least: str, most: str, *, whole: bool = True, **kwargs: Any
    ) -> None:
        super().__init__(label=label, unit=unit, **kwargs)
        self.least, self.most, self.whole = Decimal(least), Decimal(most), whole

    def clean(self, value: Any) -> Any:
        number = super().clean(value)
        assert number is not None
        if not self.least <= number <= self.most or number != round(number, 0 if self.whole else 3):
            kind = _("a whole number") if self.whole else _("a number, to at most three places,")
            raise forms.ValidationError(
                _("Enter {kind} from {least} to {most}.").format(
                    kind=kind, least=formats.number(self.least), most=formats.number(self.most)
                )
            )
        return int(number) if self.whole else formats.plain(number)


class SchemeForm(Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)
    issuing_rulebooks = forms.MultipleChoiceField(
        label=_("Calculation rules that can lead to issuance"),
        choices=[(book.id, book.name) for book in RULEBOOKS.values()],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    issuing_opinions = forms.MultipleChoiceField(
        label=_("Opinions that can lead to issuance"),
        choices=[(opinion.value, opinion.label) for opinion in POSITIVE],
        widget=forms.CheckboxSelectMultiple,
    )
    vintage_start_month = forms.TypedChoiceField(
        label=_("A vintage year starts in"),
        help_text=_("A change applies only to periods that are opened after it."),
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
    )
    earliest_project_start = DayField(label=_("Earliest start of a project"))
    validation_within_years = BoundedNumberField(
        _("A project is validated within"), "years", "1", "60", help_text=_("Counted from its start.")
    )
    earliest_crediting_start = DayField(label=_("Earliest start of a crediting period"))
    longest_crediting_years = BoundedNumberField(_("Longest fixed crediting period"), "years", "1", "60")
    renewable_crediting_years = BoundedNumberField(
        _("Longest renewable crediting period"), "years", "1", "60"
    )
    most_renewals = BoundedNumberField(
        _("It can be renewed at most"), "times", "0", "10", help_text=_("With 0, no period is renewable.")
    )
    renewal_opens_months = BoundedNumberField(
        _("Earliest revalidation and renewal"),
        "months",
        "1",
        "720",
        help_text=_("Before the crediting period ends. An early renewal fixes its factors on old data."),
    )
    issuance_within_years = BoundedNumberField(
        _("Issuance is requested within"),
        "years",
        "1",
        "60",
        help_text=_("Counted from the crediting period's end, to the day that the report is signed."),
    )
    methane_gwp = BoundedNumberField(
        _("Warming potential of methane"), "tCO₂e/tCH₄", "1", "1000", whole=False
    )
    nitrous_oxide_gwp = BoundedNumberField(
        _("Warming potential of nitrous oxide"), "tCO₂e/tN₂O", "1", "1000", whole=False
    )
    laboratories_need_nabl = forms.BooleanField(
        label=_("Laboratories must be accredited by NABL"), required=False
    )
    validator_may_verify = forms.BooleanField(
        label=_("A project's validator may also verify it"), required=False
    )
    check_meter_per_cent = BoundedNumberField(
        _("Difference between main and check meters that calls for a test"), "%", "0.001", "10", whole=False
    )
    site_visit_years = BoundedNumberField(_("A site visit is due again after"), "years", "1", "60")
    site_visit_tonnes = BoundedNumberField(_("Or after"), "tCO₂e", "1", "1000000000")

    def __init__(self, data: Any, scheme: SchemeSettings) -> None:
        super().__init__(
            data, initial={name: getattr(scheme, name) for name in SETTINGS} | {"seen": scheme.version}
        )
        for (band, name), held in zip(BANDS.items(), scheme.materiality, strict=True):
            if band != "small":
                label, tonnes = (
                    _("{name} start at").format(name=name.capitalize()),
                    int(held["from_tco2_per_year"]),
                )
                self.fields[f"{band}_from"] = BoundedNumberField(
                    label, _("tCO₂e a year"), "1", "1000000000", initial=tonnes
                )
            self.fields[f"{band}_per_cent"] = BoundedNumberField(
                _("Materiality for {name}").format(name=name),
                "%",
                "0.001",
                "25",
                whole=False,
                initial=held["per_cent"],
            )
        for kind, name in PARTIES.items():
            label = _("A step with {name} is overdue after").format(name=name)
            self.fields[f"days_{kind}"] = BoundedNumberField(
                label, "days", "1", "3650", initial=scheme.days_allowed[kind]
            )
        self.fields["reason"] = LongTextField(
            label=_("Reason for the change"),
            help_text=_("Name its source. Every organisation can read this."),
        )

    def clean(self) -> None:
        if self.cleaned_data.get("middle_from", 0) >= self.cleaned_data.get("large_from", float("inf")):
            self.add_error("middle_from", _("Enter less than the largest projects start at."))

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {name: given[name] for name in (*SETTINGS, "seen", "reason") if name in given} | {
            "materiality": [
                {
                    "from_tco2_per_year": str(given.get(f"{band}_from", 0)),
                    "per_cent": given[f"{band}_per_cent"],
                }
                for band in BANDS
            ],
            "days_allowed": {kind: given[f"days_{kind}"] for kind in PARTIES},
        }


def in_words(scheme: SchemeSettings) -> dict[str, str]:
    month = scheme.vintage_start_month
    return {
        _("Calculation rules that can lead to issuance"): ", ".join(
            RULEBOOKS[b].name for b in scheme.issuing_rulebooks
        )
        or _("None"),
        _("Opinions that can lead to issuance"): ", ".join(
            Opinion(each).label for each in scheme.issuing_opinions
        ),
        "A vintage year runs": _("{month_name} to {other_month_name}").format(
            month_name=calendar.month_name[month], other_month_name=calendar.month_name[month - 1 or 12]
        ),
        _("Earliest start of a project"): formats.day(scheme.earliest_project_start),
        _("A project is validated within"): _("{years} of its start").format(
            years=formats.count(scheme.validation_within_years, "year")
        ),
        _("Earliest start of a crediting period"): formats.day(scheme.earliest_crediting_start),
        _("Longest fixed crediting period"): formats.count(scheme.longest_crediting_years, "year"),
        _("Longest renewable crediting period"): _("{years}, with at most {renewals}").format(
            years=formats.count(scheme.renewable_crediting_years, "year"),
            renewals=formats.count(scheme.most_renewals, "renewal"),
        )
        if scheme.most_renewals
        else _("No period is renewable"),
        _("Earliest revalidation and renewal"): _("{months} before the crediting period ends").format(
            months=formats.count(scheme.renewal_opens_months, "month")
        ),
        _("Issuance is requested within"): _("{years} of the crediting period's end").format(
            years=formats.count(scheme.issuance_within_years, "year")
        ),
        _("Warming potential of methane"): f"{scheme.methane_gwp} tCO₂e/tCH₄",
        _("Warming potential of nitrous oxide"): f"{scheme.nitrous_oxide_gwp} tCO₂e/tN₂O",
        _("Laboratories must be accredited by NABL"): _("Yes") if scheme.laboratories_need_nabl else _("No"),
        "A project's validator may also verify it": _("Yes") if scheme.validator_may_verify else _("No"),
        _(
            "Difference between main and check meters that calls for a test"
        ): f"{scheme.check_meter_per_cent}%",
        "A site visit is due": ngettext(
            "At the first verification, then after {number} year or {site_visit_tonnes} tCO₂e",
            "At the first verification, then after {number} years or {site_visit_tonnes} tCO₂e",
            scheme.site_visit_years,
        ).format(
            number=formats.number(scheme.site_visit_years),
            site_visit_tonnes=formats.number(scheme.site_visit_tonnes),
        ),
        _("Materiality, by reductions a year"): "; ".join(
            _("{per_cent}% from {from_tco2_per_year} tCO₂e").format(
                per_cent=band["per_cent"], from_tco2_per_year=formats.number(band["from_tco2_per_year"])
            )
            for band in scheme.materiality
        ),
        "A step is overdue after": "; ".join(
            ngettext(
                "{number} day with {name}", "{number} days with {name}", scheme.days_allowed[kind]
            ).format(number=formats.number(scheme.days_allowed[kind]), name=name)
            for kind, name in PARTIES.items()
        ),
    }
