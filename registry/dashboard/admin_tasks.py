"""What waits for the registry apart from projects: sign-ups, accreditations and mail."""

from collections.abc import Iterator

from django.urls import reverse

from accounts import mail
from accounts.organisations.accreditation import never_accredited, to_record_afresh
from accounts.organisations.signup import awaiting_approval
from common import formats
from phrases import _
from verification.worklist import WorkItem


def housekeeping(most: int) -> Iterator[WorkItem]:
    for step, organisations in (
        (_("approve or refuse the sign-up"), awaiting_approval()),
        (_("record the accreditation"), never_accredited().order_by("status_since")),
        (_("record its accreditation by sector"), to_record_afresh().order_by("status_since")),
    ):
        for one in organisations[:most]:
            yield WorkItem(one.name, one.get_kind_display(), step, one.status_since, one.get_absolute_url())
    if oldest := mail.undelivered().first():
        title = _("{count} did not go").format(count=formats.count(mail.undelivered().count(), "message"))
        yield WorkItem(
            title, oldest.error, _("see to undelivered mail"), oldest.created_at, reverse("outbox")
        )
