"""Many made-up calls to each route, each from several kinds of user."""

import pytest

from tests.api.fuzzing import fuzz
from tests.api.targets import OPERATIONS


@pytest.mark.django_db
@pytest.mark.parametrize("operation", OPERATIONS)
def test_no_call_gets_a_500_or_a_reply_outside_the_schema(world, operation):
    statuses = fuzz(world, operation, examples=25, onlookers=2)
    print(operation, dict(statuses))
    assert statuses.keys() - {401, 403, 404, 412}
