"""What a signature looks like. WeasyPrint sets it, so any script is shaped and its font embedded."""

from html import escape
from io import BytesIO

import weasyprint
from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.layout import AxisAlignment, BoxConstraints, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.stamp import StaticStampStyle
from weasyprint.text.fonts import FontConfiguration

from documents import clock
from documents.signatures.certificates import Grant

# Type size in points and the characters kept of each name, tried in turn until the stamp fits its field.
FITTINGS = ((8, 200), (7, 200), (6, 200), (6, 120), (6, 70), (6, 40), (4, 16))

TEMPLATE = """<!doctype html>
<style>
  @page {{ size: {width}pt {height}pt; margin: 3pt 6pt }}
  body {{ margin: 0; color: #1a1a1a; overflow-wrap: anywhere;
          font: {size}pt/1.3 "Noto Sans", "Noto Sans Devanagari", "DejaVu Sans", sans-serif }}
  b {{ font-size: 1.2em }}
  small {{ font-size: 0.9em; color: #4a4a4a }}
</style>
<div><small>Digitally signed by</small></div>
<div><b>{name}</b></div>
<div>{role}</div>
<div>{organisation}</div>
<div><small>{time}</small></div>
"""


class _ImportedPage(PdfContent):
    """Like pyHanko's own, but read from memory and not from a named file."""

    def __init__(self, pdf: bytes, box: BoxConstraints) -> None:
        super().__init__(box=box)
        self.pdf = pdf

    def render(self) -> bytes:
        page = self._ensure_writer.import_page_as_xobject(PdfFileReader(BytesIO(self.pdf)))
        self.resources.xobject["/Stamp"] = page
        return b"/Stamp Do"


def stamp_style(grant: Grant, width: int, height: int) -> StaticStampStyle:
    """The appearance of a signature in a field of this size, in points."""
    return StaticStampStyle(
        background=_ImportedPage(_typeset(grant, width, height), BoxConstraints(width, height)),
        background_layout=SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MIN),
        border_width=0,
    )


def _typeset(grant: Grant, width: int, height: int) -> bytes:
    fonts = FontConfiguration()
    for size, keep in FITTINGS:
        html = TEMPLATE.format(
            width=width,
            height=height,
            size=size,
            name=_as_html(grant.signer.name, keep),
            role=_as_html(grant.signer.role, keep),
            organisation=_as_html(grant.signer.organisation, keep),
            time=clock.in_words(grant.at),
        )
        document = weasyprint.HTML(string=html).render(font_config=fonts)
        if len(document.pages) == 1:
            break
    pdf: bytes = document.write_pdf()
    return pdf


def _as_html(text: str, keep: int) -> str:
    return escape(text if len(text) <= keep else f"{text[:keep]}…")
