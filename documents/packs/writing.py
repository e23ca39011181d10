"""Writing an audit pack: a signed report, with the evidence and the log that its manifest lists."""

import hashlib
import json
import stat
from collections.abc import Callable, Iterable
from typing import IO, BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from documents import clock
from documents.demo import NOTICE
from documents.errors import PackError
from documents.packs.checking import CHUNK
from documents.packs.manifest import LOG, README, REPORT, WITHHELD, Manifest, manifest_of

ABOUT = """\
Audit pack of verification report {report}

report.pdf  The signed report. It carries its cases, its results and manifest.json.
evidence/   The documents that the manifest lists, under their numbers in the report.
log.jsonl   The project's log, one entry a line. Each hash is the SHA-256 of the hash
            before it, a line feed and the entry's text. Only the entity's own pack has it.

To check all of it, offline:

    satyapan verify PACK.zip --trust trust.pem

Get trust.pem from /trust.pem on the instance that issued the report, not from whoever
sent you this pack. This note is the one file here that the signatures do not cover.
"""


def write_pack(
    out: BinaryIO,
    *,
    report: bytes,
    evidence: Iterable[tuple[str, str, Callable[[], BinaryIO]]],
    log: Iterable[tuple[str, str]] | None,
    is_demo: bool = False,
) -> None:
    """Takes (sha256, name, open) and any (text, hash). After a `PackError`, discard what `out` holds."""
    manifest = manifest_of(report)
    listed, openers = {each.sha256 for each in manifest.evidence.values()}, {}
    for sha256, name, opener in evidence:
        if sha256 not in listed:
            raise PackError(f"The report's manifest does not list {name}.")
        openers[sha256] = opener
    with ZipFile(out, "w") as pack:
        pack.writestr(_entry(README), f"{NOTICE}\n\n" * is_demo + ABOUT.format(report=manifest.report))
        pack.writestr(_entry(REPORT), report)
        for path, document in manifest.evidence.items():
            if document.sha256 not in openers:
                raise PackError(f"The report's manifest lists {path}, which was not given.")
            with openers[document.sha256]() as source, pack.open(_entry(path, document.size), "w") as target:
                if _copy(source, target) != (document.sha256, document.size):
                    raise PackError(f"The stored {path} is not the file that the report's manifest lists.")
        if log is None:
            pack.writestr(
                _entry(WITHHELD), "The log shows the entity's drafts. Ask the entity for its own pack.\n"
            )
        else:
            with pack.open(_entry(LOG), "w") as target:
                _write_log(log, manifest, target)


def _entry(path: str, size: int = 0) -> ZipInfo:
    entry = ZipInfo(path, clock.now().timetuple()[:6])
    entry.compress_type, entry.external_attr = ZIP_DEFLATED, (stat.S_IFREG | 0o644) << 16
    entry.file_size = size  # tells zipfile in advance whether it needs ZIP64
    return entry


def _copy(source: BinaryIO, target: IO[bytes]) -> tuple[str, int]:
    digest, size = hashlib.sha256(), 0
    while chunk := source.read(CHUNK):
        digest.update(chunk)
        size += target.write(chunk)
    return digest.hexdigest(), size


def _write_log(log: Iterable[tuple[str, str]], manifest: Manifest, target: IO[bytes]) -> None:
    link = manifest.log_start
    for text, stated in log:
        link = link.followed_by(text)
        if link.hash != stated:
            raise PackError(f"The log's chain breaks at entry {link.number}.")
        target.write(json.dumps({"text": text, "hash": stated}, ensure_ascii=False).encode() + b"\n")
    if link != manifest.log_end:
        raise PackError("The log does not end at the entry that the report's manifest names.")
