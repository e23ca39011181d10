"""Where in its day a row lies: at a time, over a range of times, or in a numbered block."""

import re
from typing import NamedTuple

from importers.text import tidy

MINUTE, HOUR, DAY = 60, 3600, 86400
INDIAN_OFFSET = 5 * HOUR + 30 * MINUTE
MOST_BLOCKS = 288
MIDNIGHT = "00:00"

_TIME = re.compile(
    r"t?(?P<hour>\d\d?)(?:[:.]?(?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r" ?(?P<half>[ap])?(?(half)\.?m\.?) ?(?:hrs?\.?|ist)?"
    r"(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?"
)
_BEFORE_TIME = re.compile(r"([ T])\d\d?:")
_WITHOUT_COLON = re.compile(
    r"(\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}) (\d\d?\.\d\d(?:\.\d\d)?(?: ?[ap]m)?|\d\d? ?[ap]m)", re.IGNORECASE
)
# With seconds on one side only, this is a zone west of Greenwich and no range.
_WESTERN = re.compile(r"\d\d:\d\d:\d\d(?:\.\d+)?-(?:0[2-9]|10):?[03]0")
_DAY_COUNT = re.compile(r"(\d{1,5})(?:[.,](\d{1,20}))?")
_RANGE = re.compile(r" ?(?:-|\bto\b) ?")
_BLOCK = re.compile(r"(?:b|blk|block)? ?-?(\d{1,3})(?:[.,]0+)?")


class Clock(NamedTuple):
    start: int  # seconds from Indian midnight, or a block's number
    length: int = 0  # in seconds, where the row gives both ends


def split_stamp(cell: str) -> tuple[str, str]:
    """A date and time as its two halves. Spreadsheets leave the time off at midnight."""
    cut = cell.find(":") - 2
    if cut > 0:
        return cell[:cut].rstrip(" T"), cell[cut:].lstrip(" T")
    if match := _WITHOUT_COLON.fullmatch(cell):
        return match[1], match[2]
    return ("", cell) if ":" in cell or not cell.strip() else (cell, MIDNIGHT)


def split_stamps(cells: list[str]) -> tuple[list[str], list[str]]:
    """A column of them, as its dates and its times. Most have one space or T, and so split all at once."""
    if match := _BEFORE_TIME.search(cells[-1]):
        between = match[1]
        parts = f"{between}\n{between}".join(cells).split(between)
        if len(parts) == 3 * len(cells) - 1 and parts[2::3].count("\n") == len(cells) - 1:
            return parts[0::3], parts[1::3]
    days, times = zip(*map(split_stamp, cells), strict=True)
    return list(days), list(times)


def split_day_count(cell: str, *, is_time: bool = False) -> tuple[str, str]:
    """A spreadsheet's count of days, such as 45748.25, as its day's number and its time."""
    match = _DAY_COUNT.fullmatch(tidy(cell))
    if not match:
        return cell, cell
    # Such numbers are often cut short, so the time is taken to the minute.
    minutes = round(float(f"{match[1] if is_time else 0}.{match[2] or 0}") * DAY / MINUTE)
    return match[1], time_of_day(minutes * MINUTE)


def clock_in(cell: str, *, utc: bool = False) -> Clock | None:
    """`utc` is the zone of a time that names none."""
    text = tidy(cell).casefold()
    times = [_seconds(part, utc) for part in ([text] if _WESTERN.fullmatch(text) else _RANGE.split(text))]
    match times:
        case [int(start)]:
            return Clock(start)
        case [int(start), int(end)]:
            return _range(start, end)
    return None


def block_in(cell: str) -> Clock | None:
    match = _BLOCK.fullmatch(tidy(cell).casefold())
    return Clock(int(match[1])) if match and int(match[1]) <= MOST_BLOCKS else None


def time_of_day(seconds: int) -> str:
    return f"{seconds // HOUR:02}:{seconds % HOUR // MINUTE:02}"


def _range(start: int, end: int) -> Clock:
    # Some files give the last second or minute of an interval, as in 00:00-00:14, or 00:01-00:15.
    if end % MINUTE == MINUTE - 1:
        end += 1
    length = (end - start) % DAY or DAY
    if length % (5 * MINUTE) == 4 * MINUTE:
        start, length = start - start % (5 * MINUTE), length + MINUTE
    return Clock(start, length)


def _seconds(text: str, utc: bool) -> int | None:
    match = _TIME.fullmatch(text)
    if not match:
        return None
    hour = int(match["hour"])
    if match["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if match["half"] == "p" else 0)
    seconds = hour * HOUR + int(match["minute"] or 0) * MINUTE + int(match["second"] or 0)
    if seconds > DAY:
        return None
    zone = match["zone"] or ("utc" if utc else "+05:30")
    digits = zone[1:].replace(":", "").ljust(4, "0") if zone[0] in "+-" else "0000"
    ahead = int(digits[:2]) * HOUR + int(digits[2:]) * MINUTE
    return seconds + INDIAN_OFFSET - (-ahead if zone[0] == "-" else ahead)
