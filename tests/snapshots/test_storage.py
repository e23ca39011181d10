"""Reading what release 0.1.0 stored, and refusing what is misspelt or unknown."""

import copy
import json
import sqlite3
import tarfile
from contextlib import closing
from itertools import chain
from types import UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints, is_typeddict

import pytest
from django.template import Context, Template

from api.response_serializers import Row
from calc.deliveries import in_words
from calc.questions.fields import UnknownField
from calc.questions.model import Answer, Node
from common.canonical import canonical
from monitoring.checks.identity import check_id, keep_ids, with_wording_of
from snapshots import format1, schema
from snapshots.storage import FORMAT, UnknownFormat, from_stored, patch_from_stored, to_stored
from snapshots.words import figure_name, invoice_name
from tests.releases.kept import FIRST, WITH_BACKUPS
from tests.snapshots.strict_templates import MisspeltField

TABLES = {
    "monitoring_submission": schema.Snapshot,
    "projects_registration": schema.RegistrationSnapshot,
    "projects_sentrevision": schema.RevisionSnapshot,
}


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Each stored snapshot, after its type. The solar park's period is first."""
    found = []
    for archive in (WITH_BACKUPS / "in-review.tar.xz", WITH_BACKUPS / "data.tar.xz", FIRST / "data.tar.xz"):
        with tarfile.open(archive) as packed:
            packed.extract("data/satyapan.sqlite3", folder := tmp_path_factory.mktemp("data"), filter="data")
        with closing(sqlite3.connect(folder / "data/satyapan.sqlite3")) as database:
            tables = {name for (name,) in database.execute("SELECT name FROM sqlite_master")}
            for table in (table for table in TABLES if table in tables):
                stored = database.execute(f"SELECT snapshot FROM {table} ORDER BY created_at")
                found += [(TABLES[table], json.loads(text)) for (text,) in stored]
    return found


@pytest.fixture
def solar(released):
    return copy.deepcopy(released[0][1])


def faults(value, shape, path=""):
    """Where JSON departs from a type of the schema."""
    if is_typeddict(shape):
        if not isinstance(value, dict):
            return [path]
        fields = get_type_hints(shape)
        amiss = (value.keys() - fields.keys()) | (shape.__required_keys__ - value.keys())
        inner = (faults(value[name], fields[name], f"{path}.{name}") for name in value.keys() - amiss)
        return [f"{path}.{name}" for name in amiss] + list(chain(*inner))
    origin, parts = get_origin(shape), get_args(shape)
    if origin in (list, dict) and isinstance(value, origin):
        return list(
            chain(*(faults(each, parts[-1], path) for each in (value.values() if origin is dict else value)))
        )
    if origin in (Union, UnionType):
        return min((faults(value, part, path) for part in parts), key=len)
    return [] if (value in parts if origin is Literal else type(value) is shape) else [path]


def test_each_released_snapshot_is_read_in_todays_schema_and_left_as_it_was(released):
    assert {shape for shape, __ in released} == set(TABLES.values())
    for shape, stored in released:
        before = canonical(stored)
        snapshot = from_stored(stored)
        assert faults(json.loads(canonical(snapshot)), shape) == []
        assert canonical(stored) == before
        assert from_stored(json.loads(canonical(to_stored(snapshot)))) == snapshot


