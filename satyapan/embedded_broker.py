"""How a worker reads the embedded broker, which is a SQLite file and cannot wake it."""

from functools import cached_property
from queue import Empty
from typing import Any

from kombu.transport import sqlalchemy


class Channel(sqlalchemy.Channel):
    """Looking for a message takes the file's write lock, so it looks only once the file has changed."""

    def __init__(self, connection: Any, **options: Any) -> None:
        self._empty_at: dict[str, int] = {}
        super().__init__(connection, **options)

    @cached_property
    def _watcher(self) -> Any:
        """SQLite's `data_version` ignores a connection's own writes, so this one makes none."""
        return self.session.get_bind().engine.connect()

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        version = self._watcher.exec_driver_sql("PRAGMA data_version").scalar()
        if self._empty_at.get(queue) == version:
            raise Empty
        try:
            return super()._get(queue)
        except Empty:
            self._empty_at[queue] = version
            raise

    def close(self) -> None:
        if watcher := vars(self).pop("_watcher", None):
            watcher.close()
        super().close()


class Transport(sqlalchemy.Transport):
    Channel = Channel
    polling_interval = 0.1  # the default of a second is a wait that people notice
