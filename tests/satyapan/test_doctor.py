"""Each of the doctor's checks, failing on the damage that it is for."""

import json

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.models import F

from accounts.sign_in import authenticators
from audit.log import link
from audit.models import Chain, Entry
from common.canonical import fingerprint
from evidence.store import read_blob, storage_name
from methodologies.models import Methodology
from monitoring.models import Outcome, Submission, VintageResult
from projects.models import Registration
from registry.models import Block, Issuance
from satyapan.demo import projects
from satyapan.demo.accounts import create_tenants
from satyapan.doctor import Examination, examine
from tests.documents.reports import HTML
from tests.methodologies import made_up
from tests.registry.credited import accepted, correct, withdraw_report
from verification.models import Report, SigningRoot
from verification.signing.rotation import rotate_root

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("credited")]


@pytest.fixture(scope="module")
def credited(django_db_setup, django_db_blocker):
    """Two periods with credits, the second corrected downwards."""
    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr("verification.reports.pdf_job.report_html", lambda report: HTML)
        tenants, _ = create_tenants()
        steps = projects.pumps(tenants["mill"], tenants["specimen"], tenants["registry"])
        steps.register()
        made_up.published(tenants["registry"]["admin"])
        steps.issue(accepted(steps))
        rotate_root()
        steps.issue(period := accepted(steps, 5))
        withdraw_report(steps, period)
        correct(steps, period, "220")
        steps.issue(period)
        authenticators.set_up(steps.preparer.user, "JBSWY3DPEHPK3PXP")
        yield
        transaction.set_rollback(True)


def thaw(model):
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            connection.check_constraints()
        for act in ("update", "delete"):
            on_table = f" ON {table}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{act}{on_table}")


def alter(row, **values):
    thaw(type(row))
    type(row).objects.filter(pk=row.pk).update(**values)


def found_by(check, kind="problems"):
    found = Examination()
    found.run(check)
    return "\n".join(f"{remark.where}: {remark.message}" for remark in getattr(found, kind))


def first(model):
    return model.objects.earliest("created_at")


def test_a_sound_instance_has_no_remark_and_every_check_had_work():
    found = examine()
    assert (found.problems, found.notes) == ([], [])
    assert len(found.checked) == 9 and all(found.checked.values())


