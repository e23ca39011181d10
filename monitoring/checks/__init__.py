"""Checks on a snapshot that a case alone cannot show. Like the engine's, they never change a figure."""

from collections.abc import Iterable

from calc import meter_sharing
from calc.checks import Severity
from monitoring.checks import (
    calibration,
    counted_twice,
    factors,
    fuel_values,
    fuels,
    generation,
    meters,
    methodology,
    period,
    plan,
    plants,
    published,
    scheme_terms,
    sharing,
    terms,
    totals,
    unit_errors,
    waste_energy,
)
from monitoring.checks.check import Check
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.cases import Computed
from projects.plan.eligibility import failed_conditions
from snapshots.schema import Snapshot

__all__ = ["Check", "all_checks"]

SEVERITIES = tuple(Severity)  # the gravest first
MODULES = (
    *(methodology, terms, period, plan, published, factors, scheme_terms),
    *(meters, calibration, generation, sharing, counted_twice, unit_errors),
    *(plants, waste_energy, fuels, fuel_values, totals),
)


def all_checks(snapshot: Snapshot, vintages: Iterable[Computed]) -> list[Check]:
    """The engine's and ours."""
    subject = CheckContext(snapshot, list(vintages))
    # Ours on shared meters are the engine's too, but name the plan's items and need no complete case.
    found = [check for check in subject.engine_checks if check["code"] not in meter_sharing.CODES]
    # Ours on a failed condition of the plan is raised once, and the engine's for each vintage.
    ours = {row["key"] for row in failed_conditions(snapshot)}
    found = [c for c in found if not (c["code"] == methodology.CONDITION_FAILED and c["key"] in ours)]
    found += [check for module in MODULES for check in module.checks(subject)]
    return sorted(found, key=lambda check: SEVERITIES.index(check["severity"]))
