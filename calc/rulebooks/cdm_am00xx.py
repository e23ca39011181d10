"""The draft CDM methodology AM00XX, for cogeneration from waste gas or waste heat."""

from calc.ledger import Ledger
from calc.metering_policy import MeteringPolicy
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.refusals import gather, refuse_any
from calc.questions.by_rulebook import am00xx
from calc.rulebooks.rulebook import Citations, Rulebook
from calc.rules.grid import Grid
from calc.rules.waste_energy.operation import PlantOperation
from calc.rules.waste_energy.recipients import account_for_recipients
from calc.rules.waste_energy.supplementary import account_for_supplementary_fuel
from calc.topics import Topic
from phrases import _

_CLAUSES = {
    Topic.APPLICABILITY: "applicability",
    Topic.RECIPIENT: "applicability",
    Topic.SCENARIO: "table 1",
    Topic.GRID_FACTOR: "monitoring item 5",
    Topic.DISPLACED_POWER: "eqs. 2, 3",
    Topic.DISPLACED_BOILER: "eqs. 4, 5",
    Topic.DISPLACED_COGENERATION: "eq. 6",
    Topic.SUPPLIED_ELECTRICITY: "monitoring item 4",
    Topic.SUPPLIED_HEAT: "monitoring items 8 to 14",
    Topic.PLANT_HEAT: "monitoring items 8 to 14",
    Topic.BOILER_EFFICIENCY: "monitoring item 16",
    Topic.BASELINE_LIFETIME: "footnotes 2, 3",
    Topic.RUNNING_HOURS: "monitoring item 17",
    Topic.PROCEDURES: "monitoring methodology",
    Topic.FUEL_QUANTITY: "monitoring item 1",
    Topic.FUEL_NCV: "monitoring item 2",
    Topic.FUEL_EF: "monitoring item 3",
    Topic.BASELINE_EMISSIONS: "eq. 1",
    Topic.PROJECT_EMISSIONS: "eq. 7",
    Topic.LEAKAGE_EMISSIONS: "section on leakage",
    Topic.REDUCTIONS: "eq. 8",
}

_NOT_COUNTED = {
    "sites": "sites",
    "sources": "sources of consumption",
    "generation": "generating units",
    "other": "other terms",
    "combustion": "combustion",
    "methodology": "other methodology",
    "values": "other methodology's values",
}


def _account(case: Case) -> Ledger:
    ledger, _ = gather(lambda: _ledger(case), lambda: _refuse_other_lists(case.field))
    return ledger


def _ledger(case: Case) -> Ledger:
    cogeneration = case.field["cogeneration"]
    _, recipients, fuel, operation = gather(
        lambda: _require_agreement(cogeneration["agreement"]),
        lambda: account_for_recipients(case, Grid(case.field["grid"])),
        lambda: account_for_supplementary_fuel(cogeneration),
        lambda: PlantOperation(cogeneration, case.period),
    )
    operation.check_supply(recipients)
    return Ledger(recipients=recipients, other=[fuel])


def _require_agreement(field: Field) -> None:
    if not field.is_yes():
        raise field.refusal(
            _(
                "The recipients must have agreed in writing not to claim the same reductions. Confirm "
                "that they have, or remove those who have not."
            ),
            Topic.APPLICABILITY,
        )


def _refuse_other_lists(case: Field) -> None:
    refuse_any(
        case[name].problem(
            _(
                "This methodology counts only its recipients and its supplementary fuel. Remove the {words}."
            ).format(words=words),
            Topic.APPLICABILITY,
        )
        for name, words in _NOT_COUNTED.items()
        if case[name].given and case[name].value not in ([], (), {})
    )


RULEBOOK = Rulebook(
    id="cdm-am00xx",
    name="CDM AM00XX (draft)",
    title="Baseline methodology for waste gas or waste heat based cogeneration system",
    clauses=Citations("AM00XX draft", _CLAUSES),
    account=_account,
    questionnaire=am00xx.QUESTIONS,
    metering=MeteringPolicy(daily_methods=False),
    is_draft=True,
    place=5,
)
