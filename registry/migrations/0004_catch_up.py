from typing import Any

from django.db import migrations
from django.utils import timezone


def catch_up(apps: Any, schema_editor: Any) -> None:
    """Reports that are already accepted await issuance, and the worker compares what was already sent."""
    scheme = apps.get_model("reference", "SchemeSettings").objects.latest("version")
    due = apps.get_model("verification", "Report").objects.filter(
        status="signed",
        period__status="accepted",
        opinion__in=scheme.issuing_opinions,
        period__project__rulebook__in=scheme.issuing_rulebooks,
        run__outcome__credits__gt=0,
    )
    apps.get_model("monitoring", "Period").objects.filter(id__in=due.values("period")).update(
        awaits_issuance=True
    )
    for project in apps.get_model("projects", "Project").objects.exclude(registration=None):
        apps.get_model("jobs", "Job").objects.create(
            kind="overlaps", subject_id=project.id, touched_at=timezone.now()
        )


class Migration(migrations.Migration):
    dependencies = [("registry", "0003_credits_and_overlaps"), ("jobs", "0001_initial")]

    operations = [migrations.RunPython(catch_up, migrations.RunPython.noop)]
