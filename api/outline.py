"""The OpenAPI schema, arranged by topic for the reference's pages."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from django.utils.text import slugify

Schema = dict[str, Any]
LIMITS = {
    "maxLength": "at most {} characters",
    "maxItems": "at most {} entries",
    "minimum": "from {}",
    "maximum": "up to {}",
    "default": "by default {}",
}


@dataclass(frozen=True)
class ReferenceField:
    name: str
    kind: str
    schema_name: str  # the name of the object that it holds, if it holds one
    notes: list[str]
    choices: list[str]
    description: str


@dataclass(frozen=True)
class ReferenceRoute:
    id: str
    method: str
    path: str
    summary: str
    description: str
    parameters: list[ReferenceField]
    bodies: list[ReferenceField]
    replies: list[ReferenceField]
    errors: list[str]


@dataclass
class ReferenceTopic:
    name: str
    routes: list[ReferenceRoute] = field(default_factory=list)
    schemas: dict[str, list[ReferenceField]] = field(default_factory=dict)
    errors: dict[str, str] = field(default_factory=dict)


def _field(name: str, schema: Schema, *notes: str, description: str = "") -> ReferenceField:
    inner, kinds = schema, []
    while nested := inner.get("items") or inner.get("additionalProperties") or inner.get("allOf"):
        if "allOf" not in inner:
            kinds.append("list of" if "items" in inner else "map of")
        inner = nested[0] if isinstance(nested, list) else nested
    if not (schema_name := inner.get("$ref", "").rpartition("/")[2]):
        kinds.append(inner.get("format") or inner.get("type", "any"))
    limits = [words.format(schema[key]) for key, words in LIMITS.items() if schema.get(key, "") != ""]
    said = [note for note in (*notes, "may be null" if schema.get("nullable") else "", *limits) if note]
    choices = [str(choice) for choice in inner.get("enum", ()) if choice not in (None, "")]
    # The schema lists the choices again after a blank line.
    description = description or schema.get("description", "")
    description = " ".join(line for line in description.splitlines() if not line.startswith("* `")).strip()
    return ReferenceField(name, " ".join(kinds), schema_name, said, choices, description)


def _contents(name: str, message: Schema) -> Iterator[ReferenceField]:
    for media, content in message.get("content", {"": {}}).items():
        schema = content.get("schema", {"type": "nothing"})
        yield _field(name, schema, media, description=message.get("description", ""))


def _route(method: str, path: str, operation: Schema) -> ReferenceRoute:
    replies, summary = operation["responses"], operation.get("summary", "")
    return ReferenceRoute(
        id=operation["operationId"],
        method=method.upper(),
        path=path,
        summary=summary,
        description=operation.get("description", "").removeprefix(f"{summary}."),
        parameters=[
            _field(
                each["name"],
                each["schema"],
                f"in the {each['in']}",
                "required" if each.get("required") else "",
                description=each.get("description", ""),
            )
            for each in operation.get("parameters", ())
        ],
        bodies=list(_contents("", operation["requestBody"])) if "requestBody" in operation else [],
        replies=[each for status in replies if status < "400" for each in _contents(status, replies[status])],
        errors=[status for status in replies if status >= "400"],
    )


def _add_schemas(topic: ReferenceTopic, fields: list[ReferenceField], schemas: Schema) -> None:
    for name in (each.schema_name for each in fields):
        if name and name not in topic.schemas:
            required = schemas[name].get("required", ()) if name.endswith("Request") else ()
            topic.schemas[name] = [
                _field(key, schema, "required" if key in required else "")
                for key, schema in schemas[name].get("properties", {}).items()
            ]
            _add_schemas(topic, topic.schemas[name], schemas)


def topics_of(schema: Schema) -> dict[str, ReferenceTopic]:
    topics: dict[str, ReferenceTopic] = {}
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            topic = topics.setdefault(slugify(operation["tags"][0]), ReferenceTopic(operation["tags"][0]))
            topic.routes.append(route := _route(method, path, operation))
            topic.errors |= {status: operation["responses"][status]["description"] for status in route.errors}
            _add_schemas(topic, route.bodies + route.replies, schema["components"]["schemas"])
    return topics
