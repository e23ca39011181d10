"""What metering can ask a verifier to look at."""

from calc.checks import Check, Severity

CALIBRATION_OVERDUE = Check("calibration_overdue", Severity.BLOCKING)

CALIBRATION_DELAYED = Check("calibration_delayed", Severity.WARNING)
GAP_FILLED = Check("gap_filled", Severity.WARNING)
METER_OUT_OF_CLASS = Check("meter_out_of_class", Severity.WARNING)

APPORTIONED = Check("apportioned", Severity.NOTE)
