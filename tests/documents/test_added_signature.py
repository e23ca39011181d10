from functools import cache

import pytest
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.generic import (
    ArrayObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    TextStringObject,
)
from pyhanko.sign.fields import (
    FieldMDPAction,
    FieldMDPSpec,
    SigFieldSpec,
    SigSeedSubFilter,
    append_signature_field,
    enumerate_sig_fields,
)

from documents.checks.report import check_report
from documents.errors import SigningError
from documents.own_signers.added_signature import check_added_signature
from documents.pdf.fields import LEAD_VERIFIER, SIGNING_ORDER, TECHNICAL_REVIEWER
from tests.documents import reports
from tests.documents.outside import HOLDERS, ISSUER, ROOT, attested, certify, chain, tool_signs, trust
from tests.documents.test_checking import overprint, retitle, swap_results, updated


def accept(before, after, field=TECHNICAL_REVIEWER):
    check_added_signature(
        before, after, field=field, certificate_pem=chain(HOLDERS[field]), further_roots_pem=ROOT.pem
    )
    return after


@cache
def ready_for(field):
    return attested() if field == TECHNICAL_REVIEWER else tool_signs(attested(), TECHNICAL_REVIEWER)


def setting(field, key, value):
    def change(writer):
        reference = next(each for name, _, each in enumerate_sig_fields(writer) if name == field)
        reference.get_object()[key] = value
        writer.mark_update(reference)

    return change


def lock(field, action, *fields, **more):
    spec = FieldMDPSpec(action, list(fields) or None).as_sig_field_lock()
    spec.update({NameObject(f"/{key}"): value for key, value in more.items()})
    return setting(field, "/Lock", spec)


def annotate(writer):
    note = DictionaryObject({NameObject("/Subtype"): NameObject("/FreeText")})
    writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(note))


def rewrite_a_page(writer):
    content = writer.find_page_for_modification(0)[0].get_object().raw_get("/Contents")
    writer.objects[0, content.idnum] = generic.StreamObject(stream_data=b"0 0 500 800 re f")


def add_script(writer):
    writer.root["/OpenAction"] = DictionaryObject({NameObject("/S"): NameObject("/JavaScript")})
    writer.update_root()


def add_field(writer):
    append_signature_field(writer, SigFieldSpec("Witness"))


def as_desktop_tools_do(field):
    def change(writer):
        form = writer.root["/AcroForm"]
        form["/DA"] = TextStringObject("/Helv 0 Tf 0 g")
        form["/DR"] = DictionaryObject({NameObject("/Font"): DictionaryObject()})
        writer.update_container(form)
        writer.root["/DSS"] = writer.add_object(DictionaryObject({NameObject("/Certs"): ArrayObject()}))
        writer.update_root()
        writer.mark_update(writer.find_page_for_modification(1)[0])
        setting(field, "/MK", DictionaryObject())(writer)
        setting(field, "/M", TextStringObject("D:20260401"))(writer)
        box = next(each for name, _, each in enumerate_sig_fields(writer) if name == field).get_object()
        writer.objects[0, box["/AP"].raw_get("/N").idnum] = generic.StreamObject(stream_data=b"q Q")

    return change


@pytest.mark.parametrize("subfilter", [SigSeedSubFilter.PADES, SigSeedSubFilter.ADOBE_PKCS7_DETACHED])
@pytest.mark.parametrize("kinds", [("own", "own"), ("own", "instance"), ("instance", "own")], ids="-".join)
def test_any_mix_of_certificates_makes_a_valid_report(kinds, subfilter):
    pdf = attested()
    for field, kind in zip(SIGNING_ORDER, kinds, strict=True):
        if kind == "own":
            pdf = accept(pdf, tool_signs(pdf, field, subfilter=subfilter), field)
        else:
            pdf = reports.signed_as(field, pdf)
    verdict = check_report(pdf, trust())
    assert (verdict.problems, verdict.credits) == ([], reports.CREDITS)
    assert [(each["name"], each["certificate"], each["timestamped"]) for each in verdict.signers] == [
        ("Reviewer One", kinds[0], False),
        ("Verifier One", kinds[1], False),
    ]


def test_a_tool_may_add_what_its_signature_needs():
    pdf = attested()
    for field in SIGNING_ORDER:
        pdf = accept(pdf, tool_signs(pdf, field, change=as_desktop_tools_do(field)), field)
    assert check_report(pdf, trust()).problems == []


