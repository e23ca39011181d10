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
from reference.selectors import captive_figures, cea_years, expected_cea_year
from tests.importers.cea.made_up import block, captive, title_cells, workbook
from tests.pages import client_of, text_of
from tests.samples import sample

TYPED = {
    "version": "22.1",
    "published": "Aug 2026",
    "financial_year_1": "2025-26",
    "operating_margin_1": "0.94",
    "build_margin_1": "0.471",
    "combined_margin_1": "0.706",
}


@pytest.fixture
def admin(tenants):
    return tenants["registry"].members["admin"]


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


def test_an_edition_is_read_compared_and_published_once(browser, tenants):
    url = upload(browser, content := workbook(title_cells("22.1") | block(10, 2))).url
    page = text_of(browser.get(url))
    assert "2025-26 Revised" in page
    assert "2024-25 Revised 0.951234 was 0.960970" in page and "far more than CEA usually revises" in page
    assert latest() == "22.0/2025-26"

    assert "22.1 is published" in text_of(browser.post(url, follow=True))
    assert "already published" in text_of(browser.post(url, follow=True))
    assert (latest(), events()) == ("22.1/2025-26", ["cea_edition.published"])
    assert cea_years()[latest()]["combined_margin"] == "0.705000"

    publication = CeaPublication.objects.get()
    assert not publication.is_typed
    entity = client_of(tenants["mill"].members["preparer"])
    assert "Edition 22.1 Latest" in text_of(entity.get(reverse("cea-editions")))
    assert entity.get(reverse("cea-workbook", args=[publication.edition_id])).getvalue() == content
    for record in (publication, publication.edition):
        with pytest.raises(IntegrityError), transaction.atomic():
            record.save()


@pytest.mark.parametrize(
    ("version", "month", "years", "expected"),
    [
        ("9.0", date(2026, 9, 1), ["2010-11", "2011-12", "2012-13"], "22.0/2025-26"),
        ("20.0", date(2026, 9, 1), ["2021-22", "2022-23", "2023-24"], "22.0/2025-26"),
        ("22.1", date(2026, 9, 1), ["2023-24", "2024-25", "2025-26"], "22.1/2025-26"),
    ],
)
def test_the_highest_version_is_the_latest(browser, version, month, years, expected):
    browser.post(upload(browser, workbook(title_cells(version, month) | block(10, 2, years=years))).url)
    assert CeaEdition.objects.filter(version=version).exists()
    assert latest() == expected


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        (title_cells("21.0") | block(10, 2), "already published with other figures"),
        (title_cells("22.1", date(2062, 8, 1)) | block(10, 2), "August 2062, which is still to come"),
        (title_cells("20.0") | block(10, 2), "cannot end earlier"),
        (title_cells("23.0") | block(10, 2, years=["2020-21", "2021-22", "2022-23"]), "cannot end earlier"),
    ],
)
def test_an_edition_that_clashes_with_those_held_is_refused(browser, cells, reason):
    url = upload(browser, workbook(cells)).url
    assert reason in text_of(browser.get(url)) and reason in text_of(browser.post(url))
    assert (CeaEdition.objects.count(), events()) == (3, [])


def test_a_shipped_edition_gains_its_workbook(browser):
    url = upload(browser, sample("cea/cea-v21.xlsx").read_bytes()).url
    assert "Attach the workbook" in text_of(browser.get(url))
    browser.post(url)
    assert (CeaEdition.objects.count(), events()) == (3, ["cea_edition.workbook_attached"])
    assert "There is nothing to do" in text_of(browser.get(url))


def test_a_missing_month_is_asked_for(browser):
    url = upload(browser, workbook(title_cells("22.1", None) | block(10, 2))).url
    assert "Fill this in" in text_of(browser.post(url))
    assert "before 2025-26 ended" in text_of(browser.post(url, {"published": "Aug 2025"}))
    assert "still to come" in text_of(browser.post(url, {"published": "Aug 2062"}))
    browser.post(url, {"published": "August 2026"})
    assert CeaEdition.objects.get(version="22.1").published == date(2026, 8, 1)


