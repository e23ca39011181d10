from importers.cea.editions import version_rank
from reference.models import CeaYear, SchemeSettings


def scheme_settings() -> SchemeSettings:
    return SchemeSettings.objects.latest("version")


def cea_years() -> dict[str, dict[str, str]]:
    """Every edition's years by key, from the highest version down, whenever each was published or added."""
    years = sorted(
        CeaYear.objects.select_related("edition"),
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


def expected_cea_year(years: dict[str, dict[str, str]], vintage: str) -> str | None:
    """The key of the latest edition's most recent year that is not after the vintage."""
    return next((key for key, year in years.items() if year["financial_year"][:4] <= vintage[:4]), None)
