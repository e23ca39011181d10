"""Starting a draft, publishing it, and deciding on a version."""

from typing import Any

from django import forms

from common.forms import Form, LongTextField, SeenForm
from methodologies import deciding
from methodologies.models import Decision, Methodology, Standing
from methodologies.selectors import published
from methodologies.shipped import Listed, catalogue
from phrases import _

TEXT_HELP = _("Everyone who is signed in can download a published version's text.")
REASONS: dict[str, str] = {
    Decision.Kind.CONFIRMED: _("How did you check it?"),
    Decision.Kind.UNCONFIRMED: _("Why are you taking the confirmation back?"),
    Decision.Kind.WITHDRAWN: _("Why are you withdrawing it?"),
}


class StartForm(Form):
    source = forms.ChoiceField(label=_("Start from"), required=False)
    file = forms.FileField(
        label=_("Or import a file"),
        help_text=_("One that was exported here or on another instance. It brings no confirmation with it."),
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        versions, listed = published(), catalogue()
        self.sources: dict[str, Methodology | Listed] = {str(each.id): each for each in versions}
        self.sources |= {each.code: each for each in listed}
        self.fields["source"].choices = [  # type: ignore[attr-defined]
            ("", _("Nothing")),
            (_("A copy of a version"), [(str(each.id), f"{each.name}: {each.title}") for each in versions]),
            (_("A code and title alone"), [(each.code, f"{each.code}: {each.title}") for each in listed]),
        ]

    def clean(self) -> None:
        if self.cleaned_data.get("source") and self.cleaned_data.get("file"):
            self.add_error("source", _("To import the file, start from “Nothing” and choose the file again."))


class TextForm(SeenForm):
    file = forms.FileField(label=_("Official text"), help_text=TEXT_HELP)


class DecisionForm(SeenForm):
    def __init__(self, data: Any, files: Any, kind: str, standing: Standing) -> None:
        super().__init__(data, files, initial={"seen": str(standing.decisions)})
        if deciding.takes_a_text(kind, standing):
            self.fields["file"] = forms.FileField(label=_("Official text"), help_text=TEXT_HELP)
        if kind in REASONS:
            help_text = _("Everyone who is signed in can read this.")
            self.fields["reason"] = LongTextField(label=REASONS[kind], help_text=help_text)
        if kind == Decision.Kind.CONFIRMED:
            self.fields["declared"] = forms.BooleanField(
                label=_("I compared every parameter, equation and condition with that text"),
                error_messages={"required": _("Tick the box once you have compared them.")},
            )
