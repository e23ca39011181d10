"""A picture of one page of somebody's PDF.

PDFium is not thread-safe, and a damaged file can crash or hang it, so it runs in a process of its own.
"""

import subprocess
import sys
from dataclasses import dataclass
from io import BytesIO

WIDTH, TALLEST = 1200, 4000  # pixels
TIMEOUT_SECONDS = 20  # seconds


class Unviewable(Exception):
    pass


@dataclass(frozen=True)
class Page:
    number: int
    count: int
    png: bytes


def page_of(pdf: bytes, number: int) -> Page:
    """That page, counting from 1; or the last, if there are fewer."""
    command = [sys.executable, "-P", "-m", __name__, str(number)]
    try:
        output = subprocess.run(
            command, input=pdf, capture_output=True, timeout=TIMEOUT_SECONDS, check=True
        ).stdout
    except subprocess.SubprocessError as error:
        raise Unviewable("This PDF cannot be shown here. It may be damaged, or need a password.") from error
    count, _, png = output.partition(b"\n")
    return Page(min(number, int(count)), int(count), png)


def _draw(number: int) -> None:
    import pypdfium2

    pdf, png = pypdfium2.PdfDocument(sys.stdin.buffer.read()), BytesIO()
    pdf.init_forms()
    page = pdf[min(number, len(pdf)) - 1]
    width, height = page.get_size()
    page.render(scale=min(WIDTH / width, TALLEST / height)).to_pil().save(png, "PNG", compress_level=3)
    sys.stdout.buffer.write(b"%d\n%b" % (len(pdf), png.getvalue()))


if __name__ == "__main__":
    _draw(int(sys.argv[1]))
