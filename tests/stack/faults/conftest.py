from contextlib import ExitStack

import pytest

from tests.server import eventually
from tests.stack.faults.instances import Embedded, OnStack, seeded
from tests.stack.faults.outcomes import health

# Each test has a period of its own, by name, at this stage.
DRAFTS = ("run", "import", "lost", "twice", "redis", "postgres", "upload", "race", "lane")
PERIODS = dict.fromkeys(DRAFTS, "draft") | dict.fromkeys(("sign", "store", "signers", "slow"), "reviewed")


@pytest.fixture(scope="package", params=[Embedded, OnStack])
def running(request, tmp_path_factory):
    with ExitStack() as stack:
        yield request.param(stack, tmp_path_factory.mktemp("faults") / "data", seeded(PERIODS))


@pytest.fixture
def instance(running):
    yield running
    running.settle()
    eventually(lambda: health(running)["status"] == "ok")
