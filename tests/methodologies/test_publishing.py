"""Publishing, and the registry's decisions on what is published."""

import json
from pathlib import Path

import pytest
from django.core.files.base import ContentFile
from django.db import DatabaseError, transaction

from audit.models import Entry
from common.errors import Forbidden, NotFound, Refused, Stale
from methodologies import deciding, drafting, files, publishing, selectors
from methodologies.comparing import differences
from methodologies.examining import examine
from methodologies.models import Decision, Draft, Methodology
from tests.api.programs import Program
from tests.methodologies.made_up import KILNS, drafted, file_of, official_text, published


@pytest.fixture
def registrar(tenants):
    return tenants["registry"]["admin"]


def decide(registrar, version, kind, **more):
    terms = {"seen": str(version.standing.decisions), "reason": "Compared.", **more}
    return deciding.decide(registrar, version.id, kind, **terms)


def test_a_version_is_published_unconfirmed_logged_and_frozen(registrar):
    version = published(registrar)
    assert version in selectors.offered() and not version.is_confirmed and not Draft.objects.exists()
    assert version.standing.text.name == "official.txt"
    assert Entry.objects.filter(text__contains="methodology.published").get().text.count(version.sha256) == 1
    for rows in (Methodology.objects.all(), Decision.objects.all()):
        with pytest.raises(DatabaseError, match="frozen"), transaction.atomic():
            rows.update(created_at=version.created_at)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"code": "ex  kiln", "version": "V1.0"}, "EX KILN v1.0 is already published"),
        ({"code": "bm en01.001", "version": "0.1", "sector": "01"}, "BM EN01.001 v0.1 is already published"),
        ({"code": "BM WA03.001"}, "stands for “Waste”"),
        ({"version": "2", "examples": []}, "Add a worked example"),
        ({"version": "2", "examples": [KILNS["examples"][0] | {"expected": {"BE": "99"}}]}, "comes to 100"),
        ({"version": "2", "equations": [KILNS["equations"][0] | {"role": "project"}]}, "counts as baseline"),
    ],
)
def test_what_cannot_be_published(registrar, changes, words):
    published(registrar)
    draft = drafted(registrar, **changes)
    with pytest.raises(Refused, match=words):
        publishing.publish(registrar, draft.id, seen="1")
    assert Methodology.objects.count() == 1


def test_a_draft_that_changed_unseen_is_neither_published_nor_discarded(registrar):
    draft = drafted(registrar)
    drafting.set_text(registrar, draft.id, official_text(), seen=drafting.NEW)
    for act in (publishing.publish, drafting.discard_draft):
        with pytest.raises(Stale):
            act(registrar, draft.id, seen="1")


def test_a_shipped_one_is_stored_once_and_each_decision_can_be_undone(registrar):
    version = selectors.shipped("BM WA03.002")
    assert not Methodology.objects.exists()
    with pytest.raises(Refused, match="holds the official text"):
        decide(registrar, version, "confirmed")
    with pytest.raises(Refused, match="Fill this in"):
        decide(registrar, version, "confirmed", file=official_text(), reason=" ")
    assert decide(registrar, version, "confirmed", file=official_text()).is_confirmed
    assert publishing.keep(version) == Methodology.objects.get() and len(selectors.offered()) == 4
    with pytest.raises(Stale):
        decide(registrar, version, "unconfirmed", seen="0")
    with pytest.raises(Refused, match="Take that back first"):
        decide(registrar, version, "text_attached", file=official_text())
    assert not decide(registrar, version, "unconfirmed").is_confirmed
    assert decide(registrar, version, "text_removed").standing.text is None
    assert decide(registrar, version, "withdrawn") not in selectors.offered()
    assert selectors.find_published(version.id).is_withdrawn
    assert decide(registrar, version, "offered") in selectors.offered()


