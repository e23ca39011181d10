"""An example: solar irrigation pumps that replace diesel ones, and may sell their surplus to the grid."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from calc.checks import Check, Severity
from calc.figures import default, derive
from calc.ledger import Ledger, LedgerEntry
from calc.metering_policy import Use
from calc.parsing import schema
from calc.parsing.case import Case
from calc.parsing.entries import read_entries, read_id
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.questions import project
from calc.questions.asking import number, proof
from calc.questions.drafting import answer, item
from calc.questions.generation import FROM_CEA, GENERATION, UNIT, draft_generation
from calc.questions.metered_case import draft_metered
from calc.questions.metering import metered, with_metering
from calc.questions.meters import CALIBRATION, METER
from calc.questions.model import Circumstances, ItemKind, Node, Part, Question, Questionnaire, Stage
from calc.questions.procedures import PROCEDURES
from calc.roles import EmissionRole
from calc.rulebooks.rulebook import Citations, Rulebook
from calc.rules.generation import account_for_generation
from calc.rules.grid import Grid
from calc.rules.metering import read_quantity
from calc.topics import Topic

PUMPED, OLD_PUMP = Topic.own("pumped"), Topic.own("old pump")
_CLAUSES = {
    PUMPED: "table 1",
    OLD_PUMP: "para 8",
    Topic.BASELINE_EMISSIONS: "eq. 1",
    Topic.PROJECT_EMISSIONS: "para 9",
    Topic.LEAKAGE_EMISSIONS: "para 10",
}

_ENERGY = Measure("electricity used for pumping", "EC", "MWh", PUMPED)
_DIESEL_USE = Measure("old pump's diesel use", "SFC", "l/MWh", OLD_PUMP, limits=("100", "1000"))
_DIESEL_FACTOR = default("CO2 from a litre of diesel", "EF", "0.0026", "tCO2/l", OLD_PUMP)
_THIRSTY = Check("old_pump_thirsty", Severity.WARNING)


def _account(case: Case) -> Ledger:
    pumps, surplus = gather(
        lambda: read_entries(case.field["pumps"], lambda pump: _baseline(pump, case)),
        lambda: account_for_generation(case, Grid(case.field["grid"])),
    )
    return Ledger(generation=surplus, other=pumps)


def _baseline(pump: Field, case: Case) -> LedgerEntry:
    mwh, diesel_use = gather(
        lambda: read_quantity(pump["mwh"], _ENERGY, case, Use.BASELINE),
        lambda: pump["diesel_use"].figure(_DIESEL_USE),
    )
    if diesel_use.value > 500:
        pump["diesel_use"].flag(_THIRSTY, "few pumps burn this much. Check the test report.", OLD_PUMP)
    avoided = mwh * diesel_use * _DIESEL_FACTOR
    tco2 = derive(pump.label("baseline emissions"), "BE", avoided, "tCO2", Topic.BASELINE_EMISSIONS)
    return LedgerEntry(read_id(pump), EmissionRole.BASELINE, tco2)


def _pump_questions(pump: Node) -> Iterator[Question]:
    limits: dict[str, Any] = {"minimum": Decimal(100), "maximum": Decimal(1000)}
    label, tested = "Diesel that the old pump used", proof("The old pump's test report")
    yield number("diesel_use", label, Stage.PLAN, OLD_PUMP, "l/MWh", option=True, **limits, **tested)
    energy = metered("mwh", "Electricity used for pumping", "EC", PUMPED, "import")
    yield from with_metering(pump, energy, Use.BASELINE)


def _project_questions(whole: Node) -> Iterator[Question]:
    if any(supply["factor_option"] in FROM_CEA for supply in whole.parts("generation")):
        yield project.GRID_DATA


def _draft_case(whole: Node, given: Circumstances) -> dict[str, Any]:
    return {
        "grid": project.draft_grid(whole),
        "generation": [draft_generation(supply, given) for supply in whole.parts("generation")],
        "pumps": [
            item(
                pump,
                id=pump.name,
                mwh=draft_metered(pump, "mwh", given),
                diesel_use=answer(pump, "diesel_use"),
            )
            for pump in whole.parts("pump")
        ],
    }


_ROOT = project.project_kind(_project_questions, Part("pump"), Part("generation", required=False))
_PUMP = ItemKind(
    "pump",
    "solar pump",
    "A solar pump that replaced a diesel one.",
    "North field",
    _pump_questions,
    lambda pump: [Part("meter", required=False)],
    is_equipment=True,
)

RULEBOOK = Rulebook(
    id="solar-pumps",
    name="Solar pumps v1",
    title="Solar irrigation pumps that replace diesel ones",
    clauses=Citations("Solar pumps", _CLAUSES),
    account=_account,
    questionnaire=Questionnaire(
        (_ROOT, _PUMP, GENERATION, UNIT, METER, CALIBRATION, PROCEDURES), _draft_case
    ),
    schema=schema.with_sections(
        "grid", "generation", pumps=schema.list_of(mwh=schema.QUANTITY, diesel_use=schema.NUMBER)
    ),
)
