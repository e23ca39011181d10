from typing import Any

from django.db import migrations, models

# The sectors in which each CDM scope's kinds of project lie. `Accreditation.covers` keeps them to those kinds.
SECTORS = {"1": ["01"], "2": ["01"], "3": ["01", "02"], "4": ["02"]}


def carry_over(apps: Any, schema_editor: Any) -> None:
    for one in apps.get_model("accounts", "Accreditation").objects.all():
        one.sectors = sorted({sector for scope in one.cdm_scopes for sector in SECTORS.get(scope, ())})
        one.is_limited = set(one.cdm_scopes) != set(SECTORS)
        one.save(update_fields=["sectors", "is_limited"])


class Migration(migrations.Migration):
    dependencies = [("accounts", "0007_lakh_grouping")]

    operations = [
        migrations.RenameField("accreditation", "scopes", "cdm_scopes"),
        migrations.AlterField(
            "accreditation",
            "cdm_scopes",
            models.JSONField(default=list, help_text="Those that its sectors were carried over from."),
        ),
        migrations.AddField("accreditation", "sectors", models.JSONField(default=list)),
        migrations.AddField(
            "accreditation",
            "is_limited",
            models.BooleanField(default=False, help_text="To the kinds of project in those scopes."),
        ),
        migrations.RunPython(carry_over),
    ]