def test_figures_are_typed_where_the_layout_cannot_be_read(browser):
    url = upload(browser, workbook(title_cells())).url
    assert "could not be read No margins including imports" in text_of(browser.get(url))
    assert "Typed from cea.xlsx" in text_of(browser.post(url, TYPED))
    assert latest() == "22.0/2025-26"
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
        ({"published": "August 2062"}, "still to come"),
        ({"low_1": "0.9"}, "Fill this in, or clear the row"),
        ({"low_1": "0.95", "high_1": "0.9"}, "with the lower first"),
        ({"version": "220"}, "as CEA numbers it"),
        ({name: "" for name in TYPED if name.endswith("_1")}, "at least one year"),
        ({name.replace("_1", "_2"): value for name, value in TYPED.items()}, "given twice"),
    ],
)
def test_typed_figures_are_checked_as_read_ones_are(browser, typed, reason):
    url = upload(browser, workbook(title_cells())).url
    assert reason in text_of(browser.post(url, TYPED | typed | {"step": "publish"}))
    assert CeaEdition.objects.count() == 3


def test_what_is_no_workbook_is_refused_at_once(browser):
    assert "This is a PDF, not a workbook" in text_of(upload(browser, b"%PDF-1.7"))


def test_only_the_registry_publishes(admin, tenants):
    evidence = publishing.upload_workbook(admin, ContentFile(workbook(), "cea.xlsx"))
    with pytest.raises(Forbidden):
        publishing.publish_edition(
            tenants["mill"].members["admin"], evidence.id, publishing.read_workbook(evidence)
        )


def test_edition_22_ships_as_transcribed_and_borrows_its_captive_figures(browser):
    assert cea_years()[latest()]["combined_margin"] == "0.704675"
    assert "Edition 22.0 Latest Published by CEA in August 2026. Transcribed" in text_of(
        browser.get(reverse("cea-editions"))
    )
    assert [tuple(captive_figures(vintage).values()) for vintage in ("2026-27", "2023-24", "2020-21")] == [
        ("21.0", "2024-25", "0.899010", "0.952403"),
        ("21.0", "2023-24", "0.918850", "0.957211"),
        ("21.0", "2022-23", "0.930934", "0.972111"),
    ]


def test_a_held_edition_gains_captive_figures_from_its_workbook_and_keeps_them(browser):
    margins = title_cells("22.1") | block(10, 2)
    browser.post(upload(browser, workbook(margins)).url)
    url = upload(browser, workbook(margins | captive(20, 2))).url
    assert "Add the captive factors" in text_of(browser.get(url))
    browser.post(url)
    assert tuple(captive_figures("2026-27").values()) == ("22.1", "2025-26", "0.900000", "1.000000")
    other = upload(browser, workbook(margins | captive(20, 2, thermal=[0, 15_000, 19_000]))).url
    assert "already published with other figures" in text_of(browser.post(other))


def test_captive_figures_can_be_typed(browser):
    typed = TYPED | {"low_1": "0.91", "high_1": "0.96", "step": "publish"}
    browser.post(upload(browser, workbook(title_cells())).url, typed)
    assert tuple(captive_figures("2025-26").values()) == ("22.1", "2025-26", "0.910000", "0.960000")


def test_an_edition_once_published_with_a_future_date_is_set_aside(browser, admin):
    evidence = publishing.upload_workbook(admin, ContentFile(workbook(), "cea.xlsx"))
    edition = CeaEdition.objects.create(version="62.0", published=date(2062, 8, 1))
    edition.years.create(financial_year="2024-25", operating_margin=1, build_margin=1, combined_margin=1)
    CeaPublication.objects.create(edition=edition, workbook=evidence, published_by=admin, is_typed=True)
    assert latest() == "22.0/2025-26"
    page = text_of(browser.get(reverse("cea-editions")))
    assert "Edition 22.0 Latest" in page and "Edition 62.0 Set aside" in page
    browser.post(upload(browser, workbook(title_cells("22.1") | block(10, 2))).url)
    assert latest() == "22.1/2025-26"
