"""Checks on meters and their certificates. The engine finds the days that no certificate covers."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal

from calc.parsing.periods import Period
from calc.questions.meters import certificates_of
from calc.questions.model import Node
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from monitoring.metering.failed_calibrations import missed_by, tests_of
from snapshots.schema import Row, Snapshot
from snapshots.values import row_key, text_of

# An error this many times the class is more likely a slip than a meter so bad.
FAR_OUT_OF_CLASS = 10
# In per cent. A certificate's largest error is seldom smaller, but a fraction typed as such is.
LEAST_ERROR = Decimal("0.01")


def _certificates(meter: Node, rows: Mapping[str, Row]) -> Iterator[Check]:
    for certificate in meter.parts("calibration"):
        if certificate not in certificates_of(meter):
            message = (
                f"Certificate {certificate.name} is for meter {certificate['serial']}, not {meter.name}, "
                "so it does not count. Correct the serial, or record the right certificate."
            )
            yield check(
                "certificate_for_other_meter",
                "blocking",
                message,
                rows[row_key("", certificate.id, "serial")],
            )
        elif certificate["class"] and meter["class"] not in (None, certificate["class"]):
            message = (
                f"Certificate {certificate.name} states class {certificate['class']}, but meter "
                f"{meter.name} is recorded as class {meter['class']}. Correct whichever is wrong."
            )
            yield check(
                "certificate_class_differs", "warning", message, rows[row_key("", certificate.id, "class")]
            )


def _result(subject: CheckContext, meter: Node, certificate: Node) -> Iterator[Check]:
    """Of a test late enough to set the adjustment for this period's days."""
    tested = f"The test of meter {meter.name} on {formats.day(certificate['date'])}"
    if (row := subject.row(certificate.id, "error")) is None:
        message = f"{tested} has no result. Enter the error found: any adjustment before it rests on that."
        yield check("test_result_missing", "blocking", message, subject.row(certificate.id, "date"))
        return
    error = Decimal(text_of(row))
    if meter["class"] and abs(error) > FAR_OUT_OF_CLASS * Decimal(meter["class"]):
        meant = error / 100
    elif 0 < abs(error) < LEAST_ERROR:
        meant = error * 100
    else:
        return
    message = (
        f"{tested} is entered with an error of {formats.number(error)}%, on a meter of class "
        f"{meter['class']}. Check whether the certificate says {formats.number(meant)}%."
    )
    yield check("test_error_implausible", "warning", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    for item_id, row in {row["item"]: row for row in reversed(subject.metered)}.items():
        if not subject.nodes[item_id].parts("meter"):
            message = (
                "No meter is on record for these readings, so their calibration could not be checked. "
                "Add the meter and its certificate."
            )
            yield check("meter_not_recorded", "blocking", message, row)
    meters = subject.items("meter")
    tests = [*tests_of(meters), *subject.snapshot["other_tests"]]
    for meter, message in missed_by(meters, Period(*subject.days()), tests):
        yield check("certificate_on_other_record", "blocking", message, subject.row(meter.id, "class"))
    for meter in meters:
        yield from _certificates(meter, subject.rows)
        for certificate in certificates_of(meter):
            if (certificate["date"] or "") > subject.snapshot["period"]["start"]:
                yield from _result(subject, meter, certificate)


def overdue_meters(snapshot: Snapshot, raised: Iterable[Check]) -> list[str]:
    """Those that can still be tested. No reason lifts their check."""
    gone = {
        row["item"] for row in snapshot["parameters"] if (row["field"], row["value"]) == ("testable", "no")
    }
    overdue = (each for each in raised if each["code"] == "calibration_overdue")
    return list(dict.fromkeys(each["where"] for each in overdue if each["item"] not in gone))
