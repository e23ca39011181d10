"""How a result cites a methodology's own text."""

from calc.methodology.definition import Definition, Entry
from calc.topics import Topic


def citation(definition: Definition, entry: Entry | None = None) -> str:
    if entry is None:
        return definition.name
    return f"{entry.source or definition.name} {entry.clause}".strip()


def topic_of(definition: Definition, entry: Entry | None = None) -> Topic:
    return Topic.cited(citation(definition, entry))
