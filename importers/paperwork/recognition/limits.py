"""The limits on a document, and the words in which one is refused."""

from phrases import _

MB = 1024 * 1024
MOST_BYTES = 50 * MB
MOST_PAGES = 60
MOST_PIXELS = 70_000_000  # in one picture: an A3 page at 600 dots to the inch
MOST_CHARACTERS = 30_000  # on one page
MOST_MARKS, MOST_PHRASES = 15_000, 1_500  # on one scanned page
MOST_MEMORY = 2048 * MB
MOST_PAGE_SECONDS = 120
MOST_SECONDS = 900

REFUSALS = {
    "empty": _("The file is empty. Download or scan the document again."),
    "kind": _(
        "This is not a PDF, or a PNG, JPEG or WebP picture. Save or scan the document as one of those."
    ),
    "bytes": _("The file is larger than {most} MB. Split it, or scan it at 300 dpi.").format(
        most=MOST_BYTES // MB
    ),
    "pages": _("The PDF has more than {most} pages. Split it into smaller files.").format(most=MOST_PAGES),
    "pixels": _("A picture in the file has more than {most} million pixels. Scan it at 300 dpi.").format(
        most=MOST_PIXELS // 1_000_000
    ),
    "crowded": _("A page has too much on it to be read. Leave that page out, or type the figures."),
    "memory": _(
        "The file needs more than {most:,} MB of memory to be read. Scan it again at 300 dpi."
    ).format(most=MOST_MEMORY // MB),
    "time": _(
        "The file took too long to read: the limit is {page} seconds for a page, and {most} minutes in all. "
        "Split it into smaller files, or type the figures."
    ).format(page=MOST_PAGE_SECONDS, most=MOST_SECONDS // 60),
    "locked": _("The PDF is protected by a password. Open it, and print it to a new PDF."),
    "damaged": _("The file is damaged or cut short. Download or scan the document again."),
    "tesseract": _(
        "Scans and photos need the program Tesseract with its English data, and it does not run on this "
        "machine. Have the package tesseract-ocr installed, or type the figures."
    ),
}


class Unreadable(Exception):
    """Raised in the child process, with a key of REFUSALS."""
