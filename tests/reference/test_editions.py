import json
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.db import IntegrityError, transaction
from django.urls import reverse

from audit.models import Entry
from common.errors import Forbidden
from reference import publishing
from reference.models import CeaEdition, CeaPublication
from reference.selectors import cea_years, expected_cea_year
from tests.importers.cea.twins import block, imprint, workbook
from tests.pages import client_of, text_of
from tests.samples import sample

TYPED = {
    "version": "22",
    "published": "Aug 2026",
    "financial_year_1": "2025-26",
    "operating_margin_1": "0.94",
    "build_margin_1": "0.471",
    "combined_margin_1": "0.706",
}


@pytest.fixture
def admin(cast):
    return cast["registry"].members["admin"]


@pytest.fixture
def browser(admin):
    return client_of(admin)


def upload(browser, content):
    return browser.post(reverse("cea-upload"), {"workbook": ContentFile(content, "cea.xlsx")})


def latest():
    return expected_cea_year(cea_years(), "2026-27")


def events():
    texts = [json.loads(entry.text) for entry in Entry.objects.all()]
    return [text["event"] for text in texts if text["event"].startswith("cea")]


def test_an_edition_is_read_compared_and_published_once(browser, cast):
    url = upload(browser, content := workbook()).url
    page = text_of(browser.get(url))
    assert "2025-26 New" in page and "2023-24 Same" in page
    assert "2024-25 Revised 0.951234 was 0.960857" in page and "far more than CEA usually revises" in page
    assert latest() == "21.0/2024-25"

    assert "22.0 is published" in text_of(browser.post(url, follow=True))
    assert "already published" in text_of(browser.post(url, follow=True))
    assert (latest(), events()) == ("22.0/2025-26", ["cea_edition.published"])
    assert cea_years()[latest()]["combined_margin"] == "0.705000"

    publication = CeaPublication.objects.get()
    assert not publication.is_typed
    entity = client_of(cast["mill"].members["preparer"])
    assert "Edition 22.0 Latest" in text_of(entity.get(reverse("cea-editions")))
    assert entity.get(reverse("cea-workbook", args=[publication.edition_id])).getvalue() == content
    for record in (publication, publication.edition):
        with pytest.raises(IntegrityError), transaction.atomic():
            record.save()


@pytest.mark.parametrize(
    ("version", "month", "years", "expected"),
    [
        ("9.0", date(2026, 9, 1), ["2010-11", "2011-12", "2012-13"], "21.0/2024-25"),
        ("20.0", date(2026, 9, 1), ["2021-22", "2022-23", "2023-24"], "21.0/2024-25"),
        ("21.1", date(2025, 11, 1), ["2022-23", "2023-24", "2024-25"], "21.1/2024-25"),
    ],
)
def test_the_highest_version_is_the_latest(browser, version, month, years, expected):
    browser.post(upload(browser, workbook(imprint(version, month) | block(10, 2, years=years))).url)
    assert CeaEdition.objects.filter(version=version).exists()
    assert latest() == expected


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        (imprint("21.0") | block(10, 2), "already published with other figures"),
        (imprint("20.0") | block(10, 2), "cannot end earlier"),
        (imprint("23.0") | block(10, 2, years=["2020-21", "2021-22", "2022-23"]), "cannot end earlier"),
    ],
)
def test_an_edition_that_clashes_with_those_held_is_refused(browser, cells, reason):
    url = upload(browser, workbook(cells)).url
    assert reason in text_of(browser.get(url)) and reason in text_of(browser.post(url))
    assert (CeaEdition.objects.count(), events()) == (2, [])


def test_a_shipped_edition_gains_its_workbook(browser):
    url = upload(browser, sample("cea/cea-v21.xlsx").read_bytes()).url
    assert "Attach the workbook" in text_of(browser.get(url))
    browser.post(url)
    assert (CeaEdition.objects.count(), events()) == (2, ["cea_edition.workbook_attached"])
    assert "There is nothing to do" in text_of(browser.get(url))


def test_a_missing_month_is_asked_for(browser):
    url = upload(browser, workbook(imprint(published=None) | block(10, 2))).url
    assert "Fill this in" in text_of(browser.post(url))
    assert "before 2025-26 ended" in text_of(browser.post(url, {"published": "Aug 2025"}))
    browser.post(url, {"published": "August 2026"})
    assert CeaEdition.objects.get(version="22.0").published == date(2026, 8, 1)


def test_figures_are_typed_where_the_layout_cannot_be_read(browser):
    url = upload(browser, workbook(imprint())).url
    assert "could not be read No margins including imports" in text_of(browser.get(url))
    assert "Typed from cea.xlsx" in text_of(browser.post(url, TYPED))
    assert latest() == "21.0/2024-25"
    browser.post(url, TYPED | {"step": "publish"})
    assert cea_years()[latest()]["build_margin"] == "0.471000"
    assert CeaPublication.objects.get().is_typed


@pytest.mark.parametrize(
    ("typed", "reason"),
    [
        ({"combined_margin_1": "0.715"}, "mean of the operating and build margins is 0.705500"),
        ({"operating_margin_1": "940"}, "must be from"),
        ({"build_margin_1": ""}, "Fill this in, or clear the row"),
        ({"financial_year_1": "2025"}, "Enter a financial year"),
        ({"version": "220"}, "as CEA numbers it"),
        ({name: "" for name in TYPED if name.endswith("_1")}, "at least one year"),
        ({name.replace("_1", "_2"): value for name, value in TYPED.items()}, "given twice"),
    ],
)
def test_typed_figures_are_checked_as_read_ones_are(browser, typed, reason):
    url = upload(browser, workbook(imprint())).url
    assert reason in text_of(browser.post(url, TYPED | typed | {"step": "publish"}))
    assert CeaEdition.objects.count() == 2


def test_what_is_no_workbook_is_refused_at_once(browser):
    assert "This is a PDF, not a workbook" in text_of(upload(browser, b"%PDF-1.7"))


def test_only_the_registry_publishes(admin, cast):
    evidence = publishing.upload_workbook(admin, ContentFile(workbook(), "cea.xlsx"))
    with pytest.raises(Forbidden):
        publishing.publish_edition(
            cast["mill"].members["admin"], evidence.id, publishing.read_workbook(evidence)
        )
