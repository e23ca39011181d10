from django import template

from accounts.models import Membership
from activity.notifications import unread

register = template.Library()

MOST_COUNTED = 99


@register.simple_tag
def unread_count(actor: Membership) -> str:
    """Empty for none. Every page shows it, so it does not count a backlog to its end."""
    count = len(unread(actor).order_by().values_list("read_at")[: MOST_COUNTED + 1])
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")
