from collections.abc import Mapping
from typing import Any

from django import forms

from accounts.models import Sector
from calc.rulebooks import RULEBOOKS
from methodologies.examining import Problem
from methodologies.files import filled
from methodologies.forms.base import PartForm, any_of, line, one_of, paragraph
from methodologies.sections import GRID_FACTORS, ROLES
from phrases import _

TOOLS = ("rulebook", "generation", "consumption", "capped_baseline", "combustion")


class ParticularsForm(PartForm):
    code = line(_("As its text gives it, such as BM EN01.003."))
    version = line(_("Such as 1.0. Each version of a code is published once."), is_short=True)
    title = line()
    sector = one_of(dict(Sector.choices), _("Only an agency accredited for it can verify a project."))
    summary = paragraph(
        _("An entity chooses by this. Answer “What does your project do?” in one plain sentence.")
    )
    basis = paragraph(_("The text and edition that you entered it from, and anything that you left out."))
    rulebook = one_of(
        {book.id: book.name for book in RULEBOOKS.values() if book.is_electricity_tool},
        _("Its rules also govern meters, calibration and gaps."),
        widget=forms.Select,
        required=True,
    )
    generation = forms.BooleanField(
        required=False, label=_("The tool adds net electricity generated to the baseline")
    )
    consumption = any_of(ROLES, _("The emissions that the tool works out from electricity consumed, if any."))
    capped_baseline = forms.BooleanField(
        required=False,
        label=_("The baseline's electricity comes from output, up to the mean output before the project"),
    )
    combustion = any_of(ROLES, _("The emissions that are worked out from fuel burnt, if any."))
    grid_factors = any_of(GRID_FACTORS)
    units = line(
        _("Words that count things, such as bags, with commas between. Leave out t, MWh and the like.")
    )

    def shown(self, held: Mapping[str, Any]) -> dict[str, Any]:
        return {**held, **held.get("tools", {}), "units": ", ".join(held.get("units", ()))}

    def part(self) -> dict[str, Any]:
        typed = super().part()
        tools = {name: typed.pop(name) for name in TOOLS if name in typed}
        words = [word.strip() for word in typed.get("units", "").split(",") if word.strip()]
        units = self.held.get("units") if self.is_untouched("units") else words
        # An empty list is kept, and refused. Left out, it would allow the combined margin unasked.
        return filled(typed | {"tools": tools, "units": units}) | {
            "grid_factors": typed.get("grid_factors", [])
        }

    def field_of(self, problem: Problem) -> str:
        return problem.member if problem.name == "tools" else problem.name
