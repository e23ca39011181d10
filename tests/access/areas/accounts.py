from tests.access.rules import REGISTRY, nothing, write

PUBLIC = {"account_login": nothing, "account_logout": nothing, "account_inactive": nothing}

RULES = {
    "switch-organisation": write(
        nothing, (REGISTRY,), data=lambda world: {"membership": world.members[REGISTRY, "admin"].id}
    ),
}
