"""A signed report's audit pack."""

from functools import partial
from tempfile import TemporaryFile
from typing import Any, BinaryIO, cast

from accounts import demo
from accounts.models import Membership
from audit.models import Entry
from common.errors import NotFound
from evidence.models import Blob
from evidence.store import open_blob, read_blob
from projects.access import owns
from verification.models import Report


def audit_pack(actor: Membership, report: Report) -> BinaryIO:
    """The log records the entity's drafts, so only its own pack has it, to hand over as it chooses."""
    from documents.packs.writing import write_pack

    if not (report.manifest and report.final_signature):
        raise NotFound
    evidence: list[Any] = [
        (listed["sha256"], listed["name"], partial(open_blob, Blob(sha256=listed["sha256"])))
        for listed in report.manifest["evidence"]
    ]
    project = report.period.project
    entries = Entry.objects.filter(chain=project.id, number__lte=report.manifest["log"]["length"])
    log = entries.values_list("text", "hash").iterator() if owns(actor, project) else None
    pack = cast(BinaryIO, TemporaryFile())  # noqa: SIM115 - the response closes it
    write_pack(
        pack, report=read_blob(report.final_signature.pdf), evidence=evidence, log=log, is_demo=demo.is_demo()
    )
    pack.seek(0)
    return pack
