"""Sources of electricity consumption, and the load they put on a site."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property

from calc import checks
from calc.decimals import brief
from calc.figures import Figure, derive, not_below_zero
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import each, gather, refuse_any
from calc.roles import ROLE_CHOICES, EmissionRole
from calc.rules.metering import read_quantity
from calc.topics import Topic
from phrases import _

_CONSUMPTION = {
    EmissionRole.BASELINE: Measure(_("electricity consumed"), "EC", "MWh", Topic.BASELINE_CONSUMPTION),
    EmissionRole.PROJECT: Measure(_("electricity consumed"), "EC", "MWh", Topic.PROJECT_CONSUMPTION),
    EmissionRole.LEAKAGE: Measure(
        _("change in consumption"), "ΔEC", "MWh", Topic.PROJECT_CONSUMPTION, may_be_negative=True
    ),
}


# How a rulebook finds what a source consumed.
ReadConsumption = Callable[[Field, Measure, Case, EmissionRole], Figure]


def metered_consumption(source: Field, measure: Measure, case: Case, role: EmissionRole) -> Figure:
    mwh, _ = gather(
        lambda: read_quantity(source["mwh"], measure, case, Use[role.name]), lambda: _refuse_estimate(source)
    )
    return mwh


def _refuse_estimate(source: Field) -> None:
    if source["estimate"].given and not source["mwh"].given:
        message = _("This methodology accepts no estimate in place of metering. Enter the metered figure.")
        raise source["estimate"].refusal(message, Topic.PROJECT_CONSUMPTION)


class Source:
    def __init__(self, field: Field, case: Case, read_consumption: ReadConsumption) -> None:
        self.field = field
        self._case = case
        self._read_consumption = read_consumption

    @property
    def site_id(self) -> str:
        """Empty, which is no site's id, unless it is stated as text."""
        stated = self.field["site"].value if self.field.is_group else None
        return stated if isinstance(stated, str) else ""

    @cached_property
    def role(self) -> EmissionRole:
        return EmissionRole(
            self.field["role"].choice(_("which emissions this source counts towards"), ROLE_CHOICES)
        )

    @cached_property
    def mwh(self) -> Figure:
        field, stated_role = self.field["mwh"], self.field["role"].value
        # A faulty role is reported on its own, and must not hide a faulty quantity.
        role = next((role for role in EmissionRole if role == stated_role), EmissionRole.PROJECT)
        quantity = self._read_consumption(self.field, _CONSUMPTION[role], self._case, role)
        if role is not EmissionRole.LEAKAGE:
            return quantity
        if quantity.value < 0:
            message = _("consumption fell by {value} MWh. A fall earns nothing, and counts as 0.").format(
                value=brief(-quantity.value)
            )
            field.flag(checks.NEGATIVE_LEAKAGE, message, Topic.NEGATIVE_LEAKAGE)
        increase = not_below_zero(quantity)
        return derive(
            field.label("net increase in consumption"), "EC", increase, "MWh", Topic.NEGATIVE_LEAKAGE
        )


class Trend(Enum):
    """Project and leakage consumption against the baseline's."""

    RISING = "above"
    FALLING = "below"
    LEVEL = "equal to"


@dataclass(frozen=True)
class ConsumptionBalance:
    """MWh consumed on the two sides of the comparison."""

    baseline: Fraction = Fraction(0)
    project_and_leakage: Fraction = Fraction(0)

    def __add__(self, other: "ConsumptionBalance") -> "ConsumptionBalance":
        return ConsumptionBalance(
            self.baseline + other.baseline, self.project_and_leakage + other.project_and_leakage
        )

    def __sub__(self, other: "ConsumptionBalance") -> "ConsumptionBalance":
        return ConsumptionBalance(
            self.baseline - other.baseline, self.project_and_leakage - other.project_and_leakage
        )

    def __str__(self) -> str:
        return (
            f"project and leakage consumption ({brief(self.project_and_leakage)} MWh) is "
            f"{self.trend.value} baseline consumption ({brief(self.baseline)} MWh)"
        )

    @property
    def trend(self) -> Trend:
        if self.project_and_leakage == self.baseline:
            return Trend.LEVEL
        return Trend.RISING if self.project_and_leakage > self.baseline else Trend.FALLING


class Load:
    """The sources at one site."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = sources

    @cached_property
    def roles(self) -> tuple[EmissionRole, ...]:
        """The roles that have a source, even one of 0 MWh."""
        present = set(each(self.sources, lambda source: source.role))
        return tuple(role for role in EmissionRole if role in present)

    @cached_property
    def mwh(self) -> dict[EmissionRole, Fraction]:
        totals = dict.fromkeys(EmissionRole, Fraction(0))
        for source in self.sources:
            totals[source.role] += source.mwh.value
        return totals

    @property
    def balance(self) -> ConsumptionBalance:
        return ConsumptionBalance(
            self.mwh[EmissionRole.BASELINE], self.mwh[EmissionRole.PROJECT] + self.mwh[EmissionRole.LEAKAGE]
        )

    def require_project_only(self, message: str, topic: Topic) -> None:
        refuse_any(
            source.field["role"].problem(message, topic)
            for source in self.sources
            if source.field["role"].value in (EmissionRole.BASELINE, EmissionRole.LEAKAGE)
        )