def test_only_the_registry_drafts_and_decides(tenants, registrar):
    draft, stranger = drafted(registrar), tenants["specimen"]["admin"]
    with pytest.raises(Forbidden):
        drafting.start_draft(stranger)
    with pytest.raises(Forbidden):
        decide(stranger, selectors.shipped("BM WA03.002"), "withdrawn")
    with pytest.raises(NotFound):
        publishing.publish(stranger, draft.id, seen="1")


def test_versions_are_in_the_order_of_their_numbers(registrar):
    for version in ("1.10", "1.9"):
        published(registrar, version=version)
    assert [each.version for each in selectors.offered() if each.code == "EX KILN"] == ["1.9", "1.10"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"%PDF-1.7", "not valid JSON"),
        (b"[" * 100_000, "nested"),
        (b" " * 3_000_000, "larger than 2 MB"),
        (file_of(is_confirmed=True).read(), "is_confirmed: "),
        (file_of(title="\0").read(), "title: This holds a character"),
        (file_of(parameters=[{"symbol": "N"}] * 501).read(), "parameters: This list has 501"),
        (file_of(equations=[{"symbol": "BE", "formula": "N + Q", "unit": "t"}]).read(), r"\[0\].formula: At"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_refused_with_its_place(registrar, content, words):
    with pytest.raises(Refused, match=words):
        drafting.import_draft(registrar, ContentFile(content, "bad.json"))
    assert not Draft.objects.exists()


def test_the_file_in_the_docs_can_be_published(registrar):
    page = Path(__file__).parents[2] / "docs/methodologies.md"
    example = page.read_text().split("```json")[1].split("```")[0]
    assert examine(drafting.import_draft(registrar, ContentFile(example.encode()))).problems == []


def test_a_copy_differs_only_by_its_version(registrar):
    version = selectors.shipped("BM EN01.001")
    draft = drafting.start_draft(registrar, version)
    assert [problem.path for problem in examine(draft).problems] == ["version"]
    [difference] = differences(version.document, draft.document)
    assert [(each.field, each.before, each.after) for each in difference.changes] == [("Version", "0.1", "")]


def test_a_comparison_has_what_is_added_removed_changed_and_moved():
    first, second = KILNS["parameters"]
    later = KILNS | {
        "parameters": [second | {"value": "0.2"}, first, {"symbol": "P"}],
        "conditions": [],
        "tools": {"consumption": ["project"]},
    }
    found = {
        (each.subject, each.kind): [(one.before, one.after) for one in each.changes]
        for each in differences(KILNS, later)
    }
    assert found == {
        ("Particulars", "changed"): [("", "Project")],
        ("Parameter “EF_old”", "changed"): [("0.25", "0.2")],
        ("Parameter “P”", "added"): [("", "P")],
        ("Parameters", "changed"): [("N, EF_old", "EF_old, N")],
        ("Condition “fired”", "removed"): [("fired", ""), ("N > 0", "")],
    }


def test_a_program_imports_publishes_confirms_and_exports(tenants, registrar):
    registry, entity = Program(registrar), Program(tenants["mill"]["preparer"])
    draft = registry.post("methodology-drafts/", file=file_of())
    assert draft["faults"] == [] and len(registry.listed("methodology-drafts/")) == 1
    version = registry.post(f"methodology-drafts/{draft['id']}/publish/", seen=draft["seen"])
    route = f"methodologies/{version['id']}/"
    confirming = {"seen": version["seen"], "kind": "confirmed", "reason": "Compared."}
    assert "file" in registry.refused(400, "post", f"{route}decisions/", **confirming)
    registry.post(f"{route}decisions/", file=official_text(), **confirming)
    assert [each["code"] for each in entity.listed("methodologies/") if each["is_confirmed"]] == ["EX KILN"]
    assert entity.download(f"{route}text/") == official_text().read()
    exported = entity.download(f"{route}file/")
    assert json.loads(exported) == entity.get(route)["definition"] == files.read_file(ContentFile(exported))
    again = registry.post("methodology-drafts/", file=ContentFile(exported, "again.json"))
    assert [fault["path"] for fault in again["faults"]] == ["version"]
