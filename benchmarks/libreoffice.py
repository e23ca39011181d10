"""Has LibreOffice recompute workbooks. The stack tests use this too."""

import csv
import re
import subprocess
from collections.abc import Mapping, Sequence
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

_TIMEOUT_SECONDS = 900
_CACHED_VALUE = re.compile(rb"(?<=</f>)<v>[^<]*</v>")
# Comma, double quote and UTF-8; and each value in full, not as it is shown.
_FIRST_SHEET_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,true,false"
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Calc/Formula/Load">
    <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
  </item>
</oor:items>
"""


def without_cached_values(workbook: bytes) -> bytes:
    stripped = BytesIO()
    with ZipFile(BytesIO(workbook)) as source, ZipFile(stripped, "w", ZIP_DEFLATED) as target:
        for name in source.namelist():
            target.writestr(name, _CACHED_VALUE.sub(b"", source.read(name)))
    return stripped.getvalue()


class LibreOffice:
    """Keeps its profile and its files in `folder`, apart from any LibreOffice that the user has open."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._profile = folder / "profile"
        (self._profile / "user").mkdir(parents=True)
        (self._profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)

    def prepare(self, workbooks: Mapping[str, bytes]) -> list[Path]:
        """Saves each under its name, with no cached value to fall back on."""
        paths = [self._folder / f"{name}.xlsx" for name in workbooks]
        for path, workbook in zip(paths, workbooks.values(), strict=True):
            path.write_bytes(without_cached_values(workbook))
        return paths

    def recompute(self, paths: Sequence[Path]) -> None:
        """In one start, however many there are."""
        command = ["soffice", f"-env:UserInstallation={self._profile.as_uri()}", "--headless"]
        command += ["--convert-to", _FIRST_SHEET_AS_CSV, "--outdir", str(self._folder), *map(str, paths)]
        subprocess.run(command, check=True, capture_output=True, timeout=_TIMEOUT_SECONDS)

    def first_sheet(self, name: str) -> list[list[str]]:
        """The rows of a recomputed workbook's first sheet."""
        with (self._folder / f"{name}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file))
