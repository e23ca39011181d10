"""Made-up calls to each route, from several kinds of user. `make fuzz-api` makes many more."""

import json
import os

import pytest
from schemathesis.core.failures import FailureGroup

from tests.api.fuzzing import fuzz
from tests.api.targets import OPERATIONS

pytestmark = pytest.mark.long
DEPTH = (
    {"examples": 25, "onlookers": 2}
    if os.environ.get("SATYAPAN_FUZZ_DEEPLY")
    else {"examples": 2, "onlookers": 1}
)


@pytest.mark.django_db
@pytest.mark.parametrize("operation", OPERATIONS)
def test_no_call_gets_a_500_or_a_reply_outside_the_schema(world, operation):
    assert fuzz(world, operation, **DEPTH).keys() - {401, 403, 404, 412}


@pytest.mark.django_db
@pytest.mark.parametrize(
    ("person", "why"), [(lambda: 1 / 0, "Server error"), (lambda: "x", "violates schema")]
)
def test_the_fuzzer_would_notice(world, monkeypatch, person, why):
    monkeypatch.setattr("api.views._rendered", lambda *_: json.dumps({"person": person()}))
    with pytest.raises(FailureGroup) as caught:
        fuzz(world, "get api-me", examples=1, onlookers=0)
    assert any(why in failure.title for failure in caught.value.exceptions)
