"""An open workbook, whose sheets are loaded by a child process with capped memory."""

import os
import pickle
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from datetime import date, datetime, time, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple
from xml.parsers.expat import ExpatError

from importers.errors import FileRefused, Problem
from importers.rows import CellNote
from importers.workbooks import limits
from importers.workbooks.containers import inspect
from importers.workbooks.hidden import Hidden, hidden_in
from importers.workbooks.number_formats import note_for

# An empty cell is "", and so is an error such as #REF!, or a formula that was never calculated.
Cell = int | float | str | bool | time | date | datetime | timedelta

_FAULTS = {"locked": limits.LOCKED, "large": limits.TOO_SPREAD_OUT, "damaged": limits.DAMAGED}


class SheetInfo(NamedTuple):
    name: str
    is_visible: bool


class _Loader:
    def __init__(self, path: Path, memory: int) -> None:
        script = Path(__file__).with_name("loader.py")
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(script), str(path), str(memory), str(limits.MOST_SECONDS)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def ask(self, *request: object) -> Any:
        assert self._process.stdin and self._process.stdout
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            outcome, answer = pickle.load(self._process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            status = self._process.wait()
            if status in (1, 2):  # Python's own failures, which are no fault of the file
                raise RuntimeError("The workbook loader could not run.") from None
            outcome = "large" if status == -signal.SIGABRT else "damaged"
        if outcome != "done":
            raise FileRefused(Problem(_FAULTS[outcome]))
        return answer

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass


class Workbook:
    def __init__(self, path: Path, unpacked: int) -> None:
        self._path = path
        self._unpacked = unpacked
        self.sheets = self._start()

    def height(self, name: str) -> int:
        """The number of the last row that holds a value."""
        if self._loader.has_ended:  # one sheet that is too large does not bar the others
            self._loader.close()
            self._start()
        height, width = self._loader.ask("size", name)
        if height > limits.MOST_ROWS + 1:
            raise FileRefused(Problem(limits.TOO_MANY_ROWS))
        if height * width > limits.most_cells(self._unpacked):
            raise FileRefused(Problem(limits.TOO_SPREAD_OUT))
        return int(height)

    def rows(self, name: str) -> Iterator[list[Cell]]:
        """Every row from 1, hidden ones too, each from column A and all of one length."""
        self.height(name)
        loader = self._loader
        cursor = loader.ask("cursor", name)
        while batch := loader.ask("batch", cursor):
            yield from batch

    @cached_property
    def is_1904(self) -> bool:
        return bool(self._loader.ask("is_1904"))

    def cell_notes(self, name: str) -> list[CellNote]:
        self.height(name)
        formatted, uncalculated = self._loader.ask("formatting", name)
        notes = [note for cell in formatted if (note := note_for(*cell))]
        notes += [CellNote(row, column, "uncalculated") for column, row in uncalculated.items()]
        return sorted(notes, key=lambda note: note[:3])

    def hidden(self, name: str) -> Hidden:
        """Known for xlsx and xlsm only. Other formats seem to hide nothing."""
        if self._path.suffix != ".xlsx":
            return Hidden()
        try:
            return hidden_in(self._path, name)
        except (LookupError, ValueError, ExpatError):
            raise FileRefused(Problem(limits.DAMAGED)) from None

    def close(self) -> None:
        self._loader.close()

    def _start(self) -> list[SheetInfo]:
        self._loader = _Loader(self._path, limits.most_memory(self._unpacked))
        try:
            return [SheetInfo(*sheet) for sheet in self._loader.ask("open")]
        except BaseException:
            self._loader.close()
            raise


@contextmanager
def open_workbook(file: BinaryIO) -> Iterator[Workbook]:
    """Reads from the start of the file, and leaves it open and rewound."""
    try:
        container = inspect(file)
        with tempfile.TemporaryDirectory(prefix="satyapan-") as folder:
            # Given a suffix, calamine says what is wrong with a file; without one, only that it cannot tell.
            path = Path(folder, f"workbook.{container.suffix}")
            file.seek(0)
            with path.open("wb") as copy:
                shutil.copyfileobj(file, copy)
            with closing(Workbook(path, container.unpacked)) as workbook:
                yield workbook
    finally:
        file.seek(0)
