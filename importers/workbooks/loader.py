"""The script that runs calamine in a process of its own, and answers requests on its standard streams.

calamine lays a sheet out as one dense block, and aborts its process if the memory is not there. A few
bytes can ask for gigabytes in many ways (a far cell, a repeat count, a false count of strings), so the
guard is a cap on this process's memory, set before anything is loaded.
"""

import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

_CELLS_IN_BATCH = 20_000


class _Loaded:
    def __init__(self, path: str) -> None:
        self._path = path
        self._sheets: dict[str, Any] = {}
        self._cursors: list[Iterator[list[list[Any]]]] = []

    def open(self) -> list[tuple[str, bool]]:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._book = CalamineWorkbook.from_path(self._path)
        return [
            (sheet.name, sheet.visible == SheetVisibleEnum.Visible)
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]

    def size(self, name: str) -> tuple[int, int]:
        if name not in self._sheets:
            self._sheets[name] = self._book.get_sheet_by_name(name)
        end = self._sheets[name].end
        return (end[0] + 1, end[1] + 1) if end else (0, 0)

    def cursor(self, name: str) -> int:
        self._cursors.append(self._batches(name))
        return len(self._cursors) - 1

    def batch(self, cursor: int) -> list[list[Any]]:
        return next(self._cursors[cursor], [])

    def is_1904(self) -> bool:
        from importers.workbooks.formatting import is_1904

        return is_1904(self._path)

    def formatting(self, name: str) -> tuple[list[tuple[int, int, str, float]], dict[int, int]]:
        from importers.workbooks.formatting import formatting_of

        found = formatting_of(self._path, name)
        cells = [(row, column, code, value) for (column, code), (row, value) in found.formatted.items()]
        return cells, found.uncalculated

    def _batches(self, name: str) -> Iterator[list[list[Any]]]:
        height, width = self.size(name)
        if not height:
            return
        # calamine yields the empty rows above the first value, but not the empty columns to its left.
        rows = self._sheets[name].iter_rows()
        while batch := list(islice(rows, 1 + _CELLS_IN_BATCH // width)):
            yield [row if len(row) == width else [""] * (width - len(row)) + row for row in batch]


def _limit(memory: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {resource.RLIMIT_AS: memory, resource.RLIMIT_CPU: seconds, resource.RLIMIT_CORE: 0}
        for kind, most in caps.items():
            with suppress(ValueError, OSError):  # a lower limit is already in force
                resource.setrlimit(kind, (most, most))


def main(path: str, memory: str, seconds: str) -> None:
    from python_calamine import PasswordError

    sys.path.append(str(Path(__file__).parents[2]))
    _limit(int(memory), int(seconds))
    loaded = _Loaded(path)
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        request, *arguments = pickle.load(sys.stdin.buffer)
        try:
            reply = pickle.dumps(("done", getattr(loaded, request)(*arguments)))
        except PasswordError:
            reply = pickle.dumps(("locked", None))
        except BaseException as error:  # a Rust panic is not an Exception
            text = str(error).lower()
            is_large = isinstance(error, MemoryError) or any(
                sign in text for sign in ("capacity overflow", "cell limit", "too large", "exceed")
            )
            reply = pickle.dumps(("large" if is_large else "damaged", None))
        sys.stdout.buffer.write(reply)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(*sys.argv[1:])
