"""Two years of one-minute readings, saved in several ways."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import accumulate
from pathlib import Path
from random import Random

ROWS = 1_051_200
_START = date(2024, 4, 1)
_TIMES = [f"{minute // 60:02}:{minute % 60:02}" for minute in range(1440)]


@dataclass(frozen=True)
class FileFormat:
    date_format: str = "%Y-%m-%d"
    between: str = " "  # the date and the time: a comma makes them two columns
    order: str = "sorted"
    kind: str = "interval"


FILE_FORMATS = {
    "ISO timestamp": FileFormat(),
    "Day-first timestamp": FileFormat("%d/%m/%Y"),
    "ISO date, time": FileFormat(between=","),
    "Day-first date, time": FileFormat("%d/%m/%Y", ","),
    "Reversed": FileFormat(order="reversed"),
    "Shuffled": FileFormat(order="shuffled"),
    "Register": FileFormat(kind="register"),
}


def write(path: Path, file_format: FileFormat, rows: int) -> Decimal:
    """Signed kWh to four places, nearly all different, or a register of them. Gives the net MWh."""
    random = Random(rows)
    is_register = file_format.kind == "register"
    amounts = [random.randint(0 if is_register else -1_000_000, 9_000_000) for _ in range(rows)]
    values = accumulate(amounts) if is_register else amounts
    lines = [f"{at},{value / 10_000:.4f}\n" for at, value in zip(_stamps(file_format), values, strict=False)]
    if file_format.order == "reversed":
        lines.reverse()
    elif file_format.order == "shuffled":
        random.shuffle(lines)
    path.write_text(("Date,Time" if file_format.between == "," else "Timestamp") + ",kWh\n" + "".join(lines))
    return Decimal(sum(amounts[is_register:])).scaleb(-7)


def _stamps(file_format: FileFormat) -> Iterator[str]:
    day = _START
    while True:
        text = day.strftime(file_format.date_format) + file_format.between
        yield from (text + time for time in _TIMES)
        day += timedelta(days=1)
