"""What the electricity tools do not cover, whichever options they choose."""

from collections.abc import Iterator

from calc.parsing.fields import Field
from calc.parsing.refusals import each, gather
from calc.rules.fuels.kinds import refuse_biomass
from calc.topics import Topic
from phrases import _


def refuse_renewables(site: Field) -> None:
    gather(lambda: _refuse_captive_renewable(site), lambda: each(_fuel_lines(site), refuse_biomass))


def refuse_fixed_grid_factor(site: Field) -> None:
    """Ignoring it would use another factor than the design document's, unseen."""
    if site["grid_ef"].given:
        message = _("This tool takes no grid factor for one site alone. Remove it, and state the grid's.")
        raise site["grid_ef"].refusal(message, Topic.GRID_FACTOR)


def refuse_waste_energy(field: Field) -> None:
    if field.given:
        raise field.refusal(
            _(
                "This tool does not credit cogeneration from waste energy. Remove this section, and "
                "list any captive plant under its site."
            )
        )


def _refuse_captive_renewable(site: Field) -> None:
    field = site["captive_renewable"]
    if field.is_yes():
        raise field.refusal(
            _(
                "This tool does not apply where captive renewable power supplies the site. Correct the "
                "answer if it does not, or use a methodology that covers it."
            ),
            Topic.APPLICABILITY,
        )


def _fuel_lines(site: Field) -> Iterator[Field]:
    for plant in site["plants"].well_formed_items():
        yield from plant["fuels"].well_formed_items()
        yield from plant["earlier_fuels"].well_formed_items()
        if plant["history"].is_group:
            yield from plant["history"]["fuels"].well_formed_items()
