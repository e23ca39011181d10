from reference.models import CeaYear, SchemeSettings


def scheme_settings() -> SchemeSettings:
    return SchemeSettings.objects.latest("version")


def cea_years() -> dict[str, dict[str, str]]:
    """Every edition's years by key, newest first."""
    return {
        year.key: {
            "edition": year.edition.version,
            "financial_year": year.financial_year,
            "operating_margin": year.operating_margin,
            "build_margin": year.build_margin,
            "combined_margin": year.combined_margin,
        }
        for year in CeaYear.objects.select_related("edition")
    }


def expected_cea_year(years: dict[str, dict[str, str]], vintage: str) -> str | None:
    """The key of the latest edition's most recent year that is not after the vintage."""
    return next((key for key, year in years.items() if year["financial_year"][:4] <= vintage[:4]), None)
