"""Satyapan's own readings of what the texts leave open about meters. None is the publisher's.

Each is cited under the topic of the quantity that first relies on it.
"""

from calc.rulings import Ruling
from calc.topics import Topic

APPORTIONING = Ruling(
    "apportioning",
    "A reading that crosses the edge of the period is cut to it",
    "Billing cycles seldom match a monitoring period, and the text does not say how to divide one. It is "
    "divided by days, or by a share taken from an evidenced daily series.",
    Topic.PROJECT_CONSUMPTION,
)
LATE_CALIBRATION = Ruling(
    "late_calibration",
    "Readings taken without a valid calibration are moved by the meter's possible error",
    "The text requires calibration but names no remedy for a late one. As CDM verifiers do, the larger of "
    "the accuracy class and the error found later is applied in the direction that lowers reductions.",
    Topic.PROJECT_CONSUMPTION,
)
BEYOND_CLASS = Ruling(
    "beyond_class",
    "Readings are corrected when the next test finds the meter beyond its class",
    "The text names no remedy, and nobody knows when the fault began. So every reading since the test "
    "before is moved by the whole error, but only where that lowers reductions.",
    Topic.PROJECT_CONSUMPTION,
)
GAP_SIDES = Ruling(
    "gap_sides",
    "Gaps in import are filled like project consumption, and gaps in baseline consumption count as 0",
    "The text names methods only for project consumption and for export. Any other quantity takes the "
    "methods that cannot raise reductions.",
    Topic.PROJECT_CONSUMPTION,
)
GAP_ALLOWANCE = Ruling(
    "gap_allowance",
    "Gaps qualify for an estimate in date order, with months counted from start to start",
    "The text limits estimates to short gaps without saying how several are counted. Taking them in order "
    "leaves no choice of which gap gets the kinder value.",
    Topic.PROJECT_CONSUMPTION,
)
BILL_LIMITS = Ruling(
    "bill_limits",
    "What counts over a bill's days is never more favourable than the bill",
    "The text has readings cross-checked against bills, but not what to do where their days differ. The "
    "bill is held against all that counts over its days, filled gaps included, and a reading that runs past "
    "them is divided by days.",
    Topic.PROJECT_CONSUMPTION,
)
BILL_SHARING = Ruling(
    "bill_sharing",
    "A bill is shared among readings and periods as the meter ran",
    "The text does not say how to divide a bill. Each day takes a part in proportion to what the meter read, "
    "and what a submitted period counted beyond its part is made up on the bill's other days.",
    Topic.PROJECT_CONSUMPTION,
)
SERIES_GAPS = Ruling(
    "series_gaps",
    "Gaps in a methodology's own metered quantity are filled as gaps in electricity are",
    "Where more of the quantity lowers the reductions, a gap is filled like project consumption. Otherwise "
    "it counts as 0.",
    Topic.PROJECT_CONSUMPTION,
)
INTENSIVE_GAPS = Ruling(
    "intensive_gaps",
    "Days with no reading of a fraction, or the like, take the methodology's own limit for it",
    "Such a quantity has no rated capacity. It takes its lowest or highest possible value, whichever lowers "
    "the reductions. On the high side, a short gap may take the highest daily value instead.",
    Topic.PROJECT_CONSUMPTION,
)
BILL_AMONG_PARTS = Ruling(
    "bill_among_parts",
    "What a bill adds or takes off is shared among the readings on its days",
    "A formula may weigh each reading differently, and the bill does not say which was wrong. Each moves by "
    "the same proportion, so none becomes more favourable than it was read.",
    Topic.PROJECT_CONSUMPTION,
)
