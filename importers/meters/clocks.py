"""Where in its day a row lies: at a time, over a range of times, or in a numbered block."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from importers.text import tidy

MINUTE, HOUR, DAY = 60, 3600, 86400
INDIAN_OFFSET = 5 * HOUR + 30 * MINUTE
MOST_BLOCKS = 288
MIDNIGHT = "00:00"

_TIME = re.compile(
    r"(?:t(?=\d\d?:))?(?P<hour>\d\d?)(?:[:.]?(?P<minute>[0-5]\d)(?:[:.](?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r" ?(?P<half>[ap])?(?(half)\.?m\.?) ?(?:hrs?\.?)? ?"
    r"(?P<zone>z|utc|gmt|ist|(?:utc|gmt)?[-+](?:0\d|1[0-4])(?::?[0-5]\d)?)?"
)
_BEFORE_TIME = re.compile(r"([ T])\d\d?:")
_WITHOUT_COLON = re.compile(
    r"(\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2,4}) (\d\d?\.\d\d(?:\.\d\d)?(?: ?[ap]m)?|\d\d? ?[ap]m)", re.IGNORECASE
)
# With seconds on one side only, this is a zone west of Greenwich and no range.
_WESTERN = re.compile(r"\d\d:\d\d:\d\d(?:\.\d+)? ?-(?:0[2-9]|10):?[03]0")
_DAY_COUNT = re.compile(r"(\d{1,5})(?:[.,](\d{1,20}))?")
_RANGE = re.compile(r" ?(?:-|\bto\b) ?")
_ZONES = {"ist": INDIAN_OFFSET, "india": INDIAN_OFFSET, "utc": 0, "gmt": 0, "z": 0}
_OFFSET = re.compile(r"(?:utc|gmt)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?")
UNIX_TIME = re.compile(r"([12]\d{9})(?:\d{3}){0,3}(?:\.\d+)?")
_BLOCK = re.compile(r"(?:b|blk|block)? ?-?(\d{1,3})(?:[.,]0+)?")


class Clock(NamedTuple):
    start: int  # seconds from midnight, or a block's number
    length: int = 0  # in seconds, where the row gives both ends
    zone: int | None = None  # seconds ahead of UTC, where the row says


def split_stamp(cell: str) -> tuple[str, str]:
    """A date and time as its two halves. Spreadsheets leave the time off at midnight."""
    cut = cell.find(":") - 2
    if cut > 0:
        return cell[:cut].rstrip(" T"), cell[cut:].lstrip(" T")
    if match := _WITHOUT_COLON.fullmatch(cell):
        return match[1], match[2]
    return ("", cell) if ":" in cell or not cell.strip() else (cell, MIDNIGHT)


def split_stamps(lines: str) -> tuple[Sequence[str], Sequence[str]]:
    """A line for each, as their dates and their times. Most have one space or T, and so split all at once."""
    if match := _BEFORE_TIME.search(lines, lines.rfind("\n") + 1):
        between, ends = match[1], lines.count("\n")
        parts = lines.replace("\n", f"{between}\n{between}").split(between)
        if len(parts) == 3 * ends + 2 and parts[2::3].count("\n") == ends:
            return parts[0::3], parts[1::3]
    days, times = zip(*map(split_stamp, lines.split("\n")), strict=True)
    return days, times


def split_unix_time(cell: str) -> tuple[str, str]:
    """Seconds since 1970, or thousandths of them or less, as a date and a time in UTC."""
    if not (match := UNIX_TIME.fullmatch(cell) or UNIX_TIME.fullmatch(tidy(cell))):
        return f"{cell} ?" if cell.strip() else "", cell
    days, seconds = divmod(int(match[1]), DAY)
    return _in_utc(days * DAY)[0], _in_utc(seconds)[1]


@lru_cache(maxsize=4096)
def _in_utc(seconds: int) -> list[str]:
    return datetime.fromtimestamp(seconds, UTC).isoformat().split("T")


def split_day_count(cell: str, *, is_time: bool = False) -> tuple[str, str]:
    """A spreadsheet's count of days, such as 45748.25, as its day's number and its time."""
    match = _DAY_COUNT.fullmatch(tidy(cell))
    if not match:
        return cell, cell
    # Such numbers are often cut short, so the time is taken to the minute.
    minutes = round(float(f"{match[1] if is_time else 0}.{match[2] or 0}") * DAY / MINUTE)
    return match[1], time_of_day(minutes * MINUTE)


def clock_in(cell: str) -> Clock | None:
    text = tidy(cell).casefold()
    match list(map(_time, [text] if _WESTERN.fullmatch(text) else _RANGE.split(text))):
        case [Clock() as only]:
            return only
        case [Clock() as start, Clock() as end]:
            return _range(start.start, end.start)._replace(
                zone=end.zone if start.zone is None else start.zone
            )
    return None


def zone_named(name: str) -> int | None:
    """How many seconds it is ahead of UTC. None for a zone whose clocks change, and for what is no zone."""
    text = tidy(name).casefold().replace(" ", "")
    if text in _ZONES:
        return _ZONES[text]
    if match := _OFFSET.fullmatch(text):
        return int(f"{match[1]}1") * (int(match[2]) * HOUR + int(match[3] or 0) * MINUTE)
    try:
        zone = ZoneInfo(name.strip())
    except (LookupError, ValueError, OSError):
        return None
    winter, summer = (zone.utcoffset(datetime(2025, month, 1)) for month in (1, 7))
    return int(winter.total_seconds()) if winter is not None and winter == summer else None


def zone_name(ahead: int) -> str:
    named = {INDIAN_OFFSET: "IST", 0: "UTC"}
    return named.get(ahead, f"UTC{'-' if ahead < 0 else '+'}{time_of_day(abs(ahead))}")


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


def _time(text: str) -> Clock | None:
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
    return Clock(seconds, zone=zone_named(match["zone"]) if match["zone"] else None)
