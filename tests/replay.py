"""Steps that go through the services once, and after that repeat the SQL that they wrote.

Hundreds of tests begin by registering, submitting and signing the same few projects. A step is replayed only
where an earlier test of this process took it with the same arguments, after exactly the same history. Any
other write, patch or change of settings starts a history that no other test has.
"""

import copy
import inspect
import io
import pickle
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import wraps

import pytest
from django.core.signals import setting_changed
from django.db import connection
from django.db.models import Model
from django.utils import timezone, translation

from satyapan.demo.accounts import Staff
from satyapan.demo.revising import Revising
from satyapan.demo.steps import Steps

CHANGE_NOTHING = ("SELECT", "BEGIN", "SAVEPOINT", "RELEASE")


@dataclass
class Recording:
    statements: list
    outcome: bytes  # what the step gave, and how it left its arguments
    history: dict


@dataclass(eq=False)
class Recorder:
    """A history is a dict of the steps that have followed it, each with its recording."""

    history: dict = field(default_factory=dict)
    statements: list = field(default_factory=list)
    patches: int = 0

    def __call__(self, execute, sql, params, many, context):
        result = execute(sql, params, many, context)
        if not sql.startswith("SELECT"):
            self.statements.append((sql, copy.deepcopy(params), many))
        if not sql.startswith(CHANGE_NOTHING):
            self.history = {}
        return result


_beginning, _recorder = {}, Recorder()


def forget():
    _beginning.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    # A transaction that is already open holds a module's records.
    _recorder.history, _recorder.statements = {} if connection.in_atomic_block else _beginning, []
    with connection.execute_wrapper(_recorder):
        return (yield)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    with connection.execute_wrapper(_recorder):
        return (yield)


def _pickled(value, name_of):
    pickler = pickle.Pickler(written := io.BytesIO())
    pickler.persistent_id = name_of
    pickler.dump(value)
    return written.getvalue()


def _describe(arguments):
    """Bytes that tell these arguments from any others, and those of them that a step may change in place."""
    held = []

    def name_of(part):
        if isinstance(part, Model | Steps | Revising | Staff) and not any(part is other for other in held):
            held.append(part)
        if isinstance(part, Model):
            return repr([type(part), *(vars(part).get(f.attname) for f in part._meta.concrete_fields)])
        if isinstance(part, Staff):
            return repr({role: (member.id, member.roles) for role, member in part.members.items()})
        return None

    return _pickled(arguments, name_of), held


def _record(value, held):
    places = {id(part): place for place, part in enumerate(held)}
    states = [None if isinstance(part, Staff) else vars(part) for part in held]
    return _pickled((value, states), lambda part: places.get(id(part)))


def _replay(recording, held):
    with connection.cursor() as cursor:
        for sql, params, many in recording.statements:
            (cursor.executemany if many else cursor.execute)(sql, params)
    unpickler = pickle.Unpickler(io.BytesIO(recording.outcome))
    unpickler.persistent_load = held.__getitem__
    value, states = unpickler.load()
    for part, state in zip(held, states, strict=True):
        if state is not None:
            part.__dict__ = state
    _recorder.history = recording.history
    return value


def replayable(step):
    """For a function that changes only the database, the file store and the records that it is given."""

    @wraps(step)
    def replaying(*args, **kwargs):
        is_watched = connection.force_debug_cursor or connection.execute_wrappers != [_recorder]
        if is_watched or not connection.in_atomic_block:
            return step(*args, **kwargs)
        try:
            described, held = _describe((args, kwargs))
        except (pickle.PicklingError, AttributeError, TypeError):
            return step(*args, **kwargs)
        key = (step, described, timezone.localdate(), translation.get_language())
        history, start, patches = _recorder.history, len(_recorder.statements), _recorder.patches
        if key in history:
            return _replay(history[key], held)
        value = step(*args, **kwargs)
        if _recorder.history is not history and _recorder.patches == patches:
            history[key] = Recording(_recorder.statements[start:], _record(value, held), _recorder.history)
        return value

    return replaying


def replayed(build):
    """In place of `pytest.fixture`, for one that calls services itself."""
    return pytest.fixture(replayable(build))


@contextmanager
def shared_patch(name):
    """The patches inside are the same for every test that makes them under this name."""
    history = _recorder.history
    yield
    _recorder.history = history.setdefault(name, {})


def _note_patch(**signal):
    _recorder.history = {}
    _recorder.patches += 1


def _noting(patch):
    @wraps(patch)
    def noted(*args, **kwargs):
        _note_patch()
        return patch(*args, **kwargs)

    return noted


def install():
    for steps in (Steps, Revising):
        for name, member in list(vars(steps).items()):
            if isinstance(member, classmethod):
                setattr(steps, name, classmethod(replayable(member.__func__)))
            elif inspect.isfunction(member) and not name.startswith("_"):
                setattr(steps, name, replayable(member))
    for name in ("setattr", "delattr", "setitem", "delitem", "undo"):
        setattr(pytest.MonkeyPatch, name, _noting(getattr(pytest.MonkeyPatch, name)))
    setting_changed.connect(_note_patch)
