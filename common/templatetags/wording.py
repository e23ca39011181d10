"""Filters that bring text from Python into the viewer's language."""

from typing import Any

from django import template
from django.template import defaultfilters

from phrases import _, translated

register = template.Library()


@register.filter
def phrase(stored: str) -> str:
    """Our own English, read back from a record. Never for what a person typed."""
    return stored and _(stored)


# Django's filters of these names would work on a phrase's English.
@register.filter(is_safe=True)
def capfirst(text: Any) -> str:
    return defaultfilters.capfirst(translated(text))


@register.filter(is_safe=True)
def lower(text: Any) -> str:
    return defaultfilters.lower(translated(text))
