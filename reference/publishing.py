"""The registry's uploading and publishing of CEA editions."""

from datetime import date
from typing import IO, Any, BinaryIO, cast
from uuid import UUID

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet

from accounts.models import Kind, Membership, Role
from accounts.services import require
from audit.log import record
from common.errors import Refused, find
from evidence.models import Evidence
from evidence.store import add_evidence, check_upload, open_blob
from importers import cea, errors
from importers.cea.editions import Edition, checked_captive, checked_years, could_be_published, version_in
from importers.workbooks import open_workbook
from phrases import _
from reference.editions import EditionComparison, future_month, held_editions
from reference.models import CeaEdition, CeaPublication, SchemeSettings


def require_publisher(actor: Membership) -> None:
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("publish a CEA edition"))


def uploads_of(actor: Membership) -> QuerySet[Evidence]:
    """Until it is published, a workbook is the registry's alone."""
    return Evidence.objects.filter(owner=actor.organisation, owner__kind=Kind.REGISTRY).select_related("blob")


def upload_workbook(actor: Membership, upload: "File[Any]") -> Evidence:
    """Keeps any workbook, since figures can be typed where its layout cannot be read."""
    require_publisher(actor)
    check_upload(upload)
    try:
        with open_workbook(_binary(upload)):
            pass
    except errors.FileRefused as refusal:
        raise Refused(str(refusal), field="workbook") from None
    return add_evidence(actor, upload, Evidence.Kind.OTHER)


def read_workbook(workbook: Evidence) -> Edition:
    try:
        with open_blob(workbook.blob) as file:
            return cea.read(_binary(file))
    except errors.FileRefused as refusal:
        raise Refused(*(problem.message for problem in refusal.problems)) from None


def checked(edition: Edition) -> Edition:
    """Typed figures are held to what the reader demands of a workbook's."""
    if not (version := version_in(edition.version)):
        raise Refused(_("Enter the version as CEA numbers it, such as 22.0."), field="version")
    try:
        years, captive = checked_years(edition.years), checked_captive(edition.captive)
    except errors.FileRefused as refusal:
        raise Refused(*(problem.message for problem in refusal.problems)) from None
    if edition.published is None:
        raise Refused(_("Enter the month in which CEA published it."), field="published")
    if not could_be_published(edition.published, years):
        message = _("It cannot have been published before {financial_year} ended. Check the month.").format(
            financial_year=years[-1].financial_year
        )
        raise Refused(message, field="published")
    month = date(edition.published.year, edition.published.month, 1)
    if fault := future_month(month):
        raise Refused(fault, field="published")
    return Edition(version, month, years, captive)


def publish_edition(actor: Membership, workbook_id: UUID, edition: Edition) -> CeaPublication | None:
    """An identical edition that is held gains the workbook and any captive figures. None if it has both."""
    require_publisher(actor)
    workbook, edition = find(uploads_of(actor), id=workbook_id), checked(edition)
    is_typed = not _holds(workbook, edition)
    with transaction.atomic():
        # A row that always exists, so that two publications take turns.
        SchemeSettings.objects.select_for_update().earliest("version")
        standing = EditionComparison(edition, held_editions())
        if obstacles := standing.obstacles():
            raise Refused(*obstacles)
        if standing.adds_nothing:
            return None
        stored = standing.same.record if standing.same else _create(edition)
        for year in edition.captive if standing.adds_captive or not standing.same else ():
            stored.captive_years.create(**year.as_json())
        publication, _is_new = CeaPublication.objects.get_or_create(
            edition=stored, defaults={"workbook": workbook, "published_by": actor, "is_typed": is_typed}
        )
        record(
            actor.organisation_id,
            "cea_edition.workbook_attached" if standing.same else "cea_edition.published",
            by=actor.signature,
            published=publication.edition.published.isoformat(),
            workbook=workbook.blob.sha256,
            is_typed=is_typed,
            **edition.as_json(),
        )
    return publication


def _holds(workbook: Evidence, edition: Edition) -> bool:
    try:
        return read_workbook(workbook).as_json() == edition.as_json()
    except Refused:
        return False


def _create(edition: Edition) -> CeaEdition:
    assert edition.published
    created = CeaEdition.objects.create(version=edition.version, published=edition.published)
    for year in edition.years:
        created.years.create(**year.as_json())
    return created


def _binary(file: IO[Any]) -> BinaryIO:
    return cast(BinaryIO, file)
