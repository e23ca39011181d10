"""Writes by someone who may make them, but that name another tenant's record, or come too late."""

import re
import uuid
from datetime import date
from types import SimpleNamespace

import pytest
from rest_framework import serializers

from accounts.models import Role
from audit.models import Entry
from satyapan.demo import projects
from tests.api.programs import call
from tests.api.targets import OPERATIONS, targets, undone

pytestmark = [pytest.mark.django_db, pytest.mark.long]
WRITES = [name for name, (r, method) in OPERATIONS.items() if method != "get" and not r.is_public]
UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}")


@pytest.fixture(scope="module")
def theirs(world):
    """One of each kind of record, of another entity and its verifier."""
    steps = projects.factory(world.tenants["solar"], world.tenants["sample"], world.tenants["registry"])
    steps.register()
    period = projects.factory_period(steps)
    steps.add_bill("New ring frames", date(2025, 4, 1), date(2025, 4, 30), **{"import": "200"})
    steps.submit(period)
    steps.start_review(period)
    steps.plan_work(period)
    readings = steps.item("New ring frames").readings
    reading = readings.filter(series="main").first()
    ids = {
        "project": steps.project.id,
        "period": period.id,
        "draft": steps.open(date(2025, 7, 1), date(2025, 7, 31)).id,
        "document": steps.project.design_document_id,
        "item": steps.item_id("New ring frames"),
        "site": steps.item_id("Spinning mill"),
        "reading": reading.id,
        "batch": reading.batch_id,
        "bill": readings.get(series="invoice").id,
        "delivery": steps.item("Natural gas").deliveries.first().id,
        "entry": steps._casework(period).risks[0]["id"],
        "key": steps.review(period).standings[-1].row["key"],
        "entity": steps.entity.organisation.id,
        "lead": steps.acva[Role.LEAD_VERIFIER].id,
        "reviewer": steps.acva[Role.TECHNICAL_REVIEWER].id,
    }
    return SimpleNamespace(**{name: str(value) for name, value in ids.items()})


def cited(field):
    return lambda id: {"answers": {field: {"evidence": [{"id": id}]}}}


def one(name):
    return lambda id: {name: id}


def several(name):
    return lambda id: {name: [id]}


# By operation and field: which of their records is named, and how.
NAMED = {
    ("put api-projects-design", "document"): ("document", one("document")),
    ("post api-projects-items", "parent"): ("site", lambda id: {"parent": id, "kind": "source"}),
    ("post api-projects-item-move", "parent"): ("site", one("parent")),
    ("post api-projects-items", "answers.evidence.id"): ("document", cited("scenario")),
    ("patch api-projects-item", "answers.evidence.id"): ("document", cited("scenario")),
    ("patch api-periods-item", "answers.evidence.id"): ("document", cited("mwh")),
    ("post api-evidence-list", "project"): ("project", one("project")),
    ("put api-evidence-citations", "parameters.key"): (
        "key",
        lambda key: {"parameters": [{"key": f"1.{key}"}]},
    ),
    ("post api-projects-engagement", "acva"): ("entity", one("acva")),
    ("put api-projects-team", "lead"): ("lead", one("lead")),
    ("put api-projects-team", "verifiers"): ("lead", several("verifiers")),
    ("post api-revisions-list", "project"): ("project", one("project")),
    ("post api-revisions-list", "documents"): ("document", several("documents")),
    ("patch api-revisions-detail", "documents"): ("document", several("documents")),
    ("post api-projects-renewals", "document"): ("document", one("document")),
    ("put api-revisions-renewal", "document"): ("document", one("document")),
    ("post api-periods-list", "project"): ("project", one("project")),
    ("post api-readings-list", "replacing"): ("reading", several("replacing")),
    ("patch api-readings-particulars", "readings.id"): ("reading", lambda id: {"readings": [{"id": id}]}),
    ("post api-bills-list", "document"): ("document", one("document")),
    ("put api-bills-detail", "document"): ("document", one("document")),
    ("post api-deliveries-list", "document"): ("document", one("document")),
    ("put api-deliveries-detail", "document"): ("document", one("document")),
    ("post api-verdicts", "parameters.key"): ("key", lambda key: {"parameters": [{"key": key, "seen": "-"}]}),
    ("post api-notes-list", "key"): ("key", one("key")),
    ("post api-findings-list", "period"): ("period", one("period")),
    ("post api-findings-list", "key"): ("key", one("key")),
    ("post api-findings-replies", "documents"): ("document", several("documents")),
    ("post api-reports-prepare", "reviewer"): ("reviewer", one("reviewer")),
    ("post api-issuances-list", "period"): ("draft", one("period")),
}


