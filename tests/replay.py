"""Fixtures that go through the services once, and after that repeat the SQL that this wrote.

Building the same registered project for each of hundreds of tests would take most of the suite's time.
"""

import copy
import io
import pickle
from dataclasses import dataclass, field
from functools import wraps

import pytest
from django.db import connection
from django.db.models import Model

from satyapan.demo.steps import Steps


@dataclass(eq=False)
class Setup:
    """What the current test's fixtures have done so far."""

    fixtures: list = field(default_factory=list)
    statements: list = field(default_factory=list)
    accounted: int = 0  # statements that came from replayable fixtures

    def __call__(self, execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if not sql.startswith("SELECT"):
            self.statements.append((sql, copy.deepcopy(params), many))
        return result

    @property
    def is_as_recorded(self):
        return not any(sql.startswith(WRITES) for sql, *_ in self.statements[self.accounted :])


WRITES = ("INSERT", "UPDATE", "DELETE")
recordings, current = {}, [Setup()]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    current[0] = Setup()
    with connection.execute_wrapper(current[0]):
        return (yield)


@pytest.hookimpl(tryfirst=True)
def pytest_fixture_setup(fixturedef, request):
    if fixturedef.scope == "function":
        current[0].fixtures.append((fixturedef.func, repr(getattr(request, "param", None))))


def _held(arguments):
    for value in arguments:
        yield value
        if isinstance(value, tuple | dict):
            yield from _held(value.values() if isinstance(value, dict) else value)


def _record(build, given, held):
    statements, start = current[0].statements, len(current[0].statements)
    value, places = build(**given), {id(part): n for n, part in enumerate(held) if part is not None}
    pickler = pickle.Pickler(kept := io.BytesIO())
    pickler.persistent_id = lambda part: places.get(id(part))
    pickler.dump(value)
    return value, (statements[start:], kept.getvalue())


def _replay(statements, kept, held):
    for sql, params, many in statements:
        with connection.cursor() as cursor:
            (cursor.executemany if many else cursor.execute)(sql, params)
    for part in held:
        if isinstance(record := part.project if isinstance(part, Steps) else part, Model):
            record.refresh_from_db()
    unpickler = pickle.Unpickler(io.BytesIO(kept))
    unpickler.persistent_load = held.__getitem__
    return unpickler.load()


def replayed(build):
    """For a fixture that only writes records. It is built afresh after any other order of fixtures."""

    @wraps(build)
    def fixture(**given):
        setup, held = current[0], list(_held(given.values()))
        if setup not in connection.execute_wrappers or not setup.is_as_recorded:
            return build(**given)
        if (key := tuple(setup.fixtures)) in recordings:
            value = _replay(*recordings[key], held)
        else:
            value, recordings[key] = _record(build, given, held)
        setup.accounted = len(setup.statements)
        return value

    return pytest.fixture(fixture)


def replayed_alone(build):
    """For records that a module's fixture writes into an empty database."""
    if build in recordings:
        return _replay(*recordings[build], [])
    value, recordings[build] = _record(build, {}, [])
    return value
