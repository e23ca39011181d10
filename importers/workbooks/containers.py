"""What kind of workbook a file holds and how large it unpacks, found without loading any sheet."""

import io
import struct
import zipfile
import zlib
from dataclasses import dataclass
from typing import BinaryIO

from importers.errors import FileRefused, Problem
from importers.workbooks import limits
from importers.workbooks.open_document import check_rows
from phrases import _

_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND = b"\xd0\xcf\x11\xe0"
_OPEN_DOCUMENT = b"application/vnd.oasis.opendocument."
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError, OverflowError)


@dataclass(frozen=True)
class Container:
    suffix: str
    unpacked: int


def is_workbook(start: bytes) -> bool:
    """Whether a file is packed as workbooks are. `open_workbook` refuses other files packed that way."""
    return start.startswith((*_ZIP, _COMPOUND))


def inspect(file: BinaryIO) -> Container:
    size = file.seek(0, io.SEEK_END)
    if size > limits.MOST_BYTES:
        raise FileRefused(Problem(limits.TOO_LARGE))
    file.seek(0)
    start = file.read(8)
    file.seek(0)
    if start.startswith(_COMPOUND):
        _check_compound(file)
        return Container("xls", size)
    if not start.startswith(_ZIP):
        if start.startswith(b"%PDF"):
            raise _other_kind(_("a PDF"))
        raise _other_kind(_("another kind of file") if size else _("an empty file"))
    try:
        with zipfile.ZipFile(file) as archive:
            _check_parts(archive.infolist())
            container = Container(_suffix(archive), _unpacked(archive))
            if container.suffix == "ods":
                with archive.open("content.xml") as content:
                    check_rows(content)
            return container
    except (*_ZIP_FAULTS, NotImplementedError, KeyError):
        raise FileRefused(Problem(limits.DAMAGED)) from None


def _check_compound(file: BinaryIO) -> None:
    """Office keeps xls, doc and every encrypted file in one container, whose entries start on 128 bytes."""
    wanted = ("Workbook", "Book", "EncryptedPackage", "WordDocument", "PowerPoint Document")
    names = {f"{name}\0".encode("utf-16-le"): name for name in wanted}
    found = set()
    while block := file.read(limits.MB):
        for pattern, name in names.items():
            at = block.find(pattern)
            while at > 0 and at % 128:
                at = block.find(pattern, at + 1)
            if at >= 0:
                found.add(name)
    if found & {"Workbook", "Book"}:
        return
    if "EncryptedPackage" in found:
        raise FileRefused(Problem(limits.LOCKED))
    if found:
        raise _other_kind(_("a Word document") if "WordDocument" in found else _("a presentation"))


def _check_parts(parts: list[zipfile.ZipInfo]) -> None:
    if len(parts) > limits.MOST_PARTS:
        raise FileRefused(Problem(limits.ARCHIVE))
    if any(part.flag_bits & 1 for part in parts):
        raise FileRefused(Problem(limits.LOCKED))
    # Workbooks use no other method, and the others cannot be unpacked a little at a time.
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise FileRefused(Problem(limits.ARCHIVE))
    if sum(part.file_size for part in parts) > limits.MOST_UNPACKED:
        raise FileRefused(Problem(limits.TOO_LARGE_UNPACKED))


def _suffix(archive: zipfile.ZipFile) -> str:
    names = {name.replace("\\", "/").lower() for name in archive.namelist()}
    if "word/document.xml" in names:
        raise _other_kind(_("a Word document"))
    if "ppt/presentation.xml" in names:
        raise _other_kind(_("a presentation"))
    if "xl/workbook.bin" in names:
        return "xlsb"
    if any(name.startswith("xl/") for name in names) or "[content_types].xml" in names:
        return "xlsx"
    if "mimetype" in archive.namelist():
        with archive.open("mimetype") as part:
            media_type = part.read(100)
        if media_type.startswith(_OPEN_DOCUMENT + b"spreadsheet"):
            return "ods"
        if media_type.startswith(_OPEN_DOCUMENT):
            raise _other_kind(_("a text document, drawing or presentation"))
    raise FileRefused(Problem(limits.ARCHIVE))


def _unpacked(archive: zipfile.ZipFile) -> int:
    total = 0
    for info in archive.infolist():
        # zipfile stops at the declared size, which may be false. calamine does not stop there.
        info.file_size = 2 * limits.MOST_UNPACKED
        with archive.open(info) as part:
            while block := part.read(limits.MB):
                total += len(block)
                if total > limits.MOST_UNPACKED:
                    raise FileRefused(Problem(limits.TOO_LARGE_UNPACKED))
    return total


def _other_kind(kind: str) -> FileRefused:
    return FileRefused(Problem(limits.OTHER_KIND.format(kind=kind)))
