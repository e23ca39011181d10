"""The limits on a workbook, and the words in which one is refused."""

from phrases import _

MB = 1024 * 1024
MOST_BYTES = 256 * MB
MOST_UNPACKED = 500 * MB
MOST_PARTS = 20_000
MOST_ROWS = 10_000_000
MOST_ODS_ROWS = 1_048_576
MOST_SECONDS = 300

TOO_LARGE = _("The file is larger than {most} MB. Split it by date.").format(most=MOST_BYTES // MB)
TOO_LARGE_UNPACKED = _(
    "The workbook is larger than {most} MB when unpacked. Save the sheet that you need as CSV, or "
    "split it by date."
).format(most=MOST_UNPACKED // MB)
TOO_MANY_ROWS = _("The sheet has more than {most:,} rows. Split it by date.").format(most=MOST_ROWS)
TOO_MANY_ODS_ROWS = _("An ods sheet is read only to row {most:,}, and this has more. Save it as CSV.").format(
    most=MOST_ODS_ROWS
)
TOO_SPREAD_OUT = _(
    "The workbook is too large to read: it has a value far away from the rest, or cells repeated "
    "over millions of rows or columns (the limit is {most:,} rows). Copy the table alone into a new "
    "workbook, or save it as CSV."
).format(most=MOST_ROWS)
LOCKED = _("The workbook is protected by a password. Open it, and save a copy without the password.")
DAMAGED = _(
    "The workbook is damaged or cut short. Download it again, or open it in a spreadsheet program "
    "and save a new copy."
)
ARCHIVE = _("This is a zip archive, not a workbook. Unpack it, and use the file inside.")
OTHER_KIND = _("This is {kind}, not a workbook. Use a spreadsheet saved as xlsx, xlsm, xls or ods.")


def most_memory(unpacked: int) -> int:
    """A cell takes up to ten times as much memory while it is loaded as it does in the file."""
    return 400 * MB + 10 * unpacked


def most_cells(unpacked: int) -> int:
    """Between A1 and the last cell in use, the empty ones included."""
    return most_memory(unpacked) // 32