def holds(now, then):
    """All that it held then, and perhaps more."""
    if isinstance(then, dict):
        return all(name in now and holds(now[name], part) for name, part in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def test_the_api_gives_the_words_that_were_stored(released):
    for __, stored in released:
        snapshot = from_stored(stored)
        for old, row in zip(stored["parameters"], snapshot["parameters"], strict=True):
            served = Row(row).data
            assert holds(
                served, {name: old[name] for name in Row().fields if name in old and name != "evidence"}
            )
        for old, invoice in zip(stored.get("invoices", ()), snapshot.get("invoices", ()), strict=True):
            assert (invoice["id"], invoice_name(invoice)) == (old["id"], old["name"])
            assert list(map(figure_name, invoice["figures"])) == [each["label"] for each in old["figures"]]


def test_what_is_stored_has_codes_in_place_of_those_words(released):
    then = canonical([stored for __, stored in released])
    now = canonical([to_stored(from_stored(stored)) for __, stored in released])
    for words in ("Typed in", "Invoice INV-007", "Measured", "Invoice or bill", "None stated", "read as"):
        assert f'"{words}' in then and f'"{words}' not in now


@pytest.mark.parametrize("stated", [FORMAT + 1, 0, None, "1", True])
def test_an_unknown_format_is_refused(solar, stated):
    with pytest.raises(UnknownFormat, match=f"has format {stated!r}, but this release"):
        from_stored(solar | {"format": stated})


def test_a_patch_with_no_format_is_upgraded_as_its_snapshot_is(released):
    for stored in (stored for shape, stored in released if shape is schema.Snapshot):
        snapshot, rows = from_stored(stored), {row["key"]: row for row in stored["parameters"]}
        patch = patch_from_stored({"items": {}, "rows": rows | {"gone": None}}, snapshot)
        assert list(patch["rows"].values()) == [*snapshot["parameters"], None]


@pytest.mark.parametrize(
    "change",
    [
        lambda value: value["readings"][0].update(mwh="1"),
        lambda value: value["readings"][0].update(
            source=value["readings"][0]["source"].replace("Net", "Gross")
        ),
        lambda value: value["readings"][-1].update(source="Joint meter reading 2"),
        lambda value: value["readings"][-1].update(source="Typed in"),
        lambda value: value["comparisons"][0].update(name="Invoice INV-008"),
        lambda value: value["comparisons"][1].update(name="Invoice 12 and Invoice A and C"),
        lambda value: value.update(files=[{"name": "a.csv", "answers": ["unit kWh"], "warnings": []}]),
    ],
)
def test_a_fact_that_was_stored_only_as_words_is_in_the_fingerprint(solar, change):
    before = from_stored(solar)["parameters"]
    change(next(row for row in solar["parameters"] if row["field"] == "export_mwh")["value"])
    after = from_stored(solar)["parameters"]
    changed = [a["field"] for a, b in zip(before, after, strict=True) if a["fingerprint"] != b["fingerprint"]]
    assert changed == ["export_mwh"]


@pytest.mark.parametrize("code", format1.STEPS)
def test_each_step_of_a_conversion_is_read_back_from_its_words(code):
    figures = {name: f"{len(name)}.5" for name in format1.STEP_PATTERNS[code].groupindex}
    assert format1._step(format1.STEPS[code].format_map(figures)) == {"code": code, "figures": figures}
    assert all(figure in in_words({"code": code, "figures": figures}) for figure in figures.values())


@pytest.mark.parametrize(
    ("message", "is_the_same"),
    [
        ("For 1 Apr 2025 to 30 Apr 2025, Block 1 has 5.0 MWh.", False),
        ("From 1 Apr 2025 until 30 Apr 2025 Block 1 gives 4.0 MWh.", True),
        ("From 1 Apr 2025 until 30 Apr 2025 Block 1 draws 4.0 MWh.", False),
        ("For 1 Jun 2025 to 30 Jun 2025, Block 1 has 4.0 MWh.", False),
        ("For 1 Apr 2025 to 30 Apr 2025, Blocks 1 has 4.0 MWh.", False),
    ],
)
def test_a_check_keeps_its_id_only_while_its_facts_are_the_same(message, is_the_same):
    old, reworded, new = (
        {"code": "any", "severity": "warning", "vintage": "", "key": None, "message": said}
        for said in (
            "For 1 Apr 2025 to 30 Apr 2025, Block 1 has 4.0 MWh.",
            "From 1 Apr 2025 until 30 Apr 2025 Block 1 gives 4.0 MWh.",
            message,
        )
    )
    keep_ids([new], [old], lambda: [reworded])
    assert (check_id(new) == check_id(old)) == is_the_same


def test_a_new_check_does_not_take_the_id_of_one_beside_it():
    first, second, kept, new = (
        {"code": "any", "severity": "warning", "vintage": "", "key": None, "message": f"{fuel} is missing."}
        for fuel in ("Coal", "Diesel", "Diesel", "Gas")
    )
    keep_ids([kept, new], [first, second], lambda: [first, second])
    assert check_id(kept) == check_id(second)
    assert check_id(new) not in (check_id(first), check_id(second))


def test_only_an_unchanged_item_is_checked_again_in_todays_words(solar):
    earlier, later = from_stored(solar), from_stored(solar)
    for row in later["parameters"]:
        row["wording"]["label"] = "Reworded"
    changed = next(row for row in later["parameters"] if row["field"] == "export_mwh")
    changed["fingerprint"] = "another"
    rows = with_wording_of(later, earlier)["parameters"]
    assert {(row["item"] == changed["item"], row["label"] == "Reworded") for row in rows} == {
        (True, False),
        (False, True),
    }
    assert earlier == from_stored(solar)


def test_a_misspelt_answer_is_an_error_and_an_unanswered_one_is_none():
    point = Node("1", "generation", "Point", {"pooled": Answer("yes"), "once_asked": Answer("5")})
    assert (point["pooled"], point["om_weight"], point["once_asked"]) == ("yes", None, "5")
    with pytest.raises(UnknownField, match="polled"):
        point["polled"]


def test_a_misspelt_field_in_a_template_fails_the_tests(solar):
    context = Context({"row": from_stored(solar)["parameters"][0]})
    assert Template("{{ row.field }}{{ row.registered }}").render(context) == "grid_data"
    for misspelt in ("{{ row.lable }}", "{% if row.value.editon %}{% endif %}"):
        with pytest.raises(MisspeltField):
            Template(misspelt).render(context)
