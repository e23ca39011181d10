"""A shallow run. `tests/stack/test_schemathesis.py` is the deep one."""

import pytest

from tests.api.fuzzing import fuzz
from tests.api.targets import OPERATIONS


@pytest.mark.django_db
@pytest.mark.parametrize("operation", OPERATIONS)
def test_no_call_gets_a_500_or_a_reply_outside_the_schema(world, operation):
    assert fuzz(world, operation, examples=2, onlookers=1).keys() - {401, 403, 404, 412}
