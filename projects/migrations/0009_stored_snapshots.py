from django.db import migrations, models

RENAMED = [
    operation
    for model in ("registration", "sentrevision")
    for operation in (
        migrations.RenameField(model, "snapshot", "stored_snapshot"),
        migrations.AlterField(model, "stored_snapshot", models.JSONField(db_column="snapshot")),
    )
]


class Migration(migrations.Migration):
    dependencies = [("projects", "0008_corrections")]

    # The columns keep their names, so the frozen tables are not touched.
    operations = [migrations.SeparateDatabaseAndState(state_operations=RENAMED)]
