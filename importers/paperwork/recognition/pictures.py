"""A photo or a scan in a file of its own."""

from collections.abc import Iterator
from io import BytesIO

import numpy as np
from PIL import Image, ImageOps

from importers.paperwork.recognition import scans
from importers.paperwork.recognition.limits import MOST_PIXELS, Unreadable
from importers.paperwork.recognition.text import Page


def pages_of(content: bytes) -> Iterator[tuple[int, Page]]:
    yield 1, scans.read(1, np.asarray(_as_displayed(content)))


def _as_displayed(content: bytes) -> Image.Image:
    try:
        picture: Image.Image = Image.open(BytesIO(content), formats=("PNG", "JPEG", "WEBP"))
        if picture.width * picture.height > MOST_PIXELS:
            raise Unreadable("pixels")
        if picture.mode == "I;16":
            picture = picture.point(lambda level: level / 256)
        if picture.has_transparency_data:
            shown = picture.convert("LA")
            picture = shown.convert("L")
            picture.paste(255, mask=ImageOps.invert(shown.getchannel("A")))
        picture = ImageOps.exif_transpose(picture.convert("L"))
        picture.thumbnail((scans.LONGEST_SIDE, scans.LONGEST_SIDE))
    except Image.DecompressionBombError:
        raise Unreadable("pixels") from None
    except (OSError, ValueError, SyntaxError):
        raise Unreadable("damaged") from None
    return picture
