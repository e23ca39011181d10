"""The archive, as docs/backup.md describes it. Every later release must read what this writes."""

import hashlib
import hmac
import json
import os
import re
import secrets
import shutil
import stat
import tempfile
import time
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from common import progress
from satyapan.instance import DEMO_FILE, SECRET_FILE, CannotStart
from satyapan.maintenance import flush

FORMAT = 1
LABEL, MANIFEST = "satyapan-backup", "manifest.json"
# The label is stored first, so its name and its text follow the 30 bytes of the first ZIP header.
OPENING = re.compile(rb"(?s)PK\x03\x04.{26}satyapan-backupformat (\d{1,6})\n")
SEAL, SEAL_LENGTH = b"sha256:", 64
TABLE, FILE = re.compile(r"tables/(\w+)\.jsonl", re.ASCII), re.compile(r"files/([0-9a-f]{64})")
PRIVATE = (SECRET_FILE, DEMO_FILE)
LARGEST = {LABEL: 64, MANIFEST: 256 << 20, SECRET_FILE: 1 << 16, DEMO_FILE: 1 << 20}
CHUNK = 1 << 20


@dataclass
class BackupManifest:
    made_at: str
    release: str
    migrations: list[str]
    secret_check: str
    tables: dict[str, dict[str, Any]] = field(default_factory=dict)  # each one's columns and count of rows
    lost_files: dict[str, str] = field(default_factory=dict)  # by hash, `missing` or `damaged`

    @property
    def rows(self) -> int:
        return sum(table["rows"] for table in self.tables.values())

    def is_secret(self, secret: str) -> bool:
        return secret_check(secret, self.secret_check.partition(":")[0]) == self.secret_check


def secret_check(secret: str, salt: str = "") -> str:
    salt = salt or secrets.token_hex(16)
    check = hmac.digest(os.fsencode(secret), f"{LABEL} {salt}".encode(), "sha256")
    return f"{salt}:{check.hex()}"


def _hash(file: IO[bytes], length: int) -> bytes:
    digest = hashlib.sha256()
    while length > 0 and (chunk := file.read(min(CHUNK, length))):
        digest.update(chunk)
        length -= len(chunk)
    return digest.hexdigest().encode()


def _sealed_part(file: IO[bytes]) -> bytes:
    """The hash of all but the seal's own digits, at which this leaves the file."""
    length = file.seek(0, os.SEEK_END) - SEAL_LENGTH
    file.seek(0)
    return _hash(file, length)


def is_an_archive(path: Path) -> bool:
    with path.open("rb") as file:
        return OPENING.match(file.read(64)) is not None


class Writer:
    def __init__(self, members: ZipFile) -> None:
        self._members = members

    def _member(self, name: str, compression: int = ZIP_DEFLATED) -> ZipInfo:
        member = ZipInfo(name, time.localtime()[:6])
        member.compress_type, member.external_attr = compression, (stat.S_IFREG | 0o600) << 16
        return member

    def add(self, name: str, content: bytes) -> None:
        self._members.writestr(self._member(name, ZIP_STORED if name == LABEL else ZIP_DEFLATED), content)

    def add_table(self, table: str, lines: Iterable[bytes]) -> int:
        count = 0
        with self._members.open(self._member(f"tables/{table}.jsonl"), "w", force_zip64=True) as member:
            for line in lines:
                member.write(line)
                count += 1
        return count

    def add_file(self, sha256: str, file: IO[bytes]) -> None:
        with self._members.open(self._member(f"files/{sha256}"), "w", force_zip64=True) as member:
            shutil.copyfileobj(file, member, CHUNK)

    def add_manifest(self, manifest: BackupManifest) -> None:
        self.add(MANIFEST, json.dumps(asdict(manifest), indent=1).encode())


@contextmanager
def writing(path: Path) -> Iterator[Writer]:
    """The archive takes its name only when it is whole, read back and on the disk."""
    descriptor, name = tempfile.mkstemp(".partial", f".{path.name[:40]}.", path.parent)
    partial = Path(name)
    try:
        with os.fdopen(descriptor, "w+b") as file:
            with ZipFile(file, "w") as members:
                members.comment = SEAL + b"0" * SEAL_LENGTH
                writer = Writer(members)
                writer.add(LABEL, f"format {FORMAT}\n".encode())
                yield writer
            seal = _sealed_part(file)
            file.seek(-SEAL_LENGTH, os.SEEK_END)
            file.write(seal)
            file.flush()
            os.fsync(descriptor)
            _opened(file, path, is_sealed=True)
        partial.replace(path)
        flush(path.parent)
    finally:
        partial.unlink(missing_ok=True)


