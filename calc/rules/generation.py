"""Electricity that the project supplies, and the baseline emissions it displaces."""

from calc import checks
from calc.figures import Figure, derive
from calc.ledger import GenerationEntry
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.entries import read_entries, read_id
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.roles import EmissionRole
from calc.rules.grid import Grid, stated_factor
from calc.rules.metering import read_quantity
from calc.topics import Topic
from phrases import _

_RECIPIENTS = {"grid": "the grid", "facility": "a consuming facility"}
_EXPORT = Measure(_("electricity exported"), "export", "MWh", Topic.SUPPLIED_ELECTRICITY)
_IMPORT = Measure(_("electricity imported"), "import", "MWh", Topic.SUPPLIED_ELECTRICITY)
_OM_WEIGHT = Measure(
    _("weight of the operating margin"),
    "w",
    FRACTION,
    Topic.GENERATION_BASELINE,
    limits=("0", "1"),
    advice=_("Enter 75% as 0.75."),
)


def account_for_generation(case: Case, grid: Grid) -> list[GenerationEntry]:
    return read_entries(case.field["generation"], lambda unit: _entry(unit, case, grid))


def _entry(unit: Field, case: Case, grid: Grid) -> GenerationEntry:
    _recipient, exported, imported, factor = gather(
        lambda: unit["recipient"].choice(_("who receives the electricity"), _RECIPIENTS, Topic.RECIPIENT),
        lambda: read_quantity(unit["export_mwh"], _EXPORT, case, Use.EXPORT),
        lambda: read_quantity(unit["import_mwh"], _IMPORT, case, Use.IMPORT),
        lambda: _baseline_factor(unit["baseline_ef"], grid),
    )
    net = derive(unit.label("net electricity supplied"), "EG", exported - imported, "MWh", _EXPORT.topic)
    if net.value < 0:
        message = _("more was imported than exported, and the difference counts against the baseline.")
        unit["import_mwh"].flag(checks.NET_IMPORT, message, _IMPORT.topic)
    tco2 = derive(unit.label("baseline emissions"), "BE_EG", net * factor, "tCO2", Topic.GENERATION_BASELINE)
    return GenerationEntry(read_id(unit), EmissionRole.BASELINE, tco2, exported, imported, factor)


def _baseline_factor(field: Field, grid: Grid) -> Figure:
    name, topic = "baseline emission factor", Topic.GENERATION_BASELINE
    if field.value == "combined_margin":
        return grid.combined_margin
    if field.is_group:
        weight, operating, build = gather(
            lambda: field["om_weight"].figure(_OM_WEIGHT),
            lambda: grid.operating_margin,
            lambda: grid.build_margin,
        )
        return derive(
            field.label(name), "EF_BL", weight * operating + (1 - weight) * build, "tCO2/MWh", topic
        )
    if not field.given or field.is_word:
        raise field.refusal(
            _(
                "Choose the baseline emission factor: the combined margin (combined_margin), a "
                "weighting of the two margins (om_weight), or a figure in tCO2/MWh."
            ),
            topic,
        )
    return stated_factor(field, name, "EF_BL", topic)
