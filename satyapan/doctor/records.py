"""The audit log, the snapshots whose hashes it holds, and the ledger of credits."""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from uuid import UUID

from django.db.models import Q

from accounts.models import Organisation
from audit.checking import check_log
from audit.models import Entry
from common.canonical import fingerprint
from monitoring.models import Status, Submission
from projects.models import Project, Registration, SentRevision
from registry.credits.ledger_checking import faults_of_ledger
from registry.models import Block
from satyapan.doctor.remarks import Check, named
from verification.models import Report

# By event, the details that tell one snapshot of a project from another.
FREEZINGS = {
    "project.submitted": ("number",),
    "revision.submitted": ("revision", "sending"),
    "submission.frozen": ("period", "number"),
}


def _chain(chain_id: str) -> str:
    project = Project.objects.filter(id=chain_id).first()
    owner = project.reference if project else Organisation.objects.filter(id=chain_id).first()
    return f"Chain {chain_id}" + (f" ({owner})" if owner else "")


def check_chains() -> Check:
    audit = check_log()
    for found in audit.breaks:
        yield f"{_chain(found.chain)}, entry {found.entry}", found.message
    # A chain that was rewritten from end to end holds together, but no longer has the hash that a report has.
    for report in (
        Report.objects.filter(manifest__isnull=False).select_related("period__project").iterator(100)
    ):
        log, chain = (report.manifest or {})["log"], report.period.project_id
        if not Entry.objects.filter(chain=chain, number=log["length"], hash=log["hash"]).exists():
            where = f"{_chain(str(chain))}, entry {log['length']}"
            yield where, f"This is not the entry whose hash report {report.reference} carries."
    return audit.entries


def _logged_hashes(project_id: UUID) -> dict[tuple[str, ...], str]:
    hashes = {}
    for text in Entry.objects.filter(chain=project_id, text__contains='"sha256"').values_list(
        "text", flat=True
    ):
        with suppress(LookupError, TypeError, ValueError):  # another event, or damage that the chain shows
            entry = json.loads(text)
            event, details = entry["event"], entry["details"]
            hashes[event, *(str(details[name]) for name in FREEZINGS[event])] = details["sha256"]
    return hashes


def _snapshots(project: Project) -> Iterator[tuple[str, tuple[Any, ...], Any, str | None]]:
    """Each with its name, its key in the log, and the hash that its own row holds, if any."""
    for sent in Registration.objects.filter(project=project):
        where = f"{project.reference}, registration {sent.number}"
        yield where, ("project.submitted", sent.number), sent.stored_snapshot, None
    for revised in SentRevision.objects.filter(revision__project=project).select_related("revision"):
        where = f"{project.reference}, revision {revised.revision.number}, sending {revised.number}"
        yield (
            where,
            ("revision.submitted", revised.revision_id, revised.number),
            revised.stored_snapshot,
            None,
        )
    for frozen in (
        Submission.objects.filter(period__project=project).select_related("period__project").iterator(10)
    ):
        where = f"{named(frozen.period)}, submission {frozen.number}"
        yield (
            where,
            ("submission.frozen", frozen.period_id, frozen.number),
            frozen.stored_snapshot,
            frozen.sha256,
        )


def check_snapshots() -> Check:
    count = 0
    for project in Project.objects.iterator(100):
        logged = _logged_hashes(project.id)
        for where, key, snapshot, own in _snapshots(project):
            count += 1
            actual, in_log = fingerprint(snapshot), logged.pop(tuple(map(str, key)), None)
            if own not in (None, actual):
                yield where, "The snapshot does not match its hash."
            elif actual != in_log:
                yield where, "The snapshot does not match the hash in the audit log."
        for event, *_, number in logged:
            yield (
                project.reference,
                f"The audit log records a snapshot that is gone ({event}, number {number}).",
            )
    return count


def check_serials() -> Check:
    credited = Project.objects.filter(Q(periods__issuances__isnull=False) | Q(periods__status=Status.ISSUED))
    for project_id in credited.order_by("id").values_list("id", flat=True).distinct():
        yield from faults_of_ledger(project_id)
    return Block.objects.count()