def test_a_machine_without_tesseract_gets_a_note(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    found = Examination()
    found.run("ocr")
    assert not found.problems and "tesseract-ocr" in found.notes[0].message


def test_a_missing_or_damaged_file():
    report = first(Report)
    name, pdf = storage_name(report.pdf.sha256), read_blob(report.pdf)
    try:
        default_storage.save(name, ContentFile(pdf[:-1] + b"?"))
        assert found_by("files") == f"{name}: This file is damaged. It is a PDF of report {report.reference}."
        default_storage.delete(name)
        assert "This file is missing" in found_by("files")
    finally:
        default_storage.save(name, ContentFile(pdf))


def test_an_altered_methodology():
    alter(first(Methodology), document={})
    assert found_by("methodologies") == "EX KILN v1.0: The definition does not match its hash."
    alter(first(Methodology), sha256=fingerprint({}))
    assert "does not match the hash in the audit log" in found_by("methodologies")


def test_a_trigger_that_is_gone():
    thaw(Entry)
    assert "audit_entry: The trigger that refuses each delete is gone" in found_by("tables")


def test_an_altered_entry_and_a_chain_that_was_rewritten_to_hide_it():
    project = first(Report).period.project
    chain = Chain.objects.get(id=project.id)
    alter(chain.entries.get(number=2), text="{}")
    assert f"({project.reference}), entry 2: This entry does not match its hash." in found_by("log")
    last_hash = ""
    for entry in chain.entries.all():
        alter(entry, hash=(last_hash := link(last_hash, entry.text)))
    alter(chain, last_hash=last_hash)
    assert "does not match" not in found_by("log")
    assert f"whose hash report {first(Report).reference} carries" in found_by("log")


def test_an_altered_snapshot_even_with_a_hash_to_match():
    snapshot = first(Submission).stored_snapshot | {"parameters": []}
    alter(first(Submission), stored_snapshot=snapshot)
    assert found_by("snapshots").endswith("period 1, submission 1: The snapshot does not match its hash.")
    alter(first(Submission), sha256=fingerprint(snapshot))
    assert "submission 1: The snapshot does not match the hash in the audit log" in found_by("snapshots")
    alter(first(Registration), stored_snapshot={})
    assert "registration 1: The snapshot does not match" in found_by("snapshots")
    alter(first(Registration), number=9)
    assert "a snapshot that is gone (project.submitted, number 1)" in found_by("snapshots")


def test_an_altered_case_is_damage_unless_another_engine_explains_it():
    stored = first(VintageResult)
    assert '"300"' in stored.case
    alter(stored, case=stored.case.replace('"300"', '"400"'))
    assert "period 1, run 1, vintage 2025-26: baseline_tco2 is stored as" in found_by("results")
    alter(stored, result=stored.result | {"engine": "0.9.0"})
    alter(stored.outcome, engine="0.9.0")
    assert not found_by("results") and "Engine 0.9.0 stored this" in found_by("results", "notes")
    alter(stored, credits=stored.credits + 1)
    assert "states other credits" in found_by("results")
    alter(stored, case=stored.case[:50])
    assert "cannot be read" in found_by("results")


def test_an_altered_trace_or_total():
    stored = first(VintageResult)
    alter(
        stored,
        result=stored.result
        | {"trace": json.loads(json.dumps(stored.result["trace"]).replace('"300', '"301'))},
    )
    assert "trace" in found_by("results")
    alter(first(Outcome), credits=F("credits") + 1, totals=first(Outcome).totals | {"reductions_tco2": "1"})
    assert "not the sum of its vintages'" in found_by("results")
    assert "Its reductions_tco2 is 1," in found_by("results")


@pytest.mark.parametrize(("shift", "why"), [(5, "are in no block"), (-5, "are issued twice")])
def test_a_gap_or_an_overlap_of_serials(shift, why):
    second = Block.objects.filter(cancels=None).latest("first")
    alter(second, first=F("first") + shift, last=F("last") + shift)
    assert why in found_by("serials") and "that were not held" in found_by("serials")


def test_totals_that_disagree_with_blocks_or_with_the_report():
    issuance = first(Issuance)
    alter(issuance, issued=F("issued") + 1)
    assert found_by("serials").startswith(
        f"{issuance.reference}: It states {issuance.issued + 1} credits issued"
    )
    alter(first(Block), credits=F("credits") + 1, last=F("last") + 1)
    assert "It states" not in found_by("serials")
    assert f"but {issuance.report.reference} gives {issuance.issued}." in found_by("serials")
    alter(first(Block), first=None, last=None, year=2024)
    assert "has no serials" in found_by("serials") and "another project or year" in found_by("serials")
    thaw(Issuance)
    first(Block).delete()
    issuance.delete()
    assert "period 1: It is marked issued, but has no issuance" in found_by("serials")


def test_the_wrong_secret_and_a_damaged_root(settings):
    retired, current = SigningRoot.objects.all()
    alter(retired, key=current.key)
    assert found_by("keys") == "Signing root 1: Its key does not belong to its certificate."
    settings.SECRET_KEY = "another"
    assert "Signing root 2: The secret does not open it" in found_by("keys")
    assert "The authenticator of preparer@mill.example" in found_by("keys")
    alter(retired, certificate="")
    alter(current, key="")
    assert "Its certificate is damaged" in found_by("keys") and "Its key is gone" in found_by("keys")


def test_a_record_that_stops_one_check_does_not_stop_the_rest():
    alter(first(Report), manifest={})
    found = examine()
    assert [problem.check for problem in found.problems] == ["log"] and found.checked["keys"]
