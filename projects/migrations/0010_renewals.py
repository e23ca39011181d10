from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("evidence", "0003_scans"), ("projects", "0009_stored_snapshots")]

    operations = [
        migrations.AddField("project", "is_renewable", models.BooleanField(default=False)),
        migrations.AddField("revision", "crediting_end", models.DateField(null=True)),
        migrations.AddField("revision", "estimates", models.JSONField(default=list)),
        migrations.AddField(
            "revision",
            "design_document",
            models.ForeignKey("evidence.evidence", models.PROTECT, null=True, related_name="+"),
        ),
        migrations.AddField(
            "revision", "design_version", models.CharField(max_length=40, blank=True, default="")
        ),
        migrations.AddField(
            "revision", "validator", models.CharField(max_length=200, blank=True, default="")
        ),
        migrations.AddField("revision", "validated_on", models.DateField(null=True)),
    ]
