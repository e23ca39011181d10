"""The part that emissions play in the reductions."""

from enum import StrEnum

from calc.topics import Topic


class Side(StrEnum):
    """Most rules treat project and leakage sources alike, and baseline sources the opposite way."""

    BASELINE = "baseline sources"
    PROJECT = "project and leakage sources"


class EmissionRole(StrEnum):
    BASELINE = "baseline"
    PROJECT = "project"
    LEAKAGE = "leakage"

    @property
    def side(self) -> Side:
        return Side.BASELINE if self is EmissionRole.BASELINE else Side.PROJECT


ROLE_CHOICES = {role.value: role.value for role in EmissionRole}
EMISSIONS_TOPIC = {
    EmissionRole.BASELINE: Topic.BASELINE_EMISSIONS,
    EmissionRole.PROJECT: Topic.PROJECT_EMISSIONS,
    EmissionRole.LEAKAGE: Topic.LEAKAGE_EMISSIONS,
}
