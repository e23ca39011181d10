"""Made-up documents and meter files."""

import random
from datetime import date
from io import BytesIO

import pydyf
from django.core.files.base import ContentFile

from reference.vintages import DAY, length

A4 = (595, 842)


def paper(name: str, title: str, *lines: str) -> "ContentFile[bytes]":
    """A one-page PDF. WeasyPrint would spend on these the time that the reports need."""
    pdf, text = pydyf.PDF(), pydyf.Stream()
    for row, line in enumerate(
        (title, "Made up for the Satyapan demo. It records nothing real.", "", *lines)
    ):
        text.begin_text()
        text.set_font_size("F1", 13 if row else 20)
        text.set_text_matrix(1, 0, 0, 1, 60, A4[1] - 80 - 26 * row)
        text.show_text_string(line)
        text.end_text()
    pdf.add_object(text)
    font = pydyf.Dictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"})
    page = {
        "Type": "/Page",
        "Parent": pdf.pages.reference,
        "MediaBox": pydyf.Array([0, 0, *A4]),
        "Contents": text.reference,
        "Resources": pydyf.Dictionary({"Font": pydyf.Dictionary({"F1": font})}),
    }
    pdf.add_page(pydyf.Dictionary(page))
    content = BytesIO()
    pdf.write(content)
    return ContentFile(content.getvalue(), name=name)


def solar_meter_file(start: date, end: date) -> "ContentFile[bytes]":
    """Hourly net energy of a 50 MW plant: a little import by night, and export that follows the weather."""
    weather = random.Random(start.toordinal())
    lines = ["Date,Time,Net energy (kWh),Frequency (Hz)"]
    for day in (start + DAY * number for number in range(length(start, end))):
        sun = weather.uniform(0.55, 0.95)
        for hour in range(24):
            height = 1 - ((hour - 12) / 6.5) ** 2
            kwh = round(42_000 * sun * height) if height > 0 else -weather.randint(90, 130)
            lines.append(f"{day},{hour:02}:00,{kwh},{weather.uniform(49.9, 50.1):.2f}")
    return ContentFile("\n".join(lines).encode(), name=f"meter-{start:%Y-%m}-to-{end:%Y-%m}.csv")
