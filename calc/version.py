"""The versions that a result is stamped with, and the rules that each earlier engine lacked."""

from enum import Enum, auto

# Raise it with any change that could move a figure, and list the change below: stored runs name the engine
# that made them, and a signed report is genuine only if that engine's rules give its figures.
ENGINE_VERSION = "1.4.0"

CASE_FORMAT = 1


class Rule(Enum):
    SET_OFF = auto()
    SIDE_OF_BOILING = auto()
    METER_BEYOND_CLASS = auto()
    BILLS_SCALED = auto()


_ADDED_IN_1_3 = frozenset({Rule.SET_OFF, Rule.SIDE_OF_BOILING, Rule.METER_BEYOND_CLASS, Rule.BILLS_SCALED})
RULES_LACKED: dict[str, frozenset[Rule]] = {
    "1.1.0": _ADDED_IN_1_3,
    "1.2.0": _ADDED_IN_1_3,
    "1.3.0": frozenset(),  # it refused a case with a methodology or combustion, and differs in no other
    ENGINE_VERSION: frozenset(),
}
