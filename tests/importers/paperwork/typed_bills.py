from dataclasses import replace
from textwrap import dedent

from importers.paperwork import Text, propose
from tests.importers.paperwork.typed_pages import typed


def bill(*parts, is_scanned=False, labels=None):
    page = "\n\n".join(dedent(part).strip("\n") for part in parts)
    (sheet,) = typed(page, is_scanned=is_scanned).pages
    sheet = replace(sheet, to_display=(1 / 1000, 0, 0, 0, 1 / 1400, 0, 0, 0, 1))
    (proposal,) = propose(Text((sheet,)), "bill", labels)
    return proposal


def values(proposal):
    return {name: found.value for name, found in proposal.fields.items()}
