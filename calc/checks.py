"""What the engine can ask a verifier to look at. A check never changes a figure."""

from dataclasses import dataclass
from enum import StrEnum

from calc.topics import Topic


class Severity(StrEnum):
    BLOCKING = "blocking"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Check:
    code: str
    severity: Severity


@dataclass(frozen=True)
class RaisedCheck:
    check: Check
    path: str
    message: str
    topic: Topic


CONDITION_FAILED = Check("condition_failed", Severity.BLOCKING)
BASELINE_PLANT_CLOSED = Check("baseline_plant_closed", Severity.BLOCKING)
CONSUMPTION_EXCEEDS_GENERATION = Check("consumption_exceeds_generation", Severity.BLOCKING)
DOUBT_PAYS = Check("doubt_pays", Severity.BLOCKING)
DOUBT_UNASSESSED = Check("doubt_unassessed", Severity.BLOCKING)
IMPLAUSIBLE_EFFICIENCY = Check("implausible_efficiency", Severity.BLOCKING)
IMPLAUSIBLE_FACTOR = Check("implausible_factor", Severity.BLOCKING)
OUTPUT_EXCEEDS_CAPACITY = Check("output_exceeds_capacity", Severity.BLOCKING)

BASELINE_LIFTED = Check("baseline_lifted", Severity.WARNING)
CASE_DEFAULTED = Check("case_defaulted", Severity.WARNING)
FUEL_MIX_DIRTIER = Check("fuel_mix_dirtier", Severity.WARNING)
HEAT_EXCEEDS_FUEL = Check("heat_exceeds_fuel", Severity.WARNING)
LOW_OXIDATION = Check("low_oxidation", Severity.WARNING)
NO_FUEL = Check("no_fuel", Severity.WARNING)
OUTPUT_EXCEEDS_FUEL = Check("output_exceeds_fuel", Severity.WARNING)
OUTSIDE_IPCC_RANGE = Check("outside_ipcc_range", Severity.WARNING)
TOKEN_GENERATION = Check("token_generation", Severity.WARNING)
ZERO_FACTOR = Check("zero_factor", Severity.WARNING)
ZERO_TDL = Check("zero_tdl", Severity.WARNING)

NEGATIVE_LEAKAGE = Check("negative_leakage", Severity.NOTE)
NET_IMPORT = Check("net_import", Severity.NOTE)
PLANT_IDLE = Check("plant_idle", Severity.NOTE)
UNCONFIRMED_IPCC_BOUND = Check("unconfirmed_ipcc_bound", Severity.NOTE)
