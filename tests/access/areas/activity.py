from tests.access.rules import ENTITY, EVERYONE, PARTIES, nothing, of, read, write

PUBLIC = {}

RULES = {
    "notifications": read(nothing, EVERYONE),
    "notifications-read": write(nothing, EVERYONE),
    "notifications-email": write(nothing, EVERYONE),
    "project-activity": read(of("project"), PARTIES) + read(of("draft_project"), (ENTITY,)),
}
