"""The terms of a stored result that are not electricity, in one shape."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from phrases import _


def other_terms(result: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """Each has an `id` to show, and may have a `label` that says what it is."""
    yield from result["site_terms"]
    for term in result.get("combustion", ()):
        yield {**term, "label": _("Fuel burnt")}
    for term in (result.get("methodology") or {}).get("terms", ()):
        # Most of a methodology's terms are for other kinds of plant. Its equations show those too.
        if Decimal(term["tco2"]):
            yield {**term, "id": term["label"] or term["id"], "label": f"{term['id']}: {term['clause']}"}
    for term in result["other"]:
        yield {**term, "label": _("A typed total")}
