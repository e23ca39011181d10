"""The editions that are held, and how a new one stands against them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter

from django.utils import timezone

from importers.cea.editions import MARGINS, Captive, Edition, Year, version_rank
from phrases import _
from reference.models import CeaEdition, CeaPublication

# Between editions 19 and 21, CEA revised no margin by as much as 0.0003.
LARGE_REVISION = Decimal("0.01")
# It ships from a public transcription. The others were read from CEA's own workbooks.
TRANSCRIBED = 22


@dataclass(frozen=True)
class HeldEdition:
    record: CeaEdition
    figures: Edition
    publication: CeaPublication | None

    @property
    def is_transcribed(self) -> bool:
        return self.publication is None and version_rank(self.record.version)[0] == TRANSCRIBED

    @property
    def is_set_aside(self) -> bool:
        return self.publication is not None and self.record.published > timezone.localdate()


@dataclass(frozen=True)
class Margin:
    name: str
    value: Decimal
    before: Decimal | None

    @property
    def change(self) -> Decimal:
        return Decimal(0) if self.before is None else self.value - self.before


@dataclass(frozen=True)
class YearRevision:
    financial_year: str
    margins: list[Margin]
    is_new: bool

    @property
    def largest_change(self) -> Decimal:
        return max(abs(margin.change) for margin in self.margins)


def held_editions() -> list[HeldEdition]:
    """The highest version first."""
    publications = CeaPublication.objects.select_related("workbook__blob")
    by_edition = {publication.edition_id: publication for publication in publications}
    records = CeaEdition.objects.prefetch_related("years", "captive_years")
    held = [HeldEdition(record, _figures(record), by_edition.get(record.id)) for record in records]
    return sorted(held, key=lambda each: version_rank(each.record.version), reverse=True)


def _figures(record: CeaEdition) -> Edition:
    years = [
        Year(year.financial_year, *(Decimal(getattr(year, margin)) for margin in MARGINS))
        for year in record.years.all()
    ]
    captive = [
        Captive(year.financial_year, Decimal(year.low), Decimal(year.high))
        for year in record.captive_years.all()
    ]
    in_order = attrgetter("financial_year")
    return Edition(
        record.version,
        record.published,
        tuple(sorted(years, key=in_order)),
        tuple(sorted(captive, key=in_order)),
    )


def future_month(month: date | None) -> str | None:
    if month is None or month <= timezone.localdate():
        return None
    return _(
        "It is dated {month}, which is still to come. Check the month, and that this is CEA's own workbook."
    ).format(month=f"{month:%B %Y}")


@dataclass(frozen=True)
class EditionComparison:
    """An edition that is about to be published, among those held."""

    edition: Edition
    held: list[HeldEdition]

    @property
    def same(self) -> HeldEdition | None:
        return next((each for each in self.held if each.record.version == self.edition.version), None)

    @property
    def adds_captive(self) -> bool:
        """To an edition that is held without them."""
        return bool(self.same and self.edition.captive and not self.same.figures.captive)

    @property
    def adds_nothing(self) -> bool:
        return bool(self.same and self.same.publication) and not self.adds_captive

    @property
    def _in_use(self) -> list[Edition]:
        return [each.figures for each in self.held if not each.is_set_aside]

    @property
    def lower(self) -> list[Edition]:
        rank = version_rank(self.edition.version)
        return [each for each in self._in_use if version_rank(each.version) < rank]

    @property
    def higher(self) -> list[Edition]:
        rank = version_rank(self.edition.version)
        return [each for each in self._in_use if version_rank(each.version) > rank]

    @property
    def compared_with(self) -> Edition | None:
        return self.same.figures if self.same else next(iter(self.lower), None)

    def revisions(self) -> list[YearRevision]:
        earlier = {year.start: year for year in self.compared_with.years} if self.compared_with else {}
        return [
            YearRevision(
                year.financial_year,
                [
                    Margin(
                        name.replace("_", " "),
                        getattr(year, name),
                        getattr(earlier.get(year.start), name, None),
                    )
                    for name in MARGINS
                ],
                is_new=year.start not in earlier,
            )
            for year in self.edition.years
        ]

    def obstacles(self) -> list[str]:
        version, last = self.edition.version, self.edition.years[-1]
        if fault := future_month(self.edition.published):
            return [fault]
        if self.same and self.same.is_set_aside:
            return [
                _(
                    "Edition {version} was published here with a date in the future, and is set aside. Type "
                    "the right figures under a version of their own."
                ).format(version=version)
            ]
        if self.same:
            held, captive = self.same.figures, self.edition.captive
            if held.years == self.edition.years and (not captive or held.captive in ((), captive)):
                return []
            return [
                _(
                    "Edition {version} is already published with other figures, and cannot be changed. If "
                    "this is a correction by CEA, type its figures under a version of its own."
                ).format(version=version)
            ]
        clashes = [other for other in self.lower if other.years[-1].start > last.start]
        clashes += [other for other in self.higher if other.years[-1].start < last.start]
        return [
            _(
                "Edition {version} ends with {financial_year}, and edition {other_version} with "
                "{year_financial_year}. A higher version cannot end earlier: check the version and years."
            ).format(
                version=version,
                financial_year=last.financial_year,
                other_version=other.version,
                year_financial_year=other.years[-1].financial_year,
            )
            for other in clashes[:1]
        ]

    def cautions(self) -> list[str]:
        if self.same or not (previous := self.compared_with):
            return []
        cautions = [
            _(
                "A margin for {financial_year} moves by {largest_change} tCO₂/MWh, far more than CEA "
                "usually revises. Check that the figures include imports and are in the right columns."
            ).format(financial_year=revision.financial_year, largest_change=f"{revision.largest_change:f}")
            for revision in self.revisions()
            if revision.largest_change > LARGE_REVISION
        ]
        versions = version_rank(self.edition.version)[0] - version_rank(previous.version)[0]
        if versions != self.edition.years[-1].start - previous.years[-1].start:
            cautions.append(
                _(
                    "Each edition usually adds one year, but edition {version} ends with {financial_year} "
                    "and this one with {year_financial_year}. Check the version and years."
                ).format(
                    version=previous.version,
                    financial_year=previous.years[-1].financial_year,
                    year_financial_year=self.edition.years[-1].financial_year,
                )
            )
        return cautions
