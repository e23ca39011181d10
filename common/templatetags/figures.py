import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from common import formats

register = template.Library()

SUBSCRIPT = re.compile(r"_([\w,]+)")

register.filter("number", formats.number)
register.filter("day", formats.day)
register.filter("until", formats.days)
register.filter("moment", formats.moment)
register.filter("count", formats.count)


@register.filter
def symbol(text: str) -> SafeString:
    """Write each symbol such as EF_grid with its subscript."""
    return mark_safe(SUBSCRIPT.sub(r"<sub>\1</sub>", escape(co2(text))))


@register.filter
def co2(text: str) -> str:
    return text.replace("CO2", "CO₂")


@register.filter
def per_cent(share: str) -> str:
    return formats.number(formats.WIDE.multiply(formats.total([share]), 100)) + "%"


@register.filter
def words(code: str) -> str:
    return code.replace("_", " ")
