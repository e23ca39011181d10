"""Transmission and distribution losses."""

from collections.abc import Mapping
from dataclasses import dataclass

from calc import checks, rulings
from calc.figures import Figure, default
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.refusals import gather
from calc.roles import EmissionRole
from calc.rules.sources import Trend
from calc.topics import Topic
from phrases import _

Rates = Mapping[EmissionRole, Figure]

MAX_AGE_YEARS = 5

_HIGH = default("Default TDL, high", "TDL", "0.2", FRACTION, Topic.TDL)
_LOW = default("Default TDL, low", "TDL", "0.03", FRACTION, Topic.TDL)
_BY_ROLE = {EmissionRole.BASELINE: _LOW, EmissionRole.PROJECT: _HIGH, EmissionRole.LEAKAGE: _HIGH}
_NONE_IN_BASELINE = _BY_ROLE | {
    EmissionRole.BASELINE: default("Default TDL for the baseline", "TDL", "0", FRACTION, Topic.TDL)
}
_BY_TREND: Mapping[Trend, Rates] = {
    Trend.RISING: dict.fromkeys(EmissionRole, _HIGH),
    Trend.FALLING: dict.fromkeys(EmissionRole, _LOW),
    Trend.LEVEL: _BY_ROLE,
}
NO_LOSSES: Rates = dict.fromkeys(
    EmissionRole, default("No TDL on captive power", "TDL", "0", FRACTION, Topic.TDL)
)

_PUBLISHED = Measure(
    _("published TDL"), "TDL", FRACTION, Topic.TDL, limits=("0", "0.5"), advice=_("Enter 3.5% as 0.035.")
)


@dataclass(frozen=True)
class Losses:
    """A site's TDL option. Its own rates hold unless it follows the grid pool."""

    own_rates: Rates
    is_default: bool = False
    follows_pool: bool = False

    def rates(self, pool_trend: Trend) -> Rates:
        return _BY_TREND[pool_trend] if self.follows_pool else self.own_rates


def read_losses(field: Field, case: Case) -> Losses:
    if field.is_group:
        return _published_losses(field, case, MAX_AGE_YEARS)
    if field.value in ("default", "default_by_role"):
        return Losses(_BY_ROLE, is_default=True, follows_pool=field.value == "default")
    raise field.refusal(
        _(
            "Choose the grid losses (TDL): a published figure with its year (value, year), the default "
            "that depends on whether consumption rose (default), or 20% for the project and 3% for the "
            "baseline (default_by_role)."
        ),
        Topic.TDL,
    )


def read_project_losses(field: Field, case: Case) -> Losses:
    """Where only project sources are counted, and so there is one default."""
    if field.is_group:
        return _published_losses(field, case, MAX_AGE_YEARS)
    if field.value == "default":
        return Losses(dict.fromkeys(EmissionRole, _HIGH))
    raise field.refusal(
        _(
            "Choose the grid losses (TDL): a published figure with its year (value, year), or the "
            "default of 20% (default)."
        ),
        Topic.TDL,
    )


def read_delivery_losses(field: Field, case: Case, *, has_plant: bool) -> Losses:
    """Where every site states its losses, even one that its own plant supplies."""
    if field.is_group:
        return _published_losses(field, case, max_age=None)
    if field.value == "default":
        return Losses(_NONE_IN_BASELINE)
    if field.value == "on_site" and has_plant:
        return Losses(NO_LOSSES)
    on_site = "none because the plant is on site (on_site), " if has_plant else ""
    raise field.refusal(
        _(
            "Choose the losses (TDL): a published figure with its year (value, year), {on_site}or 20% "
            "for the project and none for the baseline (default)."
        ).format(on_site=on_site),
        Topic.TDL,
    )


def _published_losses(field: Field, case: Case, max_age: int | None) -> Losses:
    rate, _ = gather(lambda: _published(field["value"]), lambda: _judge_year(field["year"], case, max_age))
    return Losses(dict.fromkeys(EmissionRole, rate))


def _published(field: Field) -> Figure:
    rate = field.figure(_PUBLISHED)
    if rate.value == 0:
        field.flag(
            checks.ZERO_TDL, _("the published TDL is 0, yet every grid has losses. Check it."), Topic.TDL
        )
    return rate


def _judge_year(field: Field, case: Case, max_age: int | None) -> None:
    request = _("Enter the year that the published TDL is for, such as 2024.")
    year = field.number(request, Topic.TDL)
    if year.denominator != 1 or year <= 0:
        raise field.refusal(request, Topic.TDL)
    latest = case.period.end.year
    if max_age is None:
        if year > latest:
            message = _(
                "A published TDL must be for {latest} or earlier. Correct the year, or use the default."
            ).format(latest=latest)
            raise field.refusal(message, Topic.TDL)
        return
    earliest = latest - max_age
    if not earliest <= year <= latest:
        raise field.refusal(
            _(
                "A published TDL must be for a year from {earliest} to {latest}, not {year}. Use a "
                "figure from those years, or a default."
            ).format(earliest=earliest, latest=latest, year=year),
            Topic.TDL,
        )
    if year < latest:
        field.notes.rely_on(rulings.TDL_AGE)
