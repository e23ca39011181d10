from typing import Any

from django.db import migrations
from django.utils import timezone

from common.frozen import freeze

STANDING = ("submitted", "in_review", "technical_review", "signed", "accepted", "issued")


def hold_until_judged(apps: Any, schema_editor: Any) -> None:
    """The worker then judges each submission under today's rules, and on today's records."""
    amendment, impact, submission = (
        apps.get_model("monitoring", name) for name in ("Amendment", "Impact", "Submission")
    )
    sent = submission.objects.filter(period__status__in=STANDING).order_by("number")
    latest: dict[Any, dict[Any, Any]] = {}
    for project_id, period_id, submission_id in sent.values_list("period__project", "period", "id"):
        latest.setdefault(project_id, {})[period_id] = submission_id
    for project_id, by_period in latest.items():
        job = apps.get_model("jobs", "Job").objects.create(
            kind="amendments", subject_id=project_id, touched_at=timezone.now()
        )
        upgrade = amendment.objects.create(project_id=project_id, number=1, cause="rules", job=job)
        impact.objects.bulk_create(
            impact(amendment=upgrade, submission_id=key, patch={"items": {}, "rows": {}}, changes=[])
            for key in by_period.values()
        )


class Migration(migrations.Migration):
    dependencies = [("monitoring", "0008_amendments")]

    operations = [
        freeze(
            "monitoring_amendment",
            "monitoring_impact",
            "monitoring_impact_evidence",
            "monitoring_judgement",
            "monitoring_assessment",
        ),
        migrations.RunPython(hold_until_judged, migrations.RunPython.noop),
    ]
