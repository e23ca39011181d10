"""Whether a period rests on an earlier report, or on records, that have been withdrawn or corrected."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from common import formats
from monitoring.carry import Link, chain, chains
from monitoring.models import ACCEPTED, SIGNED, Period
from phrases import _, ngettext


@dataclass(frozen=True)
class Flag:
    message: str
    must_be_corrected: bool = False
    is_harmless: bool = False


def _under_correction(period: Period) -> Iterator[Flag]:
    earlier = period.siblings.filter(number__lt=period.number, moves__transition__in=("retract", "set-aside"))
    for other in earlier.exclude(status__in=ACCEPTED).distinct():
        yield Flag(
            _(
                "The report on period {other_number} was withdrawn, and its correction is not yet accepted. "
                "This period builds on it, so its result may change."
            ).format(other_number=other.number)
        )


def _outdated(link: Link) -> Flag | None:
    period = link.outcome.run.period
    if (
        period.status not in SIGNED
        or period.is_uncertified
        or link.credits == (certified := link.outcome.credits or 0)
    ):
        return None
    cause = (
        _("The records behind period {period_number} have since changed: {changed}.")
        if link.restatement
        else _("What period {period_number} brought forward has since been corrected.")
    ).format(period_number=period.number, changed=link.restatement and link.restatement.changed)
    message = ngettext(
        "{cause} On the new figures it would give {number} credit, not {certified}",
        "{cause} On the new figures it would give {number} credits, not {certified}",
        link.credits,
    ).format(cause=cause, number=formats.number(link.credits), certified=formats.number(certified))
    if link.credits > certified:
        return Flag(
            _("{message}. Its report stands, and the entity can ask for it to be corrected.").format(
                message=message
            ),
            is_harmless=True,
        )
    return Flag(
        _("{message}, so its report must be withdrawn and corrected too.").format(message=message),
        must_be_corrected=True,
    )


def overstated(period: Period) -> list[str]:
    """Each signed report so far, its own included, that now certifies too much."""
    found = map(_outdated, chain(period, including=True))
    return [flag.message for flag in found if flag and flag.must_be_corrected]


def overstated_among(projects: QuerySet[Any, Any]) -> list[Period]:
    """The periods of these projects whose signed reports now certify too much."""
    judged = ((link.outcome.run.period, _outdated(link)) for link in chains(projects))
    return [period for period, flag in judged if flag and flag.must_be_corrected]


def flags(period: Period) -> list[Flag]:
    if waiting := list(_under_correction(period)):
        return waiting
    own = (link for link in chain(period, including=True) if link.outcome.run.period_id == period.id)
    return list(filter(None, map(_outdated, own))) if period.status in SIGNED else []


def must_be_corrected(period: Period) -> bool:
    return any(flag.must_be_corrected for flag in flags(period))
