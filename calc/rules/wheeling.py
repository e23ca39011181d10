"""Electricity wheeled over the grid from a low-carbon plant that was built for the project."""

from collections.abc import Callable
from fractions import Fraction

from calc import rulings
from calc.decimals import percent
from calc.figures import Figure, default, derive, lowest, total
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.roles import EmissionRole
from calc.rules.charges import PerMwh
from calc.rules.grid import stated_factor
from calc.rules.sites import Site
from calc.rules.tdl import Losses
from calc.topics import Topic
from phrases import _

MIN_PPA_SHARE = Fraction("0.5")

_TOPIC = Topic.WHEELED_ELECTRICITY
_EMISSION_FREE = {
    "solar": "solar",
    "wind": "wind",
    "run_of_river": "run-of-river hydro",
    "nuclear": "nuclear",
}
_OWN_FACTOR = {"reservoir_hydro": "reservoir hydro", "biomass": "biomass", "geothermal": "geothermal"}
_NO_EMISSIONS = default(
    "Emission factor of an emission-free plant", "EF_D", "0", "tCO2/MWh", Topic.WHEELED_FACTOR
)
_GENERATED = Measure(
    _("electricity that the wheeling plant generated for this site"), "EG_PBWA", "MWh", _TOPIC
)
_PPA_SHARE = Measure(
    _("share of the plant's generation that the purchase agreement covers"),
    "PPA",
    FRACTION,
    Topic.WHEELING_CONDITIONS,
    limits=("0", "1"),
    advice=_("Enter 60% as 0.6."),
)


def wheeled_supply(
    site: Site, grid_factor: Callable[[], Figure], read_losses: Callable[[], Losses]
) -> PerMwh:
    wheeling = site.field["wheeling"]
    _, generated, plant_ef, grid_ef, losses = gather(
        lambda: _require_eligible(site),
        lambda: wheeling["generated_mwh"].figure(_GENERATED),
        lambda: _plant_factor(wheeling),
        grid_factor,
        read_losses,
    )
    label, sources, tdl = site.field.label, site.load.sources, losses.own_rates
    consumed = derive(
        label("project consumption"), "EC_PE", total(source.mwh for source in sources), "MWh", _TOPIC
    )
    if consumed.value == 0:
        return PerMwh({EmissionRole.PROJECT: grid_ef}, tdl)
    delivered = lowest([consumed, generated / (1 + tdl[EmissionRole.PROJECT])])
    wheeled = derive(label("wheeled electricity"), "EC_D", delivered, "MWh", _TOPIC)
    # One mean factor for the site gives each source its share of the wheeled electricity.
    mean = (wheeled * plant_ef + (consumed - wheeled) * grid_ef) / consumed
    if len(sources) > 1:
        site.field.notes.rely_on(rulings.WHEELED_PRO_RATA)
    return PerMwh(
        {
            EmissionRole.PROJECT: derive(
                label("mean factor of wheeled and grid power"), "EF", mean, "tCO2/MWh", _TOPIC
            )
        },
        tdl,
    )


def _require_eligible(site: Site) -> None:
    wheeling = site.field["wheeling"]
    message = _(
        "Wheeled power serves project sources only. Move this source to a site that the grid supplies."
    )
    gather(
        lambda: site.load.require_project_only(message, _TOPIC),
        lambda: _require_conditions(wheeling["conditions_met"]),
        lambda: _require_share(wheeling["ppa_share"]),
    )


def _require_conditions(field: Field) -> None:
    if not field.is_yes():
        raise field.refusal(
            _(
                "Wheeling counts only if all of its conditions are met. Confirm that they are, or treat "
                "the site as supplied by the grid (scenario A)."
            ),
            Topic.WHEELING_CONDITIONS,
        )


def _require_share(field: Field) -> None:
    if field.figure(_PPA_SHARE).value < MIN_PPA_SHARE:
        raise field.refusal(
            _(
                "The purchase agreement must cover at least {min_ppa_share} of the plant's generation. "
                "Correct the share, or treat the site as supplied by the grid (scenario A)."
            ).format(min_ppa_share=percent(MIN_PPA_SHARE)),
            Topic.WHEELING_CONDITIONS,
        )


def _plant_factor(wheeling: Field) -> Figure:
    topic = Topic.WHEELED_FACTOR
    kind = wheeling["plant_type"].choice(
        _("the type of the wheeling plant"), _EMISSION_FREE | _OWN_FACTOR, topic
    )
    if kind in _EMISSION_FREE:
        return _NO_EMISSIONS
    return stated_factor(wheeling["ef"], _("wheeling plant's emission factor"), "EF_D", topic)
