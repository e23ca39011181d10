"""Checks on a snapshot that a case alone cannot show. Like the engine's, they never change a figure."""

from collections.abc import Iterable

from calc.checks import Severity
from monitoring.cases import Computed
from monitoring.checks import fuels, meters, period
from monitoring.checks.check import Check
from monitoring.snapshots import Snapshot

__all__ = ["Check", "all_checks"]

SEVERITIES = tuple(Severity)  # the gravest first


def all_checks(snapshot: Snapshot, vintages: Iterable[Computed]) -> list[Check]:
    """The engine's and ours."""
    found = [check for vintage in vintages for check in vintage.checks]
    found += [check for module in (period, meters, fuels) for check in module.checks(snapshot)]
    return sorted(found, key=lambda check: SEVERITIES.index(check["severity"]))
