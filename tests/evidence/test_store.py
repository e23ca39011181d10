import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.urls import reverse

from common.errors import Refused
from evidence import store
from tests.pages import client_of

pytestmark = pytest.mark.usefixtures("object_store")


def add(member, content, name="file.pdf"):
    return store.add_evidence(member, ContentFile(content, name), "other")


def fetch(member, document):
    return client_of(member).get(reverse("evidence", args=[document.id]) + "?inline")


def test_two_tenants_share_bytes_and_nothing_else(tenants):
    ours, theirs = (add(tenants[name]["admin"], b"the same invoice") for name in ("mill", "solar"))
    assert ours.blob_id == theirs.blob_id
    assert [fetch(tenants["mill"]["admin"], document).status_code for document in (ours, theirs)] == [
        200,
        404,
    ]


@pytest.mark.parametrize(
    ("content", "name", "media_type", "disposition"),
    [
        (b"%PDF-1.7", "bill.html", "application/pdf", "inline"),
        (b"<script>alert(1)</script>", "bill.pdf", "application/octet-stream", "attachment"),
        (
            b"<svg onload='alert(1)'/>",
            'बिल"\r\nSet-Cookie: a=b.svg',
            "application/octet-stream",
            "attachment",
        ),
    ],
)
def test_a_files_type_is_judged_by_its_content(tenants, content, name, media_type, disposition):
    member = tenants["mill"]["admin"]
    response = fetch(member, add(member, content, name))
    assert (response["Content-Type"], response["Content-Disposition"].split(";")[0]) == (
        media_type,
        disposition,
    )
    assert (response["X-Content-Type-Options"], response.getvalue()) == ("nosniff", content)


def test_an_empty_or_oversized_upload_is_refused(tenants, monkeypatch):
    monkeypatch.setattr(store, "LARGEST_UPLOAD", 4)
    for content, message in ((b"", "is empty"), (b"12345", "is over")):
        with pytest.raises(Refused, match=message):
            add(tenants["mill"]["admin"], content)


def test_a_write_that_was_cut_short_is_mended_by_the_next_upload(tenants):
    blob = add(tenants["mill"]["admin"], b"whole file").blob
    default_storage.save(f"{blob.sha256[:2]}/{blob.sha256}", ContentFile(b"who"))
    add(tenants["mill"]["admin"], b"whole file")
    assert store.read_blob(blob) == b"whole file"
