from collections.abc import Mapping
from typing import Any

from django import forms

from accounts.organisations.hosting import outside_registry
from common.forms import DayField, Form, LongTextField, NumberField, SeenForm
from phrases import _
from projects import activities
from registry.outside_decisions import OutsideDecision


class DecisionForm(Form):
    """On a hosted instance it also asks for the official registry's own decision."""

    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.outside_registry = outside_registry()
        if self.outside_registry:
            self.fields["outside_reference"] = forms.CharField(
                label=_("Reference at {outside_registry}").format(outside_registry=self.outside_registry),
                max_length=200,
            )
            self.fields["decided_on"] = DayField(label=_("Date of its decision"))
            self.fields["outside_document"] = forms.FileField(
                label=_("Evidence of the decision"), help_text=_("Its letter, or a print of its page.")
            )

    def decision(self) -> OutsideDecision | None:
        if not self.outside_registry:
            return None
        return OutsideDecision(
            *(self.cleaned_data[n] for n in ("outside_reference", "decided_on", "outside_document"))
        )


class IssuanceForm(DecisionForm):
    def __init__(self, *args: Any, to_issue: Mapping[str, int], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.vintages = list(to_issue) if self.outside_registry else []
        for vintage in self.vintages:
            self.fields[f"credits-{vintage}"] = NumberField(
                label=_("Issued there for vintage {vintage}").format(vintage=vintage),
                help_text=_("Change it if fewer were issued than the report certifies."),
                unit="credits",
                initial=to_issue[vintage],
            )

    def clean(self) -> None:
        for vintage in self.vintages:
            if (credits := self.cleaned_data.get(f"credits-{vintage}")) and credits % 1:
                self.add_error(f"credits-{vintage}", _("Enter a whole number."))

    def issued_outside(self) -> dict[str, int]:
        return {vintage: int(self.cleaned_data[f"credits-{vintage}"]) for vintage in self.vintages}


class ClassificationForm(SeenForm):
    activity = forms.ChoiceField(
        label=_("Kind of project"),
        choices=[("", _("Choose one")), *activities.CHOICES],
        help_text=_("It sets the sector for which the project's verifier must be accredited."),
    )

    def __init__(self, *args: Any, sector: str | None = None, **kwargs: Any) -> None:
        """`sector` is that of the project's published methodology."""
        super().__init__(*args, **kwargs)
        if sector:
            own = [(key, kind.name) for key, kind in activities.ACTIVITIES.items() if kind.sector == sector]
            self.fields["activity"].choices = [("", _("Choose one")), *own]  # type: ignore[attr-defined]
            self.fields["activity"].help_text = _("These are the kinds in its methodology's sector.")


class ClearingForm(SeenForm):
    reason = LongTextField(
        label=_("Why is nothing counted twice?"), help_text=_("Only the registry reads this."), rows=3
    )
