"""A report's signed list of its evidence and its log, and where each lies in an audit pack."""

import hashlib
import json
import re
from dataclasses import dataclass
from io import BytesIO
from typing import Any

from pyhanko.pdf_utils.reader import PdfFileReader

from documents.errors import PackError
from documents.names import one_line
from documents.pdf.embedded import embedded_files

MANIFEST = "manifest.json"
REPORT, LOG, README, EVIDENCE = "report.pdf", "log.jsonl", "README.txt", "evidence/"
# Stands in for the log, so that one which has merely gone missing is a fault.
WITHHELD = "log-withheld.txt"
LONGEST_NAME_BYTES = 120


@dataclass(frozen=True)
class ManifestFile:
    sha256: str
    size: int


@dataclass(frozen=True)
class ChainPosition:
    """One entry of the log. Number 0, with an empty hash, is the chain's beginning."""

    number: int
    hash: str

    def followed_by(self, text: str) -> "ChainPosition":
        return ChainPosition(self.number + 1, hashlib.sha256(f"{self.hash}\n{text}".encode()).hexdigest())


@dataclass(frozen=True)
class Manifest:
    report: str
    evidence: dict[str, ManifestFile]  # by its path in a pack
    log_start: ChainPosition  # the entry before the first that a pack holds
    log_end: ChainPosition


def manifest_of(report: bytes) -> Manifest:
    try:
        return _parse(json.loads(embedded_files(PdfFileReader(BytesIO(report)))[MANIFEST]))
    except Exception as error:  # A damaged file can make the PDF parser raise almost anything.
        raise PackError(
            f"The report carries no readable {MANIFEST}, so it cannot have an audit pack."
        ) from error


def _parse(manifest: dict[str, Any]) -> Manifest:
    if manifest["format"] != 1:
        raise ValueError("Unknown format.")
    evidence = {
        f"{EVIDENCE}{int(each['number']):03}-{_safe(each['name'])}": ManifestFile(
            each["sha256"], int(each["size"])
        )
        for each in manifest["evidence"]
    }
    if len(evidence) < len(manifest["evidence"]):
        raise ValueError("Two documents have one number.")
    log = manifest["log"]
    start = log.get("start") or {"number": 0, "hash": ""}
    return Manifest(
        report=one_line(str(manifest["report"])),
        evidence=evidence,
        log_start=ChainPosition(int(start["number"]), start["hash"]),
        log_end=ChainPosition(int(log["length"]), log["hash"]),
    )


def _safe(name: str) -> str:
    """A name that any system can unpack. Packs already handed over are checked by it: do not change it."""
    name = re.sub(r'[<>:"/\\|?*]|\.{2,}', "_", one_line(name)).strip(". ") or "document"
    stem, suffix = re.split(r"(?=\.[A-Za-z0-9]{1,8}$)|$", name, maxsplit=1)
    return stem.encode()[: LONGEST_NAME_BYTES - len(suffix)].decode(errors="ignore").rstrip(". ") + suffix
