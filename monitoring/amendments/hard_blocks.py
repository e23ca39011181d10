"""What neither a verifier's reason nor an assessment can excuse."""

from collections.abc import Sequence

from monitoring.checks.calibration import overdue_meters
from monitoring.checks.counted_twice import meters_counted_twice
from monitoring.checks.period import days_reported_elsewhere
from monitoring.models import Run
from monitoring.snapshotting.cases import Computed, compute
from phrases import _
from snapshots.schema import Snapshot


def faults_in(snapshot: Snapshot, vintages: Sequence[Computed]) -> list[str]:
    overdue = _("{meter} is overdue for calibration, and can still be tested.")
    checks = (check for vintage in vintages for check in vintage.checks)
    return [
        *meters_counted_twice(snapshot),
        *days_reported_elsewhere(snapshot),
        *(overdue.format(meter=meter) for meter in overdue_meters(snapshot, checks)),
    ]


def hard_blocks_of(run: Run, snapshot: Snapshot) -> list[str]:
    """A refusal is one too, because it would hide the rest."""
    vintages = compute(snapshot, run.doubts, run.brought_forward)
    refused = _("It cannot be calculated on today's records. {where}: {message}")
    faults = [refused.format_map(fault) for vintage in vintages for fault in vintage.faults]
    return list(dict.fromkeys(faults)) or faults_in(snapshot, vintages)
