from tests.access.rules import REGISTRY, nothing, read, write

PUBLIC = {"account_login": nothing, "account_logout": nothing, "account_inactive": nothing}

RULES = {
    "open-as": read(lambda world: [world.members[REGISTRY, "admin"].id], (REGISTRY,)),
    "switch-organisation": write(
        nothing, (REGISTRY,), data=lambda world: {"membership": world.members[REGISTRY, "admin"].id}
    ),
}
