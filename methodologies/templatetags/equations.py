from functools import cache
from pathlib import Path

from django import template
from django.conf import settings
from django.utils.safestring import SafeString, mark_safe

from calc.units import printed
from methodologies import typesetting

register = template.Library()
register.simple_tag(typesetting.typeset)
register.simple_tag(typesetting.marked)
register.filter("unit", printed)


@cache
def _styles() -> str:
    return Path(settings.STATICFILES_DIRS[0], "css/equations.css").read_text(encoding="utf-8")


@register.simple_tag
def equation_styles() -> SafeString:
    """For the `style` element of a PDF, which loads no stylesheet."""
    return mark_safe(_styles())
