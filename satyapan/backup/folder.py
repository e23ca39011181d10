"""Putting a restored instance in the data folder, so that no mix of old and new is ever served."""

import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from satyapan import instance
from satyapan.maintenance import flush, write_durably

STAGING = "restoring"
UNFINISHED = "A restore was interrupted. Run `satyapan restore` again."
DATABASES = [
    f"{name}{part}" for name in (instance.DATABASE_FILE, "broker.sqlite3") for part in ("", "-wal", "-shm")
]


class Folder:
    def __init__(self, path: Path, private: Mapping[str, str], *, has_database: bool) -> None:
        """`private` has the text of each small file that is to be written."""
        self.path, self.private, self.has_database = path, private, has_database
        self.staging, self.note = path / STAGING, path / instance.UNFINISHED_FILE
        self.set_aside: Path | None = None

    @property
    def is_used(self) -> bool:
        return self.has_database or bool(self.private)

    @property
    def was_interrupted(self) -> bool:
        return self.note.is_file() and self.note.read_text() == UNFINISHED

    def in_the_way(self) -> list[Path]:
        names = [*DATABASES, instance.SECRET_FILE, instance.DEMO_FILE] if self.has_database else self.private
        found = [path for name in names if (path := self.path / name).exists()]
        return [path for path in found if not self._is_same(path)]

    def _is_same(self, path: Path) -> bool:
        wanted = self.private.get(path.name)
        return wanted is not None and path.read_bytes().strip() == wanted.encode().strip()

    @contextmanager
    def staged(self) -> Iterator[None]:
        """Whatever is in `staging` at the end takes the place of what the folder held."""
        if not self.is_used:
            yield
            return
        shutil.rmtree(self.staging, ignore_errors=True)
        self.staging.mkdir(mode=0o700, parents=True)
        # Served now, a folder with nothing to keep would become a new, empty instance.
        if is_new := self.has_database and not (self.in_the_way() or self.note.exists()):
            write_durably(self.note, UNFINISHED)
        try:
            for name, text in self.private.items():
                write_durably(self.staging / name, text)
            yield
        except BaseException:
            shutil.rmtree(self.staging, ignore_errors=True)
            if is_new:
                self.note.unlink()
            raise
        self._swap()

    def _swap(self) -> None:
        flush(*self.staging.iterdir())
        write_durably(self.note, UNFINISHED)
        if old := self.in_the_way():
            self.set_aside = Path(tempfile.mkdtemp(prefix=time.strftime("replaced-%Y%m%d-"), dir=self.path))
            for path in old:
                path.replace(self.set_aside / path.name)
            for name in self.private.keys() - {path.name for path in old}:
                if (shared := self.path / name).exists():  # so that what is set aside is whole
                    shutil.copy(shared, self.set_aside)
            flush(self.set_aside)
        for path in list(self.staging.iterdir()):
            path.replace(self.path / path.name)
        self.staging.rmdir()
        flush(self.path)
        self.note.unlink()
        flush(self.path)