class Archive:
    """Members are only ever read by name, never unpacked to where their names point."""

    def __init__(self, members: ZipFile) -> None:
        self._members, names = members, members.namelist()
        for member in members.infolist():
            name, kind = member.orig_filename, stat.S_IFMT(member.external_attr >> 16)
            is_known = name in LARGEST or TABLE.fullmatch(name) or FILE.fullmatch(name)
            if not is_known or kind not in (0, stat.S_IFREG):
                raise ValueError(f"it holds {name[:100]!r}, which no backup does")
            if member.file_size > LARGEST.get(name, member.file_size):
                raise ValueError(f"its {name} is too large")
        if len(set(names)) < len(names):
            raise ValueError("two of its members have one name")
        self.manifest = BackupManifest(**json.loads(members.read(MANIFEST)))
        self.files = [found[1] for name in names if (found := FILE.fullmatch(name))]
        self.private = {name: members.read(name).decode() for name in PRIVATE if name in names}
        if {found[1] for name in names if (found := TABLE.fullmatch(name))} != self.manifest.tables.keys():
            raise ValueError("its tables are not those that its manifest lists")

    def open_file(self, sha256: str) -> IO[bytes]:
        return self._members.open(f"files/{sha256}")

    def rows(self, table: str) -> Iterator[list[Any]]:
        with self._members.open(f"tables/{table}.jsonl") as member:
            yield from (json.loads(line) for line in member)

    def check(self) -> None:
        manifest = self.manifest
        datetime.fromisoformat(manifest.made_at)
        if not all(isinstance(text, str) for text in (manifest.secret_check, *manifest.migrations)):
            raise TypeError("its manifest is malformed")
        if SECRET_FILE in self.private and not manifest.is_secret(self.private[SECRET_FILE].strip()):
            raise ValueError("the secret that it holds is not its own")
        for table, stated in progress.each("Checking the tables", manifest.tables.items()):
            width = len(stated["columns"])
            if sum(isinstance(row, list) and len(row) == width for row in self.rows(table)) != stated["rows"]:
                raise ValueError(f"its table {table} does not have the rows that its manifest counts")
        column = manifest.tables["evidence_blob"]["columns"].index("sha256")
        if {row[column] for row in self.rows("evidence_blob")} != {*self.files, *manifest.lost_files.keys()}:
            raise ValueError("its files are not those that its database names")
        for sha256 in progress.each("Checking the files", self.files):
            with self.open_file(sha256) as file:
                if _hash(file, 1 << 63) != sha256.encode():
                    raise ValueError(f"its file {sha256} does not match its hash")


def _opened(file: IO[bytes], path: Path, *, is_sealed: bool = False) -> Archive:
    file.seek(0)
    if not (opening := OPENING.match(file.read(64))):
        raise CannotStart(f"{path} is not a Satyapan backup. Name a file that `satyapan backup` wrote.")
    if not is_sealed and _sealed_part(file) != file.read():
        raise CannotStart(f"{path} is cut short or altered: it does not match its seal. Use another copy.")
    if int(opening[1]) > FORMAT:
        raise CannotStart(
            f"{path} is from a later release (format {int(opening[1])}). Upgrade, then restore it."
        )
    try:
        archive = Archive(ZipFile(file))
        archive.check()
    except (
        *(BadZipFile, zlib.error, EOFError, RuntimeError),  # the container
        *(ValueError, LookupError, TypeError, AttributeError),  # what it holds
    ) as fault:
        raise CannotStart(f"{path} is not a sound backup: {fault}. Use another.") from fault
    return archive


@contextmanager
def reading(path: Path) -> Iterator[Archive]:
    """Every byte is checked before the archive is given."""
    if not path.is_file():
        raise CannotStart(f"There is no file at {path}. Name one that `satyapan backup` wrote.")
    with path.open("rb") as file:
        yield _opened(file, path)
