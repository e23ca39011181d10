"""Made-up editions, laid out as CEA's are."""

import io
from datetime import date

import openpyxl

YEARS = ["2023-24", "2024-25", "2025-26"]
INCLUDING = ([0.961327, 0.9512344, 0.94], [0.552152, 0.5012346, 0.47], [0.756739, 0.7262345, 0.705])
EXCLUDING = ([0.97, 0.96, 0.95], [0.55, 0.5, 0.47], [0.76, 0.73, 0.71])
STALE = ([0.9, 0.9, 0.9], [0.8, 0.8, 0.8], [0.85, 0.85, 0.85])
LABELS = (
    "Simple Operating Margin (1) (2) ",
    "Build Margin (not adjusted for imports)",
    "Combined Margin (1) (2)",
)
READ = [
    ("2023-24", "0.961327", "0.552152", "0.756739"),
    ("2024-25", "0.951234", "0.501235", "0.726235"),
    ("2025-26", "0.940000", "0.470000", "0.705000"),
]


def placed(rows, top, left):
    return {(top + r, left + c): cell for r, row in enumerate(rows) for c, cell in enumerate(row)}


def block(top, left, figures=INCLUDING, basis="incl. Imports", labels=LABELS, years=YEARS):
    rows = [
        [f"Emission Factors (tCO2/MWh) ({basis})", None, *years],
        ["Weighted Average Grid Emission Rate (Incl. RES,Captive) (2)", None, *[0.71] * len(years)],
        *([label, None, *values] for label, values in zip(labels, figures, strict=True)),
    ]
    return placed(rows, top, left)


def excluding(top, left):
    return block(
        top,
        left,
        EXCLUDING,
        "excl. Imports",
        ("Simple Operating Margin (1) ", "Build Margin", "Combined Margin (1)"),
    )


def captive(top, left, thermal=(0, 15_000, 18_000), unit="GWh"):
    """Its emissions lie beside its generation, as in edition 21."""
    generation = [
        [None, *YEARS],
        [f"Captive power Injected into grid ({unit})", 0, 16_000, 20_000],
        *([[f"Thermal Captive power Injected into grid ({unit})", *thermal]] if thermal else []),
    ]
    emissions = [
        [None, *YEARS],
        ["CO2 Emission by Captive (tCO2)", 0, 15_000_000, 18_000_000],
        ["Absolute Emissions Avg (inc. Captive Generation Emission)", 1e9, 1e9, 1e9],
    ]
    return placed(generation, top, left) | placed(emissions, top, left + 5)


def title_cells(version="22.0", published=date(2026, 8, 1)):
    rows = [
        ["CENTRAL ELECTRICITY AUTHORITY: CO2 BASELINE DATABASE"],
        ["VERSION ", None, version],
        ["DATE", None, published],
        ["BASELINE METHODOLOGY", None, 'ACM0002 / Ver 22.0 and "Tool", Version 7.0'],
    ]
    return placed(rows, 1, 2)


def workbook(cells=None, *, name="Results", hidden_rows=(), hidden_columns="", others=None):
    """Cells are keyed by row and column, from 1."""
    book = openpyxl.Workbook()
    book.active.title = "Data"
    cells = title_cells() | excluding(10, 2) | block(10, 8) if cells is None else cells
    for title, content in {**(others or {}), name: cells}.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if "hidden" in title else "visible"
        for (row, column), value in content.items():
            sheet.cell(row, column, value)
    for row in hidden_rows:
        sheet.row_dimensions[row].hidden = True
    for letter in hidden_columns:
        sheet.column_dimensions[letter].hidden = True
    book.save(file := io.BytesIO())
    return file.getvalue()
