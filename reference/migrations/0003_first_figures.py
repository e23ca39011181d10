from datetime import date
from typing import Any

from django.db import migrations

# The Central Electricity Authority's CO2 Baseline Database: tCO2/MWh, including imports.
COLUMNS = ("financial_year", "operating_margin", "build_margin", "combined_margin")
EDITIONS = {
    ("19.0", date(2023, 11, 1)): [
        ("2018-19", "0.960310", "0.881226", "0.920768"),
        ("2019-20", "0.954080", "0.868211", "0.911145"),
        ("2020-21", "0.940173", "0.865256", "0.902715"),
        ("2021-22", "0.960459", "0.868668", "0.914564"),
        ("2022-23", "0.971000", "0.867000", "0.919000"),
    ],
    ("21.0", date(2025, 11, 1)): [
        ("2020-21", "0.940173", "0.865259", "0.902716"),
        ("2021-22", "0.960456", "0.868670", "0.914563"),
        ("2022-23", "0.971016", "0.866743", "0.918880"),
        ("2023-24", "0.961327", "0.552152", "0.756739"),
        ("2024-25", "0.960857", "0.511940", "0.736398"),
    ],
}


def add_figures(apps: Any, schema_editor: Any) -> None:
    for (version, published), years in EDITIONS.items():
        edition = apps.get_model("reference", "CeaEdition").objects.create(
            version=version, published=published
        )
        for year in years:
            edition.years.create(**dict(zip(COLUMNS, year, strict=True)))
    apps.get_model("reference", "SchemeSettings").objects.create(
        version=1,
        vintage_start_month=4,
        earliest_crediting_start=date(2025, 1, 1),
        longest_crediting_years=10,
        validator_may_verify=False,
        issuing_rulebooks=["bm-t-003"],
    )


class Migration(migrations.Migration):
    dependencies = [("reference", "0002_freeze")]

    operations = [migrations.RunPython(add_figures)]