def test_the_last_signer_may_lock_the_document():
    before, change = ready_for(LEAD_VERIFIER), lock(LEAD_VERIFIER, FieldMDPAction.ALL, P=NumberObject(1))
    pdf = accept(before, tool_signs(before, LEAD_VERIFIER, change=change), LEAD_VERIFIER)
    assert check_report(pdf, trust()).problems == []


@pytest.mark.parametrize("field", SIGNING_ORDER)
@pytest.mark.parametrize(
    "change", [overprint, rewrite_a_page, annotate, retitle, swap_results, add_script, add_field]
)
def test_nothing_else_may_change_with_the_signature(change, field):
    with pytest.raises(SigningError, match=r"signature also (changes|adds)"):
        accept(ready_for(field), tool_signs(ready_for(field), field, change=change), field)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"change": lock(TECHNICAL_REVIEWER, FieldMDPAction.ALL)}, "locks"),
        ({"change": lock(TECHNICAL_REVIEWER, FieldMDPAction.INCLUDE, LEAD_VERIFIER)}, "locks"),
        ({"change": lock(TECHNICAL_REVIEWER, FieldMDPAction.INCLUDE, "None", P=NumberObject(1))}, "locks"),
        ({"certify": True}, "certifies"),
        (
            {
                "change": setting(
                    TECHNICAL_REVIEWER, "/Rect", ArrayObject(map(NumberObject, (0, 0, 595, 842)))
                )
            },
            "moves",
        ),
        ({"change": setting(LEAD_VERIFIER, "/TU", TextStringObject("Other"))}, "another field"),
        ({"holder": HOLDERS[LEAD_VERIFIER]}, "another certificate"),
        ({"holder": certify("REVIEWER ONE", ISSUER)}, "another certificate"),
        ({"md_algorithm": "sha1"}, "SHA-256"),
    ],
)
def test_a_signature_of_the_wrong_kind(options, words):
    with pytest.raises(SigningError, match=words):
        accept(attested(), tool_signs(attested(), TECHNICAL_REVIEWER, **options))


@pytest.mark.parametrize(
    ("after", "words"),
    [
        (attested, "no new signature"),
        (lambda: updated(attested(), retitle), "no new signature"),
        (reports.reviewed, "another file"),
        (
            lambda: tool_signs(attested(), LEAD_VERIFIER, HOLDERS[TECHNICAL_REVIEWER]),
            "technical reviewer's box",
        ),
        (lambda: tool_signs(ready_for(LEAD_VERIFIER), LEAD_VERIFIER), "one new signature"),
        (lambda: tool_signs(updated(attested(), overprint), TECHNICAL_REVIEWER), "before it was signed"),
        (lambda: updated(ready_for(LEAD_VERIFIER), overprint), "after the signature"),
        (lambda: ready_for(LEAD_VERIFIER)[:-200], "damaged"),
        (lambda: b"0000000001>".join(ready_for(LEAD_VERIFIER).rsplit(b"0000000000>", 1)), "altered"),
    ],
)
def test_the_wrong_file(after, words):
    with pytest.raises(SigningError, match=words):
        accept(attested(), after())


def test_it_must_be_the_signers_turn_in_a_report_that_names_the_certificate():
    with pytest.raises(SigningError, match="turn"):
        accept(attested(), tool_signs(attested(), LEAD_VERIFIER), LEAD_VERIFIER)
    with pytest.raises(SigningError, match="prepared before"):
        accept(reports.unsigned(), tool_signs(reports.unsigned(), TECHNICAL_REVIEWER))


def test_the_first_signer_cannot_open_a_page_to_the_second():
    def pass_off_as_revocation_data(writer):
        writer.root["/DSS"] = writer.find_page_for_modification(0)[0].get_object().raw_get("/Contents")
        writer.update_root()

    before = tool_signs(attested(), TECHNICAL_REVIEWER, change=pass_off_as_revocation_data)
    with pytest.raises(SigningError, match="changes a page"):
        accept(before, tool_signs(before, LEAD_VERIFIER, change=rewrite_a_page), LEAD_VERIFIER)


def test_a_tool_may_write_a_plain_cross_reference_table():
    after = tool_signs(
        attested(), TECHNICAL_REVIEWER, change=lambda writer: setattr(writer, "stream_xrefs", False)
    )
    assert b"\ntrailer" in after
    assert check_report(reports.signed_as(LEAD_VERIFIER, accept(attested(), after)), trust()).problems == []
