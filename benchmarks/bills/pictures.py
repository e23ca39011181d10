"""A PDF as an office scanner or a phone would give it."""

from io import BytesIO
from random import Random

import pypdfium2
from PIL import Image, ImageChops, ImageFilter


def scan(pdf: bytes, random: Random, *, sideways: bool) -> bytes:
    dpi = random.choice([150, 200, 200, 240, 300])
    pages = [_worn(page, dpi, random) for page in _pages(pdf, dpi)]
    first, *rest = [page.rotate(90, expand=True) for page in pages] if sideways else pages
    file = BytesIO()
    first.save(file, "PDF", resolution=dpi, quality=random.randint(50, 80), save_all=True, append_images=rest)
    return file.getvalue()


def photo(pdf: bytes, random: Random) -> bytes:
    """A JPEG of the only page, on a desk, a little out of square and lit from one side."""
    dpi = random.choice([220, 260, 300])
    (page,) = _pages(pdf, dpi)
    width, height = page.size
    corners = [(-1, -1), (-1, 1), (1, 1), (1, -1)]
    quad = [
        size * (0.5 + side * random.uniform(0.51, 0.525))
        for corner in corners
        for side, size in zip(corner, (width, height), strict=True)
    ]
    page = page.transform(page.size, Image.Transform.QUAD, quad, Image.Resampling.BICUBIC, fillcolor=110)
    light = Image.frombytes("L", (2, 2), bytes(random.sample([150, 195, 225, 250], 4)))
    page = ImageChops.multiply(_worn(page, dpi, random), light.resize(page.size, Image.Resampling.BICUBIC))
    file = BytesIO()
    page.convert("RGB").save(file, "JPEG", quality=random.randint(65, 85))
    return file.getvalue()


def _pages(pdf: bytes, dpi: int) -> list[Image.Image]:
    with pypdfium2.PdfDocument(pdf) as document:
        return [page.render(scale=dpi / 72).to_pil().convert("L") for page in document]


def _worn(page: Image.Image, dpi: int, random: Random) -> Image.Image:
    page = page.rotate(random.uniform(-1.3, 1.3), Image.Resampling.BICUBIC, fillcolor=255)
    page = page.filter(ImageFilter.GaussianBlur(random.uniform(0.3, 0.7) * dpi / 200))
    noise = Image.frombytes("L", page.size, random.randbytes(page.width * page.height))
    return Image.blend(page, noise, random.uniform(0.04, 0.11))
