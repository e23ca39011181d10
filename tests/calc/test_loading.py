from decimal import Decimal

import pytest

from calc import CaseRefused, load_case
from calc.parsing.loading import MAX_BYTES, MAX_ITEMS, load_case_file


def test_numbers_never_pass_through_a_float():
    assert load_case('{"a": 0.10000000000000000000001, "b": 7}') == {
        "a": Decimal("0.10000000000000000000001"),
        "b": 7,
    }


def test_a_byte_order_mark_is_accepted():
    assert load_case('{"id": "चरखा"}'.encode("utf-8-sig")) == {"id": "चरखा"}


REFUSED = {
    "NaN": ('{"grid": {"captive": NaN}}', "grid.captive", "plain number"),
    "infinity": ('{"a": [-Infinity]}', "a[0]", "plain number"),
    "huge": ('{"a": 1e999999999}', "a", "out of range"),
    "huge, in capitals": ('{"a": 1.5E999}', "a", "out of range"),
    "long, with a point": ('{"a": ' + "9" * 19 + ".5}", "a", "out of range"),
    "tiny": ('{"a": 1e-999999999}', "a", "out of range"),
    "long": ('{"a": ' + "9" * 5000 + "}", "a", "out of range"),
    "repeated key": ('{"sites": [{"id": 1, "id": 2}]}', "sites[0].id", "more than once"),
    "deep": ('{"a":' + "[" * 20 + "]" * 20 + "}", "a" + "[0]" * 19, "nested"),
    "absurdly deep": ("[" * 100_000, "", "nested"),
    "long list": ('{"a": [' + "null," * MAX_ITEMS + "null]}", "a", "at most"),
    "large": (b" " * (MAX_BYTES + 1), "", "20 MB"),
    "not UTF-8": ("{}".encode("utf-16"), "", "UTF-8"),
    "empty": ("", "", "line 1, column 1"),
    "not an object": ("[]", "", "one JSON object"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_unusable_json_is_refused(name):
    data, path, words = REFUSED[name]
    with pytest.raises(CaseRefused) as refused:
        load_case(data)
    (fault,) = refused.value.faults
    assert fault.path == path
    assert words in fault.message


def test_a_file_may_be_as_large_as_the_limit_and_no_larger(tmp_path):
    (path := tmp_path / "case.json").write_bytes(b"{}".ljust(MAX_BYTES))
    assert load_case_file(path) == {}
    path.write_bytes(b"{}".ljust(MAX_BYTES + 1))
    with pytest.raises(CaseRefused, match="larger than 20 MB"):
        load_case_file(path)


def test_only_the_field_that_is_given_twice_is_blamed():
    with pytest.raises(CaseRefused) as refused:
        load_case('{"format": 1, "start": "a", "start": "b"}')
    assert [fault.path for fault in refused.value.faults] == ["start"]
