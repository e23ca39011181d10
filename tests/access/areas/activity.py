from activity.notifications import notifications_of
from tests.access.rules import ENTITY, EVERYONE, PARTIES, SIGNATORY, nothing, of, read, write


def extend(world):
    world.notification = notifications_of(world.members[SIGNATORY]).first()


PUBLIC = {}

RULES = {
    "notifications": read(nothing, EVERYONE),
    "notification": read(of("notification"), (SIGNATORY,)),
    "notifications-read": write(nothing, EVERYONE),
    "notifications-email": write(nothing, EVERYONE),
    "project-activity": read(of("project"), PARTIES) + read(of("draft_project"), (ENTITY,)),
}
