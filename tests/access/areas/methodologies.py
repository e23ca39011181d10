from tests.access.rules import EVERYONE, REGISTRAR, REGISTRY, Rule, form, nothing, of, read, write
from tests.methodologies import made_up

ITS_OWN = (REGISTRY,)


def extend(world):
    world.methodology = made_up.published(world.members[REGISTRAR])
    world.methodology_draft = made_up.with_its_text(world.members[REGISTRAR], version="2.0")


def entry(section):
    return of("methodology_draft", section, lambda world: world.methodology_draft.document[section][0]["key"])


def seen(**more):
    return lambda world: {"seen": "-", **more}


version, draft = of("methodology"), of("methodology_draft")

PUBLIC = {}
RULES = {
    **dict.fromkeys(
        ("methodologies", "methodology-compare", "api-methodologies-list"), read(nothing, EVERYONE)
    ),
    **dict.fromkeys(("methodology", "methodology-export", "methodology-text"), read(version, EVERYONE)),
    "methodology-decide": form(of("methodology", "confirmed"), EVERYONE, ITS_OWN),
    "methodology-new": form(nothing, EVERYONE, ITS_OWN),
    **dict.fromkeys(("methodology-draft", "methodology-draft-text"), read(draft, ITS_OWN)),
    **dict.fromkeys(
        ("methodology-particulars", "methodology-attach", "methodology-publish"), form(draft, ITS_OWN)
    ),
    "methodology-discard": write(draft, ITS_OWN),
    "methodology-entry-new": form(of("methodology_draft", "parameters"), ITS_OWN),
    "methodology-entry": form(entry("examples"), ITS_OWN),
    **{f"api-methodologies-{name}": read(version, EVERYONE) for name in ("detail", "file", "text")},
    "api-methodologies-decide": write(version, EVERYONE, ITS_OWN, seen(kind="confirmed", reason="Compared.")),
    "api-methodology-drafts-list": read(nothing, EVERYONE, ITS_OWN)
    + write(nothing, EVERYONE, ITS_OWN, lambda world: {"file": made_up.file_of()}),
    "api-methodology-drafts-detail": [*read(draft, ITS_OWN), Rule("delete", draft, ITS_OWN, None, seen())],
    "api-methodology-drafts-publish": write(draft, ITS_OWN, None, seen()),
}
