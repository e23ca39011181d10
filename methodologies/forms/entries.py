"""A parameter, an equation or a condition."""

from collections.abc import Mapping
from typing import Any

from django import forms

from calc.methodology.definition import Given
from common.forms import PageField
from methodologies.examining import Problem
from methodologies.files import filled
from methodologies.forms.base import PartForm, formula_field, line, one_of, paragraph, ungrouped
from methodologies.sections import CONSTANT, GIVEN, HELD_AGAINST, ROLES, SIDES
from phrases import _

SYMBOL_HELP = _("Letters, digits and _, such as EF_CH4. What follows _ is shown as a subscript.")
UNIT_HELP = _("Such as MWh, t, Nm3 or tCO2e/tCH4. Write 1 for no unit.")
CLAUSE_HELP = _("Where the text says so, such as para 12 or eq. 3.")
SOURCE_HELP = _("Only if that clause is in another text: its name, such as BM-T-003.")


def held_against_field() -> forms.ChoiceField:
    return one_of(
        {"": _("Nothing")} | HELD_AGAINST,
        _("Only for an amount of energy. A vintage in which this is not so raises a blocking check."),
    )


class EntryForm(PartForm):
    def offer_moving(self, number: int, count: int) -> None:
        self.fields["position"] = PageField(
            label=_("Move it to number"),
            help_text=_("It is number {number} of {count}. Leave this empty to keep it there.").format(
                number=number, count=count
            ),
        )


class ParameterForm(EntryForm):
    symbol = line(SYMBOL_HELP, is_short=True)
    label = line(_("What the entity is asked for, in plain words."))
    given = one_of(GIVEN, required=True)
    unit = line(UNIT_HELP, is_short=True)
    value = line(_("Only for a constant. No project can change it."), is_short=True)
    side = one_of(SIDES, _("Only if it is metered. Gaps and meter errors are settled on this side."))
    intensive = forms.BooleanField(
        required=False, label=_("Its readings do not add up, as with a fraction or a temperature")
    )
    min = line(_("Optional. Without it, the value cannot be below 0."), is_short=True)
    max = line(_("Optional."), is_short=True)
    choices = paragraph(
        _(
            "Only if the answer is a choice and not a number. Write one on each line, as “open = An open "
            "flare”. Formulas use the word before =, and the entity sees the rest."
        ),
        rows=3,
    )
    when = formula_field(
        _('Optional. A test such as use == "flare". Unless it holds, this is not asked for.'), 1
    )
    held_against = held_against_field()
    help = paragraph(_("What the entity should know in order to answer."))
    evidence = paragraph(_("The documents that the verifier expects."))
    clause = line(CLAUSE_HELP)
    source = line(SOURCE_HELP)

    def shown(self, held: Mapping[str, Any]) -> dict[str, Any]:
        labels = held.get("choice_labels", {})
        lines = (f"{each} = {labels[each]}" if each in labels else each for each in held.get("choices", ()))
        given = CONSTANT if "value" in held else held.get("given", Given.MONITORED.value)
        return {"held_against": "", **held, "given": given, "choices": "\n".join(lines)}

    def clean(self) -> None:
        typed = self.cleaned_data
        if typed.get("given") == CONSTANT and typed.get("value") == "":
            self.add_error("value", _("Enter the constant's value, or choose another way to get it."))
        if typed.get("unit") == "" and not typed.get("choices"):
            self.add_error("unit", _("Enter its unit, or 1 if it has none."))

    def part(self) -> dict[str, Any]:
        typed = super().part()
        unused = ["given", "when", "evidence"] if typed["given"] == CONSTANT else ["value"]
        unused += [] if typed["given"] == Given.METERED else ["side", "intensive"]
        numbers = ("min", "max") if "choices" in typed else ("min", "max", "value")
        typed |= {name: ungrouped(typed[name]) for name in numbers if name in typed}
        return filled({"unit": "1"} | typed | dict.fromkeys(unused) | self._choices())

    def _choices(self) -> dict[str, Any]:
        if self.is_untouched("choices"):
            return {name: self.held.get(name) for name in ("choices", "choice_labels")}
        lines = (each.partition("=") for each in self.cleaned_data["choices"].split("\n") if each.strip())
        pairs = [(word.strip(), label.strip()) for word, __, label in lines]
        return {"choices": [word for word, __ in pairs], "choice_labels": filled(dict(pairs))}

    def field_of(self, problem: Problem) -> str:
        return "choices" if problem.name == "choice_labels" else problem.name


class EquationForm(EntryForm):
    symbol = line(SYMBOL_HELP, is_short=True)
    label = line(_("What it works out, in plain words."))
    formula = formula_field(_("What follows the equals sign, such as (1 - OX) * F_CH4 * GWP."), 3)
    unit = line(UNIT_HELP, is_short=True)
    role = one_of(
        {"": _("A step that other formulas use")}
        | {role: _("{role} emissions").format(role=name) for role, name in ROLES.items()},
        _("Emissions are in tCO2e, and are added to those that the tools work out."),
    )
    held_against = held_against_field()
    help = paragraph(_("Optional. Anything that a reader should know."))
    clause = line(CLAUSE_HELP)
    source = line(SOURCE_HELP)

    def shown(self, held: Mapping[str, Any]) -> dict[str, Any]:
        return {"role": "", "held_against": "", **held}


class ConditionForm(EntryForm):
    id = line(_("Such as storage. It names the condition in checks and examples."), is_short=True)
    label = line(_("What must be true, as a sentence."))
    test = formula_field(
        _("Such as PD > PD_low. Leave it empty for a condition that the entity declares, with evidence.")
    )
    when = formula_field(
        _('Optional. A test such as works == "retrofit". Unless it holds, this does not apply.'), 1
    )
    help = paragraph(_("What the entity should know about it."))
    evidence = paragraph(_("The documents that the verifier expects."))
    clause = line(CLAUSE_HELP)
    source = line(SOURCE_HELP)
