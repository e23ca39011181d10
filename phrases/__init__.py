"""Marks text for translation, without translating it yet. It needs no Django.

`_("Meter {name}").format(name=…)` is the English `str`, so it may be stored, hashed, signed or sent to a
program, whoever is looking. It turns into the viewer's language only where a template prints it, or where
`translated` is called.
"""

import html
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from gettext import NullTranslations
from typing import Any, Protocol, Self


class Catalogue(Protocol):
    def gettext(self, message: str, /) -> str: ...
    def ngettext(self, singular: str, plural: str, number: int, /) -> str: ...


ENGLISH: Catalogue = NullTranslations()
_viewers = ENGLISH


class Phrase(str):
    """English that remembers how to say itself from a catalogue.

    The methods below keep that memory. Any other, like an f-string, gives plain English.
    """

    _say: Callable[[Catalogue], str]

    def __new__(cls, say: Callable[[Catalogue], str]) -> Self:
        phrase = super().__new__(cls, say(ENGLISH))
        phrase._say = say
        return phrase

    def format(self, /, *unnamed: object, **values: object) -> str:
        return Phrase(lambda c: self._say(c).format(*unnamed, **{k: _said(v, c) for k, v in values.items()}))

    def format_map(self, values: Mapping[str, Any], /) -> str:  # type: ignore[override]
        return Phrase(lambda c: self._say(c).format_map(values))

    def join(self, parts: Iterable[str], /) -> str:
        return joined(self, parts)

    def lower(self) -> str:
        return altered(self, str.lower)

    def __add__(self, other: str, /) -> str:
        return joined("", (self, other))

    def __radd__(self, other: str, /) -> str:
        return joined("", (other, self))

    def __html__(self) -> str:
        """What a template prints. It is all text, the translation and the values alike."""
        return html.escape(translated(self))

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def _said(value: Any, catalogue: Catalogue) -> Any:
    if not isinstance(value, Phrase):
        return value
    return str(value) if catalogue is ENGLISH else value._say(catalogue)


@lru_cache(maxsize=8192)
def _(message: str) -> str:
    return Phrase(lambda c: message and c.gettext(message))


def ngettext(singular: str, plural: str, number: int) -> str:
    return Phrase(lambda c: c.ngettext(singular, plural, number))


def joined(separator: str, parts: Iterable[str]) -> str:
    """As `str.join`, which would leave its parts English."""
    kept = tuple(parts)
    return Phrase(lambda c: _said(separator, c).join(_said(part, c) for part in kept))


def altered(text: str, alter: Callable[[str], str]) -> str:
    """The text after a change, such as of letter case, that is made in whichever language it is shown."""
    return Phrase(lambda c: alter(_said(text, c)))


def translated(text: str) -> str:
    """In the viewer's language, and so not to be stored. What is no phrase stays as it is."""
    return text._say(_viewers) if isinstance(text, Phrase) else text


def translate_with(catalogue: Catalogue) -> None:
    global _viewers
    _viewers = catalogue
