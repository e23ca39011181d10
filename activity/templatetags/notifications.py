from django import template

from accounts.models import Membership
from activity.notifications import unread

register = template.Library()


@register.simple_tag
def unread_count(actor: Membership) -> int:
    return unread(actor).count()
