from django import template

from accounts.models import Kind, Membership
from monitoring.access import periods_visible_to
from monitoring.coverage import Coverage, due_meters
from monitoring.sight import Sight, sights
from projects.access import projects_visible_to
from projects.models import Item, Project

register = template.Library()


@register.simple_tag
def periods_of(actor: Membership, project: Project) -> list[Sight]:
    return sights(actor, periods_visible_to(actor).filter(project=project))


@register.simple_tag
def calibrations_due(actor: Membership, project: Project | None = None) -> list[tuple[Item, Coverage]]:
    own = projects_visible_to(actor).filter(**({"id": project.id} if project else {}))
    return list(due_meters(own)) if actor.holds(Kind.ENTITY) else []
