from datetime import date, timedelta

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from common.errors import Refused
from projects.models import Revision
from registry.dashboard import statistics
from registry.models import OutsideRecord
from satyapan.demo.revising import Revising
from tests.pages import client_of, send, text_of


def test_a_waiting_revision_falls_overdue_and_a_host_records_its_approval(pumps):
    revising, admin = Revising.start(pumps, date(2025, 7, 1)), pumps.registry["admin"]
    revising.change("Dye house", tdl_option="default")
    revising.send()
    assert statistics.overdue(admin)["late_count"] == 0
    Revision.objects.update(status_since=timezone.now() - timedelta(days=400))
    assert [late.since for late in statistics.overdue(admin)["late"]] == [revising.revision.status_since]

    admin.organisation.outside_registry = "The Example National Registry"
    admin.organisation.save()
    with pytest.raises(Refused, match="evidence of the decision"):
        revising.approve()
    send(
        client_of(admin),
        reverse("revision-approve", args=[revising.revision.id]),
        outside_reference="REV/3",
        decided_on=f"{timezone.localdate():%d/%m/%Y}",
        outside_document=ContentFile(b"Approved", "letter.txt"),
    )
    assert OutsideRecord.objects.get().subject_id == revising.revision.id
    assert "REV/3" in text_of(client_of(pumps.preparer).get(revising.revision.get_absolute_url()))
