"""What the scheme's settings ask of a renewal. They are applied again as it is sent and approved."""

from collections.abc import Iterator
from datetime import date

from dateutil.relativedelta import relativedelta
from django.utils import timezone

from common import formats
from phrases import _
from projects.crediting import CreditingPeriod, crediting_periods, length_faults
from projects.models import Project, Revision
from reference.models import SchemeSettings
from reference.selectors import scheme_settings
from reference.vintages import DAY, crediting_years


def _opens_on(last: CreditingPeriod, scheme: SchemeSettings) -> date:
    return last.end + DAY - relativedelta(months=scheme.renewal_opens_months)


def why_not_renewed(project: Project) -> list[str]:
    """Why the project can have no further crediting period today."""
    if not project.is_registered:
        return [_("Only a registered project's crediting period is renewed.")]
    if not project.is_renewable:
        return [_("This project was registered with a fixed crediting period, which cannot be renewed.")]
    held, scheme = crediting_periods(project), scheme_settings()
    if len(held) > scheme.most_renewals:
        return [
            _("This registry's settings allow {renewals}, so this crediting period is the last.").format(
                renewals=formats.count(scheme.most_renewals, "renewal")
            )
        ]
    if timezone.localdate() < (opens := _opens_on(held[-1], scheme)):
        return [
            _(
                "The crediting period runs to {end}. This registry's settings let you renew it from {opens}."
            ).format(end=formats.day(held[-1].end), opens=formats.day(opens))
        ]
    return []


def _validation_faults(day: date, last: CreditingPeriod, scheme: SchemeSettings) -> Iterator[str]:
    earliest = max(_opens_on(last, scheme), (last.record.validated_on or date.min) + DAY)
    if day > timezone.localdate():
        yield _("This date is still to come. Enter the date of the validation report.")
    elif day < earliest:
        yield _("A renewal needs a new validation, dated {earliest} or later.").format(
            earliest=formats.day(earliest)
        )


def term_faults(renewal: Revision) -> Iterator[tuple[str, str]]:
    """Of one that is not yet approved, each with the field that is at fault."""
    start, end, document = renewal.applies_from, renewal.crediting_end, renewal.design_document
    assert end and document and renewal.validated_on
    held, scheme = crediting_periods(renewal.project), scheme_settings()
    if start != (due := held[-1].end + DAY):
        yield (
            "applies_from",
            _("A renewal starts on {due}, the day after the crediting period ends.").format(
                due=formats.day(due)
            ),
        )
    yield from (("end", fault) for fault in length_faults(start, end, scheme, is_renewable=True))
    if document.blob_id in {one.record.design_document.blob_id for one in held if one.record.design_document}:
        yield (
            "document",
            _("This file is the design document of an earlier crediting period. Upload the revalidated one."),
        )
    yield from (
        ("validated_on", fault) for fault in _validation_faults(renewal.validated_on, held[-1], scheme)
    )
    years = len(crediting_years(start, end))
    if len(renewal.estimates) != years or any(tonnes.startswith("-") for tonnes in renewal.estimates):
        yield (
            "tco2",
            _("Give an estimate of 0 or more for each of the {years} crediting years.").format(years=years),
        )
