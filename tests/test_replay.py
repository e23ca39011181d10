"""A replayed step must never stand in for one that could have come out otherwise."""

import pytest

from accounts.models import Organisation
from tests import replay
from tests.api.targets import undone

pytestmark = pytest.mark.django_db


@pytest.fixture
def rename():
    """Takes a step as a new test would, after `before`. `taken` lists the times that it really ran."""
    organisation = Organisation.objects.create(name="Example Ltd", kind="entity")
    history = replay._recorder.history

    @replay.replayable
    def step(organisation, name):
        taken.append(name)
        organisation.name = name
        organisation.save()
        return organisation

    def rename(name, before=lambda: None):
        replay._recorder.history = history
        with undone():
            held = Organisation.objects.get(id=organisation.id)
            before()
            assert step(held, name) is held
            assert held.name == Organisation.objects.get(id=held.id).name == name

    taken = rename.taken = []
    return rename


def test_the_same_step_runs_once_and_leaves_the_same_records(rename):
    for name in ("One", "One", "Two", "One"):
        rename(name)
    assert rename.taken == ["One", "Two"]


@pytest.mark.parametrize("change", ["write", "patch", "setting"])
def test_it_runs_again_after_any_other_change(rename, monkeypatch, settings, change):
    changes = {
        "write": lambda: Organisation.objects.create(name="Another Ltd", kind="entity"),
        "patch": lambda: monkeypatch.setattr("calc.ENGINE_VERSION", "0"),
        "setting": lambda: setattr(settings, "TIMESTAMP_URL", "https://timestamps.example"),
    }
    rename("One")
    for _ in range(2):
        rename("One", changes[change])
    assert rename.taken == ["One"] * 3