def references(field, *path):
    if isinstance(field, serializers.Serializer):
        for name, inner in field.fields.items():
            yield from references(inner, *path, name)
    elif hasattr(field, "child"):
        yield from references(field.child, *path)
    elif isinstance(field, serializers.UUIDField) or path[-1] == "key":
        yield ".".join(path)


def test_every_field_that_names_a_record_is_tried():
    shapes = {name: OPERATIONS[name][0].operations[OPERATIONS[name][1]].takes for name in WRITES}
    named = {(name, path) for name, takes in shapes.items() if takes for path in references(takes())}
    # A published methodology is everyone's.
    assert named - {("post api-projects-list", "methodology")} == set(NAMED)


def outcome(world, who, method, url, data):
    with undone():
        entries = Entry.objects.count()
        response = call(world.programs[who], method, url, data)
        assert response.status_code >= 400 and Entry.objects.count() == entries, response.content
    return response.status_code, UUID.sub("", response.text)


def unknown(like):
    return UUID.sub(str(uuid.uuid4()), like)


@pytest.mark.parametrize(("operation", "field"), NAMED)
def test_another_tenants_id_in_a_body_is_refused_as_one_that_does_not_exist(world, theirs, operation, field):
    kind, naming = NAMED[operation, field]
    target = max(targets(world, operation), key=lambda t: world.draft_project.id in t.rule.args(world))
    who, foreign = target.allowed[-1], getattr(theirs, kind)
    sound = target.data(who)

    def tried(id):
        data = target.rule.data(world) | ({"seen": sound["seen"]} if "seen" in sound else {})
        return outcome(world, who, target.rule.method, target.url, data | naming(id))

    status, said = tried(foreign)
    assert (status, said) == tried(unknown(foreign))
    assert said != UUID.sub("", target.send(who, sound).text), "It was refused for another reason."
    assert "is not asked that" not in said


NESTED = [name for name, (r, _) in OPERATIONS.items() if r.route.count("<uuid:") > 1]


@pytest.mark.parametrize("operation", NESTED)
def test_another_tenants_id_under_ones_own_address_is_not_found(world, theirs, operation):
    target = next(t for t in targets(world, operation) if t.allowed)
    who = target.allowed[-1]
    for name, own in target.path_parameters.items():
        if name not in ("id", "vintage"):
            foreign = {"file": theirs.document, "report": str(world.signed_report.id)}.get(name)
            url = target.url.replace(own, foreign or getattr(theirs, name))
            status, _ = outcome(world, who, target.rule.method, url, target.data(who))
            assert status == 404, name


@pytest.mark.parametrize("operation", WRITES)
def test_a_write_needs_a_read_write_token_and_the_current_seen(world, operation):
    for target in (t for t in targets(world, operation) if t.allowed):
        who, method = target.allowed[-1], target.rule.method
        data = target.data(who)
        with undone():
            world.members[who].tokens.update(can_write=False)
            assert outcome(world, who, method, target.url, target.rule.data(world))[0] == 403
        if "seen" in data and target.send(who, data).status_code < 300:
            assert outcome(world, who, method, target.url, data | {"seen": "0"})[0] == 412
