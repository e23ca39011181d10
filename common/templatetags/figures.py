import re
from contextlib import suppress

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from common import formats
from phrases import joined, translated

register = template.Library()

ISO_DAY = re.compile(r"\b\d{4}-\d\d-\d\d\b", re.ASCII)
SUBSCRIPT = re.compile(r"_([\w,]+)")

register.filter("number", formats.number)
register.filter("day", formats.day)
register.filter("until", formats.days)
register.filter("moment", formats.moment)
register.filter("count", formats.count)


@register.filter
def symbol(text: str) -> SafeString:
    """Write each symbol such as EF_grid with its subscript."""
    return mark_safe(SUBSCRIPT.sub(r"<sub>\1</sub>", escape(readable(text))))


@register.filter
def with_code(text: str) -> SafeString:
    return mark_safe(re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(text)))


@register.filter
def readable(text: str) -> str:
    """The engine's plain text, with CO₂ and dates as pages write them."""

    def day_first(found: re.Match[str]) -> str:
        with suppress(ValueError):
            return formats.day(found[0])
        return found[0]

    return ISO_DAY.sub(day_first, translated(text).replace("CO2", "CO₂"))


@register.filter
def signed(value: str, places: int) -> str:
    shown = formats.number(value, places)
    return f"+{shown}" if shown.strip("0.") and not shown.startswith("−") else shown


@register.filter
def stretches(spans: list[tuple[str, str]]) -> str:
    return joined("; ", (formats.days(first, last) for first, last in spans))


@register.filter
def per_cent(share: str) -> str:
    return formats.number(formats.WIDE.multiply(formats.total([share]), 100)) + "%"


@register.filter
def words(code: str) -> str:
    return code.replace("_", " ")
