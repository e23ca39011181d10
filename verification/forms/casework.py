from django import forms

from common.forms import DayField, Form, LongTextField, SeenForm
from phrases import _
from verification.models import Opinion

OPINIONS = [
    (Opinion.UNMODIFIED, _("Unmodified: the criteria are met, with no material misstatement")),
    (Opinion.MODIFIED, _("Modified: acceptable, but for a confined shortcoming that you state")),
    (
        Opinion.ADVERSE,
        _("Adverse: a material misstatement remains, or the criteria are not met. It certifies nothing"),
    ),
    (Opinion.DISCLAIMER, _("Disclaimer: too little evidence for any opinion. It certifies nothing")),
]


class PlanForm(SeenForm):
    plan = LongTextField(
        label=_("The plan"), help_text=_("Scope, approach and schedule. The report prints it."), rows=8
    )


class OpinionForm(SeenForm):
    opinion = forms.ChoiceField(label=_("Your opinion"), choices=OPINIONS, widget=forms.RadioSelect)
    basis = LongTextField(
        label=_("Its basis"), help_text=_("Needed for any but an unmodified opinion."), required=False
    )


class EntryForm(Form):
    noun = ""
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def entry(self) -> dict[str, str]:
        return {name: str(value) for name, value in self.cleaned_data.items() if name != "seen"}


class RiskForm(EntryForm):
    noun = _("a risk")
    risk = forms.CharField(label=_("What could be misstated?"), max_length=300)
    level = forms.ChoiceField(
        label=_("Level"),
        choices=[(level, level) for level in (_("Low"), _("Medium"), _("High"))],
        widget=forms.RadioSelect,
    )
    reason = LongTextField(label=_("Why that level?"), rows=2)
    response = LongTextField(label=_("What you will do about it"), rows=2)


class VisitForm(EntryForm):
    noun = _("a site visit")
    first_day = DayField(label=_("First day"))
    last_day = DayField(label=_("Last day"))
    place = forms.CharField(label=_("Places visited"), max_length=300)
    attendees = LongTextField(
        label=_("Who attended"), help_text=_("From your team, and from the entity."), rows=2
    )
    activities = LongTextField(label=_("What you did and saw"))


class InterviewForm(EntryForm):
    noun = _("an interview")
    day = DayField(label=_("Date"))
    person = forms.CharField(
        label=_("Who was interviewed"), help_text=_("Name and position."), max_length=300
    )
    affiliation = forms.CharField(label=_("Their organisation"), max_length=300)
    subject = LongTextField(label=_("About what"), rows=2)
    interviewer = forms.CharField(label=_("By whom"), max_length=300)


ENTRY_FORMS: dict[str, type[EntryForm]] = {
    "risks": RiskForm,
    "visits": VisitForm,
    "interviews": InterviewForm,
}
