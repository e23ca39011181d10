from django import template

from monitoring.sight import Sight
from verification.access import reports_visible_to
from verification.models import Report
from verification.review import Review

register = template.Library()


@register.simple_tag
def review_of(sight: Sight) -> Review | None:
    return Review(sight.submission, sight.actor) if sight.submission else None


@register.simple_tag
def live_report(sight: Sight) -> Report | None:
    visible = reports_visible_to(sight.actor).filter(period=sight.period)
    return next((report for report in visible if report.is_live), None)
