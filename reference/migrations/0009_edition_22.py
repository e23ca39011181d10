from datetime import date
from typing import Any

from django.db import migrations
from django.utils import timezone

# The Central Electricity Authority's CO2 Baseline Database: tCO2/MWh, including imports. Edition 22 is from
# a public transcription of its workbook.
COLUMNS = ("financial_year", "operating_margin", "build_margin", "combined_margin")
EDITION_22 = [
    ("2016-17", "0.963628", "0.872335", "0.917981"),
    ("2017-18", "0.954268", "0.866089", "0.910178"),
    ("2018-19", "0.960309", "0.881226", "0.920768"),
    ("2019-20", "0.954080", "0.868219", "0.911149"),
    ("2020-21", "0.940173", "0.865259", "0.902716"),
    ("2021-22", "0.960456", "0.868670", "0.914563"),
    ("2022-23", "0.971125", "0.866743", "0.918934"),
    ("2023-24", "0.961134", "0.552152", "0.756643"),
    ("2024-25", "0.960970", "0.511918", "0.736444"),
    ("2025-26", "0.963418", "0.445932", "0.704675"),
]
CAPTIVE = [
    ("19.0", "2022-23", "0.898687", "0.898687"),
    ("21.0", "2022-23", "0.930934", "0.972111"),
    ("21.0", "2023-24", "0.918850", "0.957211"),
    ("21.0", "2024-25", "0.899010", "0.952403"),
]


def add_figures(apps: Any, schema_editor: Any) -> None:
    editions = apps.get_model("reference", "CeaEdition").objects
    for version, financial_year, low, high in CAPTIVE:
        editions.get(version=version).captive_years.create(financial_year=financial_year, low=low, high=high)
    # A registry may have published it already. One that it dated in the future is set aside, but keeps its name.
    held = editions.filter(version__startswith="22.")
    if held.filter(published__lte=timezone.localdate()).exists():
        return
    minor = max((int(each.version.partition(".")[2]) + 1 for each in held), default=0)
    edition = editions.create(version=f"22.{minor}", published=date(2026, 8, 1))
    for year in EDITION_22:
        edition.years.create(**dict(zip(COLUMNS, year, strict=True)))


class Migration(migrations.Migration):
    dependencies = [("reference", "0008_captive_years")]

    operations = [migrations.RunPython(add_figures)]
