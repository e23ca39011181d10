"""Real files through the child process: the samples, awkward pictures, and what is refused."""

import json
import os
import struct
import subprocess
import sys
import zlib
from decimal import Decimal
from io import BytesIO
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
import weasyprint
from PIL import Image, ImageDraw, ImageFont
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import copy_into_new_writer

from importers.errors import FileRefused
from importers.paperwork import Text, propose, recognise
from importers.paperwork.recognition import glyphs, limits, process, segments
from tests.importers.paperwork.typed_bills import values

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text())


def sample(name):
    return (SAMPLES / name).read_bytes()


def saved(document, *arguments, **options):
    document.save(file := BytesIO(), *arguments, **options)
    return file.getvalue()


def drawn(pdf, scale=2.5):
    return pypdfium2.PdfDocument(pdf)[0].render(scale=scale).to_pil().convert("L")


def centre(place):
    return (place.left + place.right) / 2, (place.top + place.bottom) / 2


def exact(fields):
    return {name: Decimal(value) if name.endswith("mwh") else value for name, value in fields.items()}


@pytest.mark.parametrize(
    "name", [pytest.param(n, marks=[pytest.mark.long] * ("scan" in n)) for n in EXPECTED]
)
def test_a_sample_gives_what_it_states(name):
    shares = []
    text = recognise(sample(name), shares.append)
    assert Text.from_json(json.loads(json.dumps(text.as_json()))) == text
    (proposal,) = propose(text, "bill")
    assert exact(values(proposal)) == exact(EXPECTED[name])
    assert (text.pages[0].is_scanned, shares) == ("scan" in name, [1])
    assert EXPECTED[name]["number"] in text.pages[0].plain


def test_a_place_is_on_the_page_as_it_is_displayed(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))  # a PDF with text needs no Tesseract
    pdf = pypdfium2.PdfDocument(sample("time-of-day.pdf"))
    pdf[0].set_rotation(90)
    pdf[0].set_cropbox(20, 300, 500, 820)
    place = propose(recognise(turned := saved(pdf)), "bill")[0].fields["import_mwh"].place
    text = pdf[0].get_textpage()
    left, bottom, _right, top = text.get_charbox(text.search("1,58,600").get_next()[0])
    assert place.left < ((bottom + top) / 2 - 300) / 520 < place.right
    assert place.top == pytest.approx((left - 20) / 480, abs=0.005)
    assert drawn(turned, 1).size == (520, 480)


@pytest.mark.long
def test_a_photo_may_be_upside_down_askew_unevenly_lit_and_have_a_dark_band():
    pdf = sample("joint-reading.pdf")
    page = recognise(pdf).pages[0]
    words = {word.text: word for word in page.words}
    picture = drawn(pdf)
    levels, (width, height) = np.array(picture, float), picture.size
    band, figure = page.place(words["Register"].box), centre(page.place(words["11,11,800"].box))
    heading = np.s_[int(band.top * height) - 8 : int(band.bottom * height) + 8, 140:1000]
    levels[heading] = 255 - 0.85 * levels[heading]
    marker = Image.new("L", picture.size)
    ImageDraw.Draw(marker).circle((figure[0] * width, figure[1] * height), 3, fill=255)

    def photographed(picture, paper):
        return picture.crop((0, 0, 1200, 700)).rotate(184, Image.Resampling.BICUBIC, fillcolor=paper)

    shown = np.array(photographed(Image.fromarray(levels.astype("uint8")), 255)) * np.linspace(0.5, 1, 1200)
    exif = Image.Exif()
    exif[0x0112] = 6  # a browser turns it to the right
    stored = Image.fromarray(shown.astype("uint8")).rotate(90, expand=True)
    (proposal,) = propose(recognise(saved(stored, "JPEG", exif=exif)), "bill")
    assert exact(values(proposal)) == exact(EXPECTED["joint-reading.pdf"])
    left, top, _right, _bottom = photographed(marker, 0).getbbox()
    assert centre(proposal.fields["export_mwh"].place) == pytest.approx((left / 1200, top / 700), abs=0.01)


RULED = """<style>td { border: 1px solid; padding: 2px } table { border-collapse: collapse }</style>
<p>Joint meter reading</p><table>
<tr><td rowspan=2>Meter<td colspan=3>Export (kWh)<td colspan=3>Import (kWh)
<tr><td>Initial<td>Final<td>Energy<td>Initial<td>Final<td>Energy
<tr><td rowspan=2>Check meter<td>100<td>151<td>51000<td>10<td>13<td>3000
<tr><td colspan=6>Seals intact
<tr><td rowspan=2>Main meter<td colspan=6>Seals intact
<tr><td>200<td>250<td>50000<td>20<td>22<td>2000
</table><p>MF: 1000</p>"""


def test_rules_show_what_a_merged_cell_labels():
    (proposal,) = propose(recognise(weasyprint.HTML(string=RULED).write_pdf()), "bill")
    assert values(proposal) == {"export_mwh": "50", "import_mwh": "2"}


