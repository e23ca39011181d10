from contextlib import ExitStack

import pytest

from tests.server import eventually
from tests.stack.faults.instances import Embedded, OnStack
from tests.stack.faults.outcomes import health


@pytest.fixture(scope="module", params=[Embedded, OnStack])
def running(request, tmp_path_factory):
    """An instance with a period for each of the module's `SCENES`."""
    with ExitStack() as stack:
        yield request.param(stack, tmp_path_factory.mktemp("faults") / "data", request.module.SCENES)


@pytest.fixture
def instance(running):
    yield running
    running.settle()
    eventually(lambda: health(running)["status"] == "ok")
