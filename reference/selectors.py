from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from importers.cea.editions import version_rank
from reference.models import CeaCaptiveYear, CeaPublication, CeaYear, SchemeSettings
from snapshots.schema import CaptiveFigures, GridData


def scheme_settings() -> SchemeSettings:
    return SchemeSettings.objects.latest("version")


def scheme_settings_at(moment: datetime) -> SchemeSettings:
    """Those in force then. The first version is in force from the start."""
    so_far = SchemeSettings.objects.filter(created_at__lte=moment).order_by("version").last()
    return so_far or SchemeSettings.objects.earliest("version")


def set_aside() -> QuerySet[Any, Any]:
    """The ids of editions that a registry dated in the future, before that was refused."""
    return CeaPublication.objects.filter(edition__published__gt=timezone.localdate()).values("edition")


def cea_years() -> dict[str, GridData]:
    """Every edition's years by key, from the highest version down, whenever each was published or added."""
    years = sorted(
        CeaYear.objects.exclude(edition__in=set_aside()).select_related("edition"),
        key=lambda year: (version_rank(year.edition.version), year.financial_year),
        reverse=True,
    )
    return {
        year.key: {
            "edition": year.edition.version,
            "financial_year": year.financial_year,
            "operating_margin": year.operating_margin,
            "build_margin": year.build_margin,
            "combined_margin": year.combined_margin,
        }
        for year in years
    }


def expected_cea_year(years: dict[str, GridData], vintage: str) -> str | None:
    """The key of the latest edition's most recent year that is not after the vintage."""
    return next((key for key, year in years.items() if year["financial_year"][:4] <= vintage[:4]), None)


def captive_figures(vintage: str, *, up_to: str | None = None) -> CaptiveFigures | None:
    """From the latest edition that has them, its most recent year that is not after the vintage.

    A vintage from before CEA first gave them takes the earliest year. `up_to` is the highest edition to use.
    """
    held = CeaCaptiveYear.objects.exclude(edition__in=set_aside()).select_related("edition")
    years = sorted(
        (year for year in held if not up_to or version_rank(year.edition.version) <= version_rank(up_to)),
        key=lambda year: (version_rank(year.edition.version), year.financial_year),
        reverse=True,
    )
    if not years:
        return None
    earliest = min(years, key=lambda year: year.financial_year)
    year = next((year for year in years if year.financial_year[:4] <= vintage[:4]), earliest)
    return {
        "edition": year.edition.version,
        "financial_year": year.financial_year,
        "low": year.low,
        "high": year.high,
    }