def scan_with_text(text, mode):
    pdf = pypdfium2.PdfDocument(saved(Image.new("L", (200, 4), 255), "PDF"))
    raw, page = pypdfium2.raw, pdf[0]
    stamp = raw.FPDFPageObj_NewTextObj(pdf, b"Helvetica", 2)
    letters = np.frombuffer(f"{text}\0".encode("utf-16-le"), np.uint16)
    raw.FPDFText_SetText(stamp, letters.ctypes.data_as(raw.FPDF_WIDESTRING))
    raw.FPDFTextObj_SetTextRenderMode(stamp, mode)
    raw.FPDFPage_InsertObject(page, stamp)
    page.gen_content()
    return saved(pdf)


@pytest.mark.parametrize(("text", "mode"), [("Scanned with Example Scanner", 0), ("word " * 40, 3)])
def test_a_scanners_stamp_or_hidden_text_does_not_stand_for_the_page(text, mode):
    assert recognise(scan_with_text(text, mode)).pages[0].is_scanned


def printed(text):
    picture = Image.new("L", (400, 80), 255)
    ImageDraw.Draw(picture).text((30, 20), text, font=ImageFont.truetype("DejaVuSans.ttf", 30), fill=0)
    (segment,) = segments.segments_in(np.array(picture), [], 21)
    return segment, segment.left, segment.left + segment.picture.shape[1]


@pytest.mark.parametrize(("read", "true"), [("HTO423", "HT0423"), ("0A/391", "OA/391"), ("S12506", "SI2506")])
def test_shapes_settle_lookalikes(read, true):
    assert glyphs.with_lookalikes_settled(read, *printed(true), is_typed=False) == true


@pytest.mark.parametrize(("read", "true"), [("21,732", "21.732"), ("21732", "21.732"), ("6.600", "6,600")])
def test_shapes_tell_a_point_from_a_comma(read, true):
    assert glyphs.with_separators_as_printed(read, *printed(true)) == true


def test_a_letter_that_was_passed_over_is_noticed():
    assert glyphs.has_unread_marks("18695", *printed("C18695"))
    assert not glyphs.has_unread_marks("C18695", *printed("C18695"))


def many_pages():
    pdf = pypdfium2.PdfDocument.new()
    for _page in range(limits.MOST_PAGES + 1):
        pdf.new_page(100, 100)
    return saved(pdf)


def crowded():
    mark = np.pad(np.zeros((7, 2), "uint8"), 3, constant_values=255)
    return saved(Image.fromarray(np.tile(mark, (100, 160))), "PNG")


def locked():
    writer = copy_into_new_writer(PdfFileReader(BytesIO(sample("stale-total.pdf"))))
    writer.encrypt("owner", "user")
    writer.write(file := BytesIO())
    return file.getvalue()


def huge_png(side=9000, mode="L"):
    png = bytearray(saved(Image.new(mode, (1, 1)), "PNG"))
    png[16:24] = struct.pack(">II", side, side)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    return bytes(png)


REFUSED = [
    (lambda: b"", "empty"),
    (lambda: b"date,kWh\n", "kind"),
    (lambda: b"%PDF-" + bytes(limits.MOST_BYTES), "bytes"),
    (many_pages, "pages"),
    (huge_png, "pixels"),
    (lambda: sample("stale-total-scan.pdf").replace(b"/Width 1654", b"/Width 99999"), "pixels"),
    (crowded, "crowded"),
    (locked, "locked"),
    (lambda: sample("stale-total.pdf")[:2000], "damaged"),
    (lambda: saved(Image.effect_noise((300, 300), 50), "JPEG")[:3000], "damaged"),
]


def refusal_of(content):
    with pytest.raises(FileRefused) as refused:
        recognise(content)
    return str(refused.value)


@pytest.mark.parametrize(("content", "cause"), REFUSED, ids=[cause for _content, cause in REFUSED])
def test_a_file_is_refused_with_its_cause(content, cause):
    assert refusal_of(content()) == limits.REFUSALS[cause]


@pytest.mark.skipif(sys.platform != "linux", reason="The size of a process is read from /proc.")
def test_a_picture_that_needs_too_much_memory_is_refused(monkeypatch):
    libraries = "from importers.paperwork.recognition import pdfs, pictures"
    command = [sys.executable, "-c", f"{libraries}; print(open('/proc/self/statm').read())"]
    pages = int(subprocess.check_output(command, env=os.environ | process._ONE_THREAD).split()[0])
    monkeypatch.setattr(limits, "MOST_MEMORY", pages * os.sysconf("SC_PAGE_SIZE") + 100 * limits.MB)
    assert refusal_of(huge_png(8000, "RGB")) == limits.REFUSALS["memory"]


def small_scan():
    return saved(drawn(sample("stale-total.pdf")).crop((100, 150, 900, 330)), "PNG")


def test_a_scan_is_refused_without_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert refusal_of(small_scan()) == limits.REFUSALS["tesseract"]


@pytest.mark.long
def test_a_tesseract_that_hangs_is_ended(monkeypatch, tmp_path):
    pipe = tmp_path / "held"
    os.mkfifo(pipe)
    held = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    (tmp_path / "tesseract").write_text(f"#!/bin/sh\nexec 3>'{pipe}'\necho started >&3\nexec sleep 600\n")
    (tmp_path / "tesseract").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setattr(limits, "MOST_PAGE_SECONDS", 3)
    assert refusal_of(small_scan()) == limits.REFUSALS["time"]
    os.set_blocking(held, True)
    with os.fdopen(held, "rb") as file:  # the pipe ends only when no process holds it
        assert file.read() in (b"started\n", b"")  # on a busy machine, the time is up before it starts
