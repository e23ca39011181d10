from tests.access.rules import ENTITY, EVERYONE, form, nothing, read

PUBLIC = {}


def preparers_token(world):
    return [world.members[ENTITY, "preparer"].tokens.first().id]


RULES = {
    "tokens": read(nothing, EVERYONE),
    "token-new": form(nothing, EVERYONE),
    "token-revoke": form(preparers_token, ((ENTITY, "preparer"), (ENTITY, "admin"))),
}
