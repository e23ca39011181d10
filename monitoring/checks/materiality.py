"""The size of error that matters. It is a scheme setting, and falls as the yearly tonnes rise."""

from datetime import date
from decimal import Decimal

from reference.vintages import length
from snapshots.schema import Snapshot

# For a snapshot taken before the scheme settings held any.
USUAL_BANDS = (
    {"from_tco2_per_year": "500000", "per_cent": "0.5"},
    {"from_tco2_per_year": "300001", "per_cent": "1"},
    {"from_tco2_per_year": "0", "per_cent": "2"},
)


def per_cent(snapshot: Snapshot, reductions: Decimal) -> Decimal:
    """The threshold for a period with these reductions. A deficit takes the lowest band."""
    days = length(*(date.fromisoformat(snapshot["period"][edge]) for edge in ("start", "end")))
    bands = sorted(
        (Decimal(band["from_tco2_per_year"]), Decimal(band["per_cent"]))
        for band in snapshot["scheme"].get("materiality") or USUAL_BANDS
    )
    reached = [share for floor, share in bands if reductions * 365 >= floor * days]
    return reached[-1] if reached else bands[0][1]
