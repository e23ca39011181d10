"""An amendment and its judgement, in sentences."""

from collections.abc import Iterator
from decimal import Decimal

from common import formats
from monitoring.amendments.changes import summary
from monitoring.models import Amendment, Impact, Judgement
from phrases import _, joined

MOST_QUOTED = 3


def what_happened(impact: Impact) -> str:
    if impact.amendment.cause == Amendment.Cause.RULES:
        return _("Satyapan was upgraded, and its calculation rules changed.")
    return summary(impact.changes)


def _tonnes(text: str) -> str:
    return formats.number(text, 3)


def _harms(judgement: Judgement, number: int) -> Iterator[str]:
    before, after = judgement.submitted_credits, judgement.credits
    owed = judgement.submitted_deficit, judgement.deficit
    if before is not None and after is not None and after < before:
        yield _("The change lowers the credits of period {number} from {before} to {after}.").format(
            number=number, before=formats.number(before), after=formats.number(after)
        )
    else:
        for vintage, stated, lowered in judgement.lowered_vintages:
            yield _("The change lowers the credits of vintage {vintage} from {before} to {after}.").format(
                vintage=vintage, before=formats.number(stated), after=formats.number(lowered)
            )
    if Decimal(owed[1]) > Decimal(owed[0]):
        yield _(
            "The change raises the deficit that period {number} carries forward "
            "from {before} to {after} tCO₂e."
        ).format(number=number, before=_tonnes(owed[0]), after=_tonnes(owed[1]))
    if judgement.faults:
        yield _("With the change, period {number} cannot be calculated: {why}").format(
            number=number, why=_quoted(judgement.faults)
        )
    if judgement.blocking:
        yield _("With the change, period {number} fails a blocking check: {why}").format(
            number=number, why=_quoted(judgement.blocking)
        )
    if judgement.matches:
        yield _(
            "The registry must look into the change, because period {number} may count something twice."
        ).format(number=number)


def _quoted(messages: list[str]) -> str:
    return " ".join(message.rstrip(".") + "." for message in messages[:MOST_QUOTED])


def verdict(judgement: Judgement | None, number: int) -> str:
    if judgement is None:
        return _("Period {number} has not been recalculated yet.").format(number=number)
    if not judgement.holds:
        return _("The result of period {number} still holds.").format(number=number)
    return joined(" ", _harms(judgement, number)) or _(
        "The change lowers the result of period {number}. Only an earlier amendment, which nobody has "
        "verified, makes up for it."
    ).format(number=number)


def why_held(impact: Impact) -> str:
    number = impact.submission.period.number
    return _(
        "On {day}, after period {number} was submitted, there was an amendment. {what} {verdict} Until it is "
        "assessed, or the period is submitted again, nothing can be signed, accepted or issued for period "
        "{number} or any later period."
    ).format(
        day=formats.day(impact.created_at),
        number=number,
        what=what_happened(impact),
        verdict=verdict(impact.result, number),
    )
