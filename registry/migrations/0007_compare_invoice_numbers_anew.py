import unicodedata
from collections.abc import Iterator
from typing import Any
from uuid import uuid4

from django.db import migrations
from django.db.models import F
from django.utils import timezone

from calc.meter_serials import invoice_key
from common.canonical import fingerprint


def _quantities(record: Any) -> Iterator[str]:
    """Each that a bill or a delivery states, anywhere in a snapshot."""
    if isinstance(record, dict):
        yield from (record[name] for name in ("stated", "quantity") if isinstance(record.get(name), str))
    for part in record.values() if isinstance(record, dict) else record if isinstance(record, list) else ():
        yield from _quantities(part)


def _particulars(claim: Any, submissions: Any) -> dict[str, Any]:
    """A short number's quantity was only in its key."""
    bare = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", claim.name).casefold())).lstrip("0")
    days, is_distinctive = claim.particulars["days"], len(bare) >= 6
    snapshots = submissions.filter(period=claim.period_id).values_list("stored_snapshot", flat=True)
    stated = () if is_distinctive else _quantities(list(snapshots))
    keyed = (each for each in stated if fingerprint(["invoice", [bare, *days, each]]) == claim.key)
    return {"days": days, "quantity": next(keyed, claim.key), "is_distinctive": is_distinctive}


def compare_anew(apps: Any, schema_editor: Any) -> None:
    """Claims and warnings take today's keys in place, so that a warning on the same facts stays cleared."""
    claims, overlaps = (apps.get_model("registry", name).objects for name in ("Claim", "Overlap"))
    submissions, keys = apps.get_model("monitoring", "Submission").objects, {}
    for claim in list(claims.filter(kind="invoice")):
        keys[claim.key] = fingerprint(["invoice", [invoice_key(claim.name), *claim.particulars["days"]]])
        claims.filter(id=claim.id).update(key=keys[claim.key], particulars=_particulars(claim, submissions))
    open_first, kept = F("cleared_at").asc(nulls_first=True), dict[str, Any]()
    for overlap in list(overlaps.filter(kind="invoice").order_by(open_first, "since")):
        if kept.setdefault(keys.get(overlap.key, overlap.key), overlap.id) != overlap.id:
            overlap.delete()  # two are now one warning, which is open if either was
    for key, overlap_id in kept.items():
        overlaps.filter(id=overlap_id).update(key=key)
    # The worker replaces the claims of a source that it does not know, and judges them again.
    jobs = apps.get_model("jobs", "Job").objects
    for project, source in set(claims.values_list("project", "source_id")):
        claims.filter(project=project, source_id=source).update(source_id=uuid4())
    for project in set(claims.values_list("project", flat=True)):
        if not jobs.filter(kind="overlaps", subject_id=project, state="queued").exists():
            jobs.create(kind="overlaps", subject_id=project, touched_at=timezone.now())


class Migration(migrations.Migration):
    dependencies = [("registry", "0006_compare_serials_anew"), ("monitoring", "0012_codes_for_words")]

    operations = [migrations.RunPython(compare_anew, migrations.RunPython.noop)]
