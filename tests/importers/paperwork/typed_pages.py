"""Pages as a typewriter would set them, so that a test of the readers needs no PDF."""

import re
from textwrap import dedent

from importers.paperwork import Text, propose
from importers.paperwork.recognition.text import Box, Page, Word


def typed(*pages, is_scanned=False):
    """A word such as `17.5~11.5` is unsure, and was also read the second way."""
    return Text(tuple(Page(n, is_scanned, tuple(_words(page))) for n, page in enumerate(pages, 1)))


def _words(page):
    for row, line in enumerate(dedent(page).splitlines()):
        for word in re.finditer(r"\S+", line):
            text, *others = word[0].split("~")
            left = word.start() * 8
            box = Box(left, row * 28, left + len(text) * 8, row * 28 + 20)
            yield Word(text, box, not others, tuple(others))


def values(kind, page, labels=None, is_scanned=False):
    (proposal,) = propose(typed(page, is_scanned=is_scanned), kind, labels)
    return {name: f"{found.value} {found.unit}".strip() for name, found in proposal.fields.items()}
