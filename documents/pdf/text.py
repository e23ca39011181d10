"""The text inside people's PDFs. As for a page's picture, PDFium runs in a process of its own."""

import json
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress

TIMEOUT_SECONDS = 60  # seconds
MOST_PAGES, LONGEST_PAGE = 500, 20_000


def texts_of(pdfs: Sequence[bytes], most_pages: int = MOST_PAGES) -> list[list[str]]:
    """Each page of each. A PDF that cannot be read has no pages, and a scan has empty ones."""
    command = [sys.executable, "-P", "-m", __name__, str(most_pages), *(str(len(pdf)) for pdf in pdfs)]
    try:
        done = subprocess.run(
            command, input=b"".join(pdfs), capture_output=True, timeout=TIMEOUT_SECONDS, check=True
        )
    except subprocess.SubprocessError:
        # One bad file must not hide the others' text.
        return [texts_of([pdf], most_pages)[0] for pdf in pdfs] if len(pdfs) > 1 else [[]]
    texts: list[list[str]] = json.loads(done.stdout)
    return texts


def _pages(content: bytes, most: int) -> list[str]:
    import pypdfium2

    with suppress(pypdfium2.PdfiumError):
        pdf = pypdfium2.PdfDocument(content)
        pages = (pdf[number] for number in range(min(len(pdf), most)))
        return [page.get_textpage().get_text_bounded()[:LONGEST_PAGE].replace("\0", "") for page in pages]
    return []


if __name__ == "__main__":
    most_pages, *sizes = map(int, sys.argv[1:])
    print(json.dumps([_pages(sys.stdin.buffer.read(size), most_pages) for size in sizes]))
