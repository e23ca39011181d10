"""The forms that start a project: its methodology first, and its name last."""

from collections.abc import Iterator, Sequence
from typing import Any
from uuid import UUID

from django import forms

from calc.rulebooks import RULEBOOKS
from common.forms import Form, SeenForm
from methodologies.models import Methodology
from phrases import _
from projects.forms.particulars import AboutFields
from projects.rules import UNCONFIRMED
from reference.selectors import scheme_settings

ANOTHER = "another"


class MethodologyChoiceForm(Form):
    def __init__(self, *args: Any, offered: Sequence[Methodology], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offered = offered
        self.fields["methodology"] = forms.ChoiceField(
            label=_("Choose the nearest description"),
            widget=forms.RadioSelect,
            choices=[*((str(m.id), m.definition.summary) for m in offered), (ANOTHER, _("Something else"))],
        )

    def options(self) -> Iterator[tuple[Any, Methodology | None]]:
        return zip(self["methodology"], [*self.offered, None], strict=True)


class MethodologyChangeForm(SeenForm):
    def __init__(self, *args: Any, offered: Sequence[Methodology], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        marks = {True: "", False: UNCONFIRMED}
        self.fields["methodology"] = forms.TypedChoiceField(
            label=_("Which does the design document follow?"),
            widget=forms.RadioSelect,
            coerce=UUID,
            choices=[(str(m.id), f"{m.name}{marks[m.is_confirmed]}: {m.title}") for m in offered],
        )


class NewProjectForm(AboutFields):
    """A published methodology settles the tool too. Otherwise the entity names both."""

    def __init__(self, *args: Any, methodology: Methodology | None = None, **kwargs: Any) -> None:
        super().__init__(*args, methodology=methodology, **kwargs)
        if methodology:
            return
        issuing = scheme_settings().issuing_rulebooks
        self.fields["rulebook"] = forms.ChoiceField(
            label=_("Rules for the calculation"),
            help_text=_("This cannot be changed later."),
            widget=forms.RadioSelect,
            choices=[
                (
                    book.id,
                    f"{book.name}: {book.title}.{'' if book.id in issuing else ' Earns no credits here.'}",
                )
                for book in RULEBOOKS.values()
            ],
            initial=next(iter(issuing), None),
        )
