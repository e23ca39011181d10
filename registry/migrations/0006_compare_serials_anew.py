from typing import Any
from uuid import uuid4

from django.db import migrations
from django.db.models import F
from django.utils import timezone

from calc.meter_serials import serial_key
from common.canonical import fingerprint


def _key(serial: str) -> str:
    return fingerprint(["meter", [serial_key(serial)]])


def compare_anew(apps: Any, schema_editor: Any) -> None:
    """Claims and warnings take today's keys in place, so that a warning on the same facts stays cleared."""
    claims, overlaps = (apps.get_model("registry", name).objects for name in ("Claim", "Overlap"))
    meters = claims.filter(kind="meter")
    for name in set(meters.values_list("name", flat=True)):
        meters.filter(name=name).update(key=_key(name))
    kept: dict[str, Any] = {}
    for overlap in list(
        overlaps.filter(kind="meter").order_by(F("cleared_at").asc(nulls_first=True), "since")
    ):
        if kept.setdefault(_key(overlap.name), overlap.id) != overlap.id:
            overlap.delete()  # two spellings are now one warning, which is open if either was
    for key, overlap_id in kept.items():
        overlaps.filter(id=overlap_id).update(key=key)
    for claim in claims.filter(kind="file").iterator():
        if (pooled := sorted(map(serial_key, claim.particulars["pooled"]))) != claim.particulars["pooled"]:
            claims.filter(id=claim.id).update(particulars=claim.particulars | {"pooled": pooled})
    # The worker replaces the claims of a source that it does not know, one whole project at a time.
    for project, source in set(claims.values_list("project", "source_id")):
        claims.filter(project=project, source_id=source).update(source_id=uuid4())
    for project in apps.get_model("projects", "Project").objects.exclude(registration=None):
        apps.get_model("jobs", "Job").objects.create(
            kind="overlaps", subject_id=project.id, touched_at=timezone.now()
        )


class Migration(migrations.Migration):
    dependencies = [("registry", "0005_indexes"), ("jobs", "0001_initial")]

    operations = [migrations.RunPython(compare_anew, migrations.RunPython.noop)]
