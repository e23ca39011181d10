"""The words in which `areas` says who may use each route."""

from collections.abc import Callable
from dataclasses import dataclass, replace

ENTITY, ACVA, REGISTRY = "mill", "specimen", "registry"
OTHER_TENANTS = ("solar", "sample")
PARTIES = (ENTITY, ACVA, REGISTRY)
EVERYONE = (*PARTIES, *OTHER_TENANTS)

SIGNATORY, REGISTRAR = (ENTITY, "signatory"), (REGISTRY, "admin")
LEAD, VERIFIER, REVIEWER = ((ACVA, role) for role in ("lead_verifier", "verifier", "technical_reviewer"))
TEAM = (LEAD, VERIFIER)


@dataclass(frozen=True)
class Rule:
    """Organisations outside `exists_for` get a 404. Inside it, anyone not in `allowed` gets a 403."""

    method: str
    args: Callable
    exists_for: tuple
    allowed: tuple | None = None  # organisations and (organisation, role) pairs; None for all
    data: Callable = lambda world: {}
    before: Callable = lambda world: None  # brings the records to the stage at which the call works
    conflict: str = ""  # words of the 409 that the API gives those who are allowed, as the records stand

    def expects(self, who):
        if who[0] not in self.exists_for and who not in self.exists_for:
            return 404
        return "allowed" if self.allowed is None or who in self.allowed or who[0] in self.allowed else 403


def read(args, exists_for, allowed=None):
    return [Rule("get", args, exists_for, allowed)]


def write(args, exists_for, allowed=None, data=lambda world: {}):
    return [Rule("post", args, exists_for, allowed, data)]


def form(args, exists_for, allowed=None):
    return read(args, exists_for, allowed) + write(args, exists_for, allowed)


def after(before, rules):
    return [replace(rule, before=before) for rule in rules]


def conflicting(words, rules):
    return [replace(rule, conflict=words) for rule in rules]


def nothing(world):
    return []


def of(name, *more):
    """A record of the world, by name, as the first part of a URL."""

    def args(world):
        record = getattr(world, name)
        return [getattr(record, "id", record), *(part(world) if callable(part) else part for part in more)]

    return args


def metered(*more):
    return of("draft", "2025-26", lambda world: world.source, *more)


def fuel(*more):
    return of("burning", "2025-26", lambda world: world.delivery.item_id, *more)


def entitys_own(*more):
    """The working copy is the entity's alone, whether or not others can see the project."""
    return form(of("project", *more), (ENTITY,)) + form(of("draft_project", *more), (ENTITY,))


def submitted_only(*more):
    return read(of("in_review", *more), PARTIES) + read(of("draft", *more), ())


def declared(world):
    return {"declared": "on", "seen": "-"}


def a_verdict(world):
    return {"seen": world.standing.seen, "outcome": "approved", "text": "Seen.", "method": "document"}


def draft_site(world):
    return world.draft_site


def key(world):
    return world.standing.row["key"]


projects = read(of("project"), PARTIES) + read(of("draft_project"), (ENTITY,))
projects += read(of("awaiting_project"), (ENTITY, REGISTRY))
periods = read(of("in_review"), PARTIES) + read(of("draft"), (ENTITY,))
evidence = read(of("evidence"), PARTIES) + read(of("draft_evidence"), (ENTITY,))
evidence += read(of("finding_evidence"), PARTIES)
signed_reports = read(of("signed_report"), PARTIES) + read(of("unsigned_report"), ())
