"""Each call that the access rules describe, with real ids and the `seen` that lets it through."""

from contextlib import contextmanager
from dataclasses import dataclass

from django.db import transaction
from django.urls import resolve, reverse

from api.urls import RESOURCES
from tests.access.areas import PUBLIC, RULES
from tests.access.rules import EVERYONE, Rule
from tests.api.programs import ROOT, call

OPERATIONS = {f"{method} {r.name}": (r, method) for r in RESOURCES for method in r.operations}
# Beside a route and those above it, these give a `seen`.
SIBLINGS = ("readings/", "data/")


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def _tokens_in(reply):
    if isinstance(reply, dict):
        yield from [reply["seen"]] if isinstance(reply.get("seen"), str) else []
        reply = list(reply.values())
    for inner in reply if isinstance(reply, list) else ():
        yield from _tokens_in(inner)


@dataclass
class Target:
    world: object
    name: str
    rule: Rule

    @property
    def url(self):
        return reverse(self.name, args=self.rule.args(self.world))

    @property
    def path_parameters(self):
        return {name: str(value) for name, value in resolve(self.url).kwargs.items()}

    @property
    def allowed(self):
        return [who for who in self.world.members if self.rule.expects(who) == "allowed"]

    def send(self, who, data):
        with undone():
            return call(self.world.programs[who], self.rule.method, self.url, data)

    def _tokens(self, who, data):
        parts = self.url.removeprefix(ROOT).split("/")[:-1]
        above = ["/".join(parts[:length]) + "/" for length in range(len(parts), 1, -1)]
        above += [f"periods/{data['period']}/"] if "period" in data else []
        for route in (*above, *(route + sibling for route in above for sibling in SIBLINGS)):
            if (response := self.world.programs[who].get(ROOT + route)).status_code == 200:
                yield from _tokens_in(response.json())

    def data(self, who):
        """Fails if no route tells this person the `seen` that the call wants."""
        if "seen" not in (data := self.rule.data(self.world)):
            return data
        for seen in self._tokens(who, data):
            if self.send(who, data | {"seen": seen}).status_code != 412:
                return data | {"seen": seen}
        raise AssertionError(f"No route gives the `seen` for {self.rule.method} {self.name}")


def targets(world, operation):
    resource, method = OPERATIONS[operation]
    if not resource.is_public:
        return [Target(world, resource.name, r) for r in RULES[resource.name] if r.method == method]
    rule = PUBLIC[resource.name]
    return [Target(world, resource.name, rule if isinstance(rule, Rule) else Rule("get", rule, EVERYONE))]
