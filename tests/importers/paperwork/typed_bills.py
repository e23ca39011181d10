from textwrap import dedent

from importers.paperwork import propose
from tests.importers.paperwork.typed_pages import typed


def bill(*parts, is_scanned=False, labels=None):
    page = "\n\n".join(dedent(part).strip("\n") for part in parts)
    (proposal,) = propose(typed(page, is_scanned=is_scanned), "bill", labels)
    return proposal


def values(proposal):
    return {name: found.value for name, found in proposal.fields.items()}
