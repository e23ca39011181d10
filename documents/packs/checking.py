"""Checking an audit pack, offline. Nothing is unpacked to disk, and every read is bounded."""

import hashlib
import json
import stat
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, BinaryIO, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from documents.checks.report import check_report
from documents.checks.result import CheckResult, PackContents
from documents.errors import PackError
from documents.names import one_line
from documents.packs.manifest import (
    EVIDENCE,
    LOG,
    README,
    REPORT,
    WITHHELD,
    Manifest,
    ManifestFile,
    manifest_of,
)
from documents.signatures.trust import load_trust

MEGABYTE = CHUNK = 1024 * 1024
MOST_BYTES = {
    REPORT: 256 * MEGABYTE,
    LOG: 1024 * MEGABYTE,
    README: MEGABYTE // 16,
    WITHHELD: 200,
    EVIDENCE: 0,
}
MOST_DIRECTORY_BYTES = LONGEST_LOG_LINE = 16 * MEGABYTE
MOST_PROBLEMS = 50
DAMAGED = "The pack is damaged or cut short."


class _Bounded:
    """zipfile takes in a directory of any size with one read."""

    def __init__(self, file: BinaryIO) -> None:
        self.file = file

    def read(self, size: int = -1) -> bytes:
        if size > MOST_DIRECTORY_BYTES:
            raise PackError("The pack lists more files than a pack can hold.")
        return self.file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.file, name)


def check_pack(file: BinaryIO, trust_pem: bytes) -> CheckResult:
    """Any seekable file gets a verdict. Only an unusable trust file raises, with `TrustError`."""
    load_trust(trust_pem)
    verdict = CheckResult()
    try:
        with ZipFile(cast(BinaryIO, _Bounded(file))) as pack:
            if problems := list(islice(_faults_of_form(pack), MOST_PROBLEMS)):
                return CheckResult(problems=problems)
            report = b"".join(_chunks(pack, REPORT))
            verdict = check_report(report, trust_pem)
            if not verdict.valid:
                return verdict
            manifest, has_log = manifest_of(report), LOG in pack.namelist()
            problems = list(islice(_faults_of_contents(pack, manifest), MOST_PROBLEMS))
    except PackError as error:
        problems = [str(error)]
    except Exception:  # A damaged archive can make zipfile and zlib raise almost anything.
        problems = [DAMAGED]
    if problems:
        return replace(verdict, credits=None, problems=problems)
    start, end = manifest.log_start.number, manifest.log_end.number
    return replace(verdict, pack=PackContents(len(manifest.evidence), (end - start) * has_log, start + 1))


def _faults_of_form(pack: ZipFile) -> Iterator[str]:
    names = Counter(pack.namelist())
    if REPORT not in names:
        yield f"This zip file is not an audit pack: it has no {REPORT}."
        return
    yield from (
        f"The pack holds {_shown(name)} more than once." for name, count in names.items() if count > 1
    )
    for entry in pack.infolist():
        name = _shown(entry.filename)
        # zipfile bounds what it unpacks at a time for these two methods only.
        if entry.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or stat.S_ISLNK(entry.external_attr >> 16):
            yield f"The pack holds {name} in a form that a pack never uses."
        # It also stops at the size that an entry declares.
        if entry.file_size > MOST_BYTES.get(entry.filename, entry.file_size):
            yield f"The pack's {name} is too large."


def _faults_of_contents(pack: ZipFile, manifest: Manifest) -> Iterator[str]:
    names = set(pack.namelist())
    for name in sorted(names - {*MOST_BYTES, *manifest.evidence}):
        yield f"The pack holds {_shown(name)}, which the signed manifest does not list."
    for path, document in manifest.evidence.items():
        if path not in names:
            yield f"The pack lacks {path}."
        elif not _matches(pack, path, document):
            yield f"The pack's {path} is not the file that was verified."
    if README in names:
        list(_chunks(pack, README))  # It is not signed, but its checksum shows damage.
    if names.isdisjoint((LOG, WITHHELD)):
        yield f"The pack lacks {LOG}."
    elif LOG in names and (fault := _fault_of_log(pack, manifest)):
        yield fault


def _matches(pack: ZipFile, path: str, document: ManifestFile) -> bool:
    if pack.getinfo(path).file_size != document.size:
        return False
    digest = hashlib.sha256()
    for chunk in _chunks(pack, path):
        digest.update(chunk)
    return digest.hexdigest() == document.sha256


def _fault_of_log(pack: ZipFile, manifest: Manifest) -> str | None:
    link = manifest.log_start
    with pack.open(LOG) as log:
        while line := log.readline(LONGEST_LOG_LINE):
            if link.number >= manifest.log_end.number:
                return f"The log goes on after entry {link.number}, the last that was signed."
            try:
                entry = json.loads(line)
                following = link.followed_by(entry["text"])
                is_sound = isinstance(entry["text"], str) and entry == {
                    "text": entry["text"],
                    "hash": following.hash,
                }
            except (KeyError, TypeError, ValueError):
                is_sound = False
            if not is_sound:
                return f"The log's chain breaks at entry {link.number + 1}."
            link = following
    if link.number < manifest.log_end.number:
        return f"The log stops at entry {link.number} of the {manifest.log_end.number} that were signed."
    return None if link == manifest.log_end else "The log is not the one that was signed."


def _chunks(pack: ZipFile, path: str) -> Iterator[bytes]:
    with pack.open(path) as source:
        while chunk := source.read(CHUNK):
            yield chunk


def _shown(name: str) -> str:
    return one_line(name)[:150]
