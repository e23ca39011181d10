"""Schemathesis makes up the calls and judges the replies. We give it real ids, to get it past the 404s."""

import copy
import random
import re
from collections import Counter
from contextlib import contextmanager
from functools import cache

import schemathesis
from django.core import signals
from django.core.files import File
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from api.reference import schema
from tests.api.programs import ROOT
from tests.api.targets import OPERATIONS, targets, undone

SEED = 20260401
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]
YEAR = re.compile(r"^\d{4}(?=-\d\d-\d\d$)")
REAL = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}")


@cache
def _described():
    found = schemathesis.openapi.from_dict(copy.deepcopy(schema()))
    found.app = get_wsgi_application()
    return found


@contextmanager
def _connection_kept():
    """Or the first request would end the test's transaction."""
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        yield
    finally:
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


def _cases(operation, examples):
    resource, method = OPERATIONS[operation]
    described = _described()[ROOT + re.sub(r"<\w+:(\w+)>", r"{\1}", resource.route)][method]
    found = []
    for mode in GenerationMode:

        @seed(SEED)
        @settings(
            max_examples=examples + 1,
            database=None,
            deadline=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(described.as_strategy(mode))
        def collect(case):
            found.append(case)

        if mode == GenerationMode.POSITIVE or resource.operations[method].takes:
            first = len(found)
            collect()
            if len(found) > first + 1:
                del found[first]  # Hypothesis always starts with the emptiest
    return found


def _blend(made_up, sound, chance):
    """All that was made up but for its ids and `seen`; or a sound call with one made-up field."""
    if not isinstance(made_up, dict):
        return made_up
    # Nearly every made-up year would be refused at the door.
    made_up = {
        n: YEAR.sub("2025", v) if isinstance(v, str) and chance.random() < 0.8 else v
        for n, v in made_up.items()
    }
    sound = {name: value for name, value in sound.items() if not isinstance(value, File)}
    real = {name: value for name, value in sound.items() if name == "seen" or REAL.fullmatch(str(value))}
    free = sorted(name for name in made_up if name not in real)
    if free and chance.random() < 0.5:
        return sound | {(name := chance.choice(free)): made_up[name]}
    return made_up | real


def _send(case, token):
    headers = {"Host": "localhost", "Authorization": f"Bearer {token}" if token else ""}
    with _connection_kept(), undone():
        response = case.call(headers=headers)
    case.validate_response(response, checks=CHECKS)
    return response.status_code


def fuzz(world, operation, *, examples, onlookers):
    """Each case goes to someone who may make it, and to a few others. Gives the first's statuses."""
    chance, statuses = random.Random(f"{SEED} {operation}"), Counter()
    makers = [(t, chance.choice(t.allowed)) for t in targets(world, operation) if t.allowed]
    aimed = [(target, who, target.data(who)) for target, who in makers]
    for case in _cases(operation, examples):
        target, who, sound = chance.choice(aimed)
        case.path_parameters = target.path_parameters
        if case.method in ("GET", "DELETE"):
            case.query = _blend(dict(case.query or {}), sound, chance)
        else:
            case.body = _blend(case.body, sound, chance)
        statuses[_send(case, world.tokens[who])] += 1
        for token in chance.sample([None, *world.tokens.values()], onlookers):
            _send(case, token)
    return statuses
