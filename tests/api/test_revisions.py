"""Revising a plan, through the API."""

from datetime import date

from tests.api.programs import Program, item_page, values


def test_a_revision_is_sent_returned_and_approved_and_only_what_was_sent_is_read(pumps):
    entity, registrar = Program(pumps.entity["signatory"]), Program(pumps.registry["admin"])
    plan = f"projects/{pumps.project.id}/plan/"
    site, source = (f"{plan}items/{pumps.item_id(name)}/" for name in ("Dye house", "New motors"))
    change = {"answers": values(tdl_option="default")}
    assert (
        "Only a revision"
        in entity.refused(400, "patch", site, seen=entity.seen(site), **change)["answers.tdl_option"]
    )

    started = entity.post(
        "revisions/", project=str(pumps.project.id), reason="Unpublished", applies_from="2025-07-01"
    )
    route, revised = f"revisions/{started['id']}/", {"version": started["number"]}
    assert len(started["obstacles"]) == 2
    entity.patch(
        route, seen=started["seen"], documents=[entity.upload(pumps.project.id, "order.txt", "None")]
    )
    entity.patch(site, seen=entity.get(site, **revised)["seen"], **change, **revised)
    new = {
        "parent": pumps.item_id("Dye house"),
        "kind": "source",
        "answers": values(role="project"),
        **revised,
    }
    entity.post(f"{plan}items/", name="Newer motors", **new)
    retired = entity.post(f"{source}retire/", seen=entity.get(source, **revised)["seen"], **revised)
    assert [item["name"] for item in retired["retired"]] == ["New motors"]
    assert entity.post(f"{source}restore/", **revised)["retired"] == []
    assert "Newer motors" not in str(entity.get(plan))
    assert registrar.listed("revisions/") == []

    def send():
        entity.post(f"{route}submit/", seen=entity.seen(f"{route}submit/"), declared=True)
        return registrar.get(route)

    first = send()
    assert [change["state"] for change in first["changes"]] == ["changed", "added"]
    registrar.post(f"{route}return/", seen=first["seen"], reason="Say more.")
    before = registrar.get(route), registrar.listed("revisions/")
    entity.patch(route, seen=entity.seen(route), reason="A second thought", applies_from="2025-08-01")
    assert (registrar.get(route), registrar.listed("revisions/")) == before
    send()
    entity.post(f"{route}withdraw/", seen=entity.seen(route))
    last = send()
    registrar.refused(412, "post", f"{route}approve/", seen=first["seen"])
    assert registrar.post(f"{route}approve/", seen=last["seen"])["applies_from"] == "2025-08-01"

    def asked(month):
        period = pumps.open(date(2025, month, 1), date(2025, month, 31))
        return [
            question["field"] for question in entity.get(item_page(pumps, period, "Dye house"))["questions"]
        ]

    assert "tdl" in asked(7)
    assert "tdl" not in asked(8)
    another = entity.post("revisions/", project=str(pumps.project.id), reason="No", applies_from="2025-09-01")
    assert entity.post(f"revisions/{another['id']}/abandon/", seen=another["seen"])["status"] == "abandoned"
