"""One JSON Schema for the cases of every rulebook."""

from calc.parsing.schema import Schema, shared_schema
from calc.rulebooks import RULEBOOKS


def _for(schema: Schema, rulebooks: list[str]) -> Schema:
    return {**schema, "properties": {**schema["properties"], "rulebook": {"enum": rulebooks}}}


def case_schema() -> Schema:
    shared = shared_schema()
    usual = _for(shared, [book.id for book in RULEBOOKS.values() if book.schema is shared])
    own = [_for(book.schema, [book.id]) for book in RULEBOOKS.values() if book.schema is not shared]
    if not own:
        return usual
    # With an id of its own, each finds its own definitions.
    forms = [{**form, "$id": f"urn:satyapan:case:{number}"} for number, form in enumerate([usual, *own])]
    return {"$schema": shared["$schema"], "title": shared["title"], "anyOf": forms}
