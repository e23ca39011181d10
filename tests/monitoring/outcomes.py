from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

from monitoring.metering.readings import NewReading

CM = Fraction("0.704675")


def outcome_of(steps, period):
    steps.submit(period)
    return period.latest_submission.current_run.outcome


def assert_reductions(outcome, expected):
    assert abs(Fraction(outcome.totals["reductions_tco2"]) - expected) <= Fraction("0.0000005")


def daily(first, *mwh, direction="import"):
    """A reading a day, with None for a day that has none."""
    days = (first + timedelta(days=number) for number in range(len(mwh)))
    return [
        NewReading(direction, day, day, Decimal(m)) for day, m in zip(days, mwh, strict=True) if m is not None
    ]
