from django import forms

from common.forms import DayField, Form, LongTextField, SeenForm
from verification.models import Opinion

OPINIONS = [
    (Opinion.UNMODIFIED, "Unmodified: the criteria are met, with no material misstatement"),
    (Opinion.MODIFIED, "Modified: acceptable, but for a confined shortcoming that you state"),
    (
        Opinion.ADVERSE,
        "Adverse: a material misstatement remains, or the criteria are not met. It certifies nothing",
    ),
    (Opinion.DISCLAIMER, "Disclaimer: too little evidence for any opinion. It certifies nothing"),
]


class PlanForm(SeenForm):
    plan = LongTextField(
        label="The plan", help_text="Scope, approach and schedule. The report prints it.", rows=8
    )


class OpinionForm(SeenForm):
    opinion = forms.ChoiceField(label="Your opinion", choices=OPINIONS, widget=forms.RadioSelect)
    basis = LongTextField(
        label="Its basis", help_text="Needed for any but an unmodified opinion.", required=False
    )


class EntryForm(Form):
    noun = ""
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def entry(self) -> dict[str, str]:
        return {name: str(value) for name, value in self.cleaned_data.items() if name != "seen"}


class RiskForm(EntryForm):
    noun = "a risk"
    risk = forms.CharField(label="What could be misstated?", max_length=300)
    level = forms.ChoiceField(
        label="Level",
        choices=[(level, level) for level in ("Low", "Medium", "High")],
        widget=forms.RadioSelect,
    )
    reason = LongTextField(label="Why that level?", rows=2)
    response = LongTextField(label="What you will do about it", rows=2)


class VisitForm(EntryForm):
    noun = "a site visit"
    first_day = DayField(label="First day")
    last_day = DayField(label="Last day")
    place = forms.CharField(label="Places visited", max_length=300)
    attendees = LongTextField(label="Who attended", help_text="From your team, and from the entity.", rows=2)
    activities = LongTextField(label="What you did and saw")


class InterviewForm(EntryForm):
    noun = "an interview"
    day = DayField(label="Date")
    person = forms.CharField(label="Who was interviewed", help_text="Name and position.", max_length=300)
    affiliation = forms.CharField(label="Their organisation", max_length=300)
    subject = LongTextField(label="About what", rows=2)
    interviewer = forms.CharField(label="By whom", max_length=300)


ENTRY_FORMS: dict[str, type[EntryForm]] = {
    "risks": RiskForm,
    "visits": VisitForm,
    "interviews": InterviewForm,
}
