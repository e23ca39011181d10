import re
from typing import Any

from django.db import migrations, models

BILL_NAMES = {"invoice": "Invoice", "joint": "Joint meter reading"}
ABOUT_A_REGISTER = re.compile("(?i)opening reading|rolled over|rollover|cumulative register|times as fast")


def code_copied_bills(apps: Any, schema_editor: Any) -> None:
    """From "Invoice 7" to its series and number."""
    readings = apps.get_model("monitoring", "Reading").objects
    for reading in list(readings.filter(particulars__has_key="copied")):
        name = reading.particulars["copied"]
        series = "joint" if name.startswith(BILL_NAMES["joint"]) else "invoice"
        reading.particulars["copied"] = {
            "series": series,
            "number": name.removeprefix(BILL_NAMES[series]).strip(),
        }
        reading.save(update_fields=["particulars"])


def mark_register_warnings(apps: Any, schema_editor: Any) -> None:
    batches = apps.get_model("monitoring", "Batch").objects
    for batch_id, warnings in list(batches.exclude(file=None).values_list("id", "warnings")):
        if found := list(filter(ABOUT_A_REGISTER.search, warnings)):
            batches.filter(id=batch_id).update(register_warnings=found)
    for scan in list(apps.get_model("evidence", "Scan").objects.filter(task="readings")):
        if result := (scan.outcome or {}).get("result"):
            result["register_warnings"] = list(filter(ABOUT_A_REGISTER.search, result["warnings"]))
            scan.save(update_fields=["outcome"])


RENAMED = [
    operation
    for model, column, options in (
        ("submission", "snapshot", {}),
        ("impact", "patch", {"help_text": "The items and parameters that take the place of the snapshot's."}),
        ("run", "draft", {"help_text": "A preview's own snapshot.", "null": True}),
    )
    for operation in (
        migrations.RenameField(model, column, f"stored_{column}"),
        migrations.AlterField(model, f"stored_{column}", models.JSONField(db_column=column, **options)),
    )
]


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0011_bills_and_days_of_stored_data"), ("evidence", "0003_scans")]

    operations = [
        # The columns keep their names, so the frozen tables are not touched.
        migrations.SeparateDatabaseAndState(state_operations=RENAMED),
        migrations.AddField(
            "batch",
            "register_warnings",
            models.JSONField(default=list, help_text="Those that doubt a register's readings."),
        ),
        migrations.RunPython(code_copied_bills, migrations.RunPython.noop),
        migrations.RunPython(mark_register_warnings, migrations.RunPython.noop),
    ]
