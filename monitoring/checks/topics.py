"""What each check is about, as a finding: its title, its likely kind, and its section of the report."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from calc.checks import Severity

FindingKind = Literal["CAR", "CL"]


@dataclass(frozen=True)
class CheckTopic:
    number: int | None  # among the fifteen common findings of docs/checks.md
    title: str
    kind: FindingKind
    section: str


# Number, title and section; then the codes that suggest a CAR, and those that suggest a CL.
_GROUPS: tuple[tuple[int | None, str, str, str, str], ...] = (
    (
        1,
        "Calibration gap",
        "E.7",
        "calibration_overdue meter_not_recorded certificate_for_other_meter ruler_not_calibrated",
        "calibration_delayed certificate_class_differs",
    ),
    (
        2,
        "Calibration adjustment",
        "E.7",
        "test_result_missing certificate_on_other_record",
        "test_error_implausible meter_out_of_class",
    ),
    (3, "Meter and invoice differ", "E.6.2", "", "bill_differs"),
    (3, "No invoice to check the meter against", "E.6.2", "", "bills_missing"),
    (4, "Billing cycle is not the period", "E.6.2", "", "reading_crosses_period bill_not_compared"),
    (5, "Main and check meter differ", "E.6.2", "check_meter_differs", "check_meter_not_compared"),
    (6, "CEA figure or vintage", "E.6.2", "", "older_cea_data cea_lag_differs"),
    (
        6,
        "Factor is not CEA's",
        "E.6.2",
        "factor_above_combined_margin factor_understates_loss older_cea_data_pays captive_factor_not_cea "
        "fixed_factor_pays",
        "",
    ),
    (9, "Stray dates", "E.6.2", "data_before_meter data_before_commissioning days_skipped", ""),
    (10, "Output above capacity", "E.6.2", "output_exceeds_capacity", ""),
    (10, "Reductions above the estimate", "E.8.5", "", "above_estimate"),
    (11, "Possible slip of unit", "E.6.2", "", "readings_jump figure_jumps gcv_as_ncv volume_as_mass"),
    (12, "Export and import", "E.6.2", "", "export_equals_import export_import_swapped"),
    (12, "Register readings", "E.6.2", "", "register_doubtful"),
    (13, "Shared meter", "E.6.2", "shares_exceed_meter share_not_invoiced", "share_unusual"),
    (14, "Missing data", "E.6.2", "readings_not_monthly bill_removed", "gap_filled incomplete_days"),
    (
        None,
        "Change since registration",
        "E.4",
        "approach_changed baseline_fuel_added",
        "differs_from_registration plan_revised",
    ),
    (None, "Requirement not met", "E.5", "requirement_not_met", ""),
    (
        None,
        "Methodology",
        "E.5",
        "methodology_unconfirmed methodology_free_text condition_failed project_use_missing "
        "unit_older_than_project energy_differs_from_tool",
        "own_equation tool_not_used",
    ),
    (None, "Typed total", "E.8", "typed_total", ""),
    (None, "Evidence missing", "E.6", "evidence_missing", "tdl_not_evidenced"),
    (None, "Case under scenario C", "E.5", "", "case_defaulted doubt_pays doubt_unassessed token_generation"),
    (None, "Unmonitored source", "E.5", "unmonitored_is_material", ""),
    (None, "Plant's history", "E.6.1", "history_dates", ""),
    (None, "Life of the baseline plant", "E.6.1", "baseline_life_too_short baseline_plant_closed", ""),
    (None, "Answer missing", "E.6", "answer_missing", "capacity_not_stated"),
    (None, "Published figure", "E.6.2", "", "published_figure_old zero_tdl"),
    (None, "Fuel balance", "E.6.2", "", "fuel_not_reconciled fuel_balance_differs stock_not_carried no_fuel"),
    (
        None,
        "Fuel value outside IPCC's range",
        "E.6.2",
        "ipcc_range_not_justified",
        "outside_ipcc_range delivery_outside_ipcc_range low_oxidation",
    ),
    (
        None,
        "Source of a fuel value",
        "E.6.2",
        "invoice_value_unused value_not_per_delivery",
        "laboratory_not_accredited laboratory_not_nabl",
    ),
    (
        None,
        "Plant's energy balance",
        "E.6.2",
        "implausible_efficiency consumption_exceeds_generation sales_exceed_output",
        "heat_exceeds_fuel output_exceeds_fuel",
    ),
    (None, "Energy supplied and received", "E.6.2", "supplied_not_received wheeled_exceeds_generation", ""),
    (
        None,
        "Counted twice",
        "E.8.1",
        "counted_twice meter_in_two_places meter_readings_differ",
        "same_readings same_record",
    ),
    (None, "Emission factor", "E.8", "implausible_factor", "zero_factor baseline_lifted fuel_mix_dirtier"),
    (None, "Warming potential", "E.6.1", "warming_potential_differs", ""),
    (None, "Uncertainty", "E.8", "", "uncertainty_not_stated"),
)


def _topics() -> dict[str, CheckTopic]:
    topics: dict[str, CheckTopic] = {}
    for number, title, section, corrections, clarifications in _GROUPS:
        topics |= dict.fromkeys(corrections.split(), CheckTopic(number, title, "CAR", section))
        topics |= dict.fromkeys(clarifications.split(), CheckTopic(number, title, "CL", section))
    return topics


TOPICS: Mapping[str, CheckTopic] = _topics()
# For a check of one rulebook's own, or a stored result with a code that is no longer raised.
OTHER = CheckTopic(None, "Other check", "CL", "E.8")


def topic_of(check: Mapping[str, Any]) -> CheckTopic | None:
    """None for a mere note. Whatever blocks the report is offered as a CAR."""
    if check["severity"] == Severity.NOTE:
        return None
    topic = TOPICS.get(check["code"], OTHER)
    return replace(topic, kind="CAR") if check["severity"] == Severity.BLOCKING else topic
