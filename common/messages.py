from typing import Any

from django.contrib.messages.storage.session import SessionStorage

from phrases import translated


class TranslatingStorage(SessionStorage):
    """A message waits in the session as plain text, so it is translated on its way in."""

    def add(self, level: int, message: Any, extra_tags: str | None = "") -> None:
        super().add(level, translated(message), extra_tags)
