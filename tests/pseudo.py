"""A stand-in language that has every message, with accents on its vowels."""

import re
from gettext import NullTranslations

LANGUAGE = "hi"
ACCENTS = str.maketrans("aeiouAEIOU", "áéíóúÁÉÍÓÚ")
NOT_WORDS = re.compile(r"(<[^>]*>|&\w+;|%\(\w+\)[sdr]|%\w|\{[^{}]*\})")


def pseudo(message):
    return "".join(p if n % 2 else p.translate(ACCENTS) for n, p in enumerate(NOT_WORDS.split(message)))


class PseudoCatalogue(NullTranslations):
    def gettext(self, message):
        return pseudo(message.rpartition("\x04")[2])

    def ngettext(self, singular, plural, number):
        return self.gettext(singular if number == 1 else plural)

    def to_language(self):
        return LANGUAGE
