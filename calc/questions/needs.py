"""What a site's answers ask of the items under it, and of the project."""

from collections.abc import Callable
from dataclasses import dataclass

from calc.questions.model import Node

ALL_ROLES = ("project", "baseline", "leakage")
NO_BASELINE = ("project", "leakage")


@dataclass(frozen=True)
class Needs:
    roles: tuple[str, ...] = ALL_ROLES
    consumption: bool = True  # its sources state their MWh
    may_estimate: tuple[str, ...] = ()  # the roles that may estimate it instead
    uncertainty: bool = False

    plants: bool = False
    fuels: bool = False
    output: bool = False  # the plants' electricity and heat
    net_output: bool = False  # their electricity is counted after their own use
    rulers: bool = False  # the text lets a daily tank be dipped
    history: bool = False
    startup_fuel: bool = False
    idle: bool = False  # in this period the plants play no part

    margins: bool = False
    hydro_share: bool = False
    captive_factor: bool = False


NeedsOf = Callable[[Node], Needs]


def has_baseline(site: Node) -> bool:
    return any(source["role"] == "baseline" for source in site.parts("source"))
