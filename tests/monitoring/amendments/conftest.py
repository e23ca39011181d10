import pytest

from tests.monitoring.amendments import plants
from tests.replay import replayed


@pytest.fixture(autouse=True)
def _bare_reports(plain_reports):
    """No test here reads a report's pages."""


@replayed
def park(parties):
    return plants.plant(parties)


@replayed
def april(park):
    """Accepted at 6,000 MWh."""
    return plants.accepted(park)


@replayed
def late(parties):
    """Two delivery points, whose meters were both tested late."""
    return plants.plant(parties, plants.LATE, points="AB")


@replayed
def late_april(late):
    return plants.accepted(late)
