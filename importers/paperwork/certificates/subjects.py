"""Whether an entry is about the meter under test, or about the laboratory's standard or a transformer."""

import re

from importers.paperwork.finding.entries import Entry, is_label
from importers.paperwork.finding.layout import Cell
from importers.paperwork.finding.notation import normalised

_SUBJECT = re.compile(
    r"\b(?:(?P<other>(?:reference|ref|standard|std|master|substandard)s? "
    r"(?:standard|std|meter|energy|equipment|instrument|used|details|gauge|flow|weight)s?(?: meter)?"
    r"|(?:reference|standard|std|master|ers|rss) (?:meter )?(?=s[lr]? no|serial|class|accuracy|s n)"
    r"|(?:equipments?|instruments?) used|test(?:ing)? (?:equipment|bench|kit|set)|calibrator|traceab\w+"
    r"|(?:a|the|our|portable|working) (?:reference|standard)"
    r"|^(?:reference|standard|master)s?$|details of (?:the )?(?:standard|master|reference)s?"
    r"|ct|pt|cvt|transformers?|modem|seals?)"
    r"|under (?:test|calibration)|duc|uuc|dut|uut|mut|euc"
    r"|(?:item|instrument|meter) (?:calibrated|tested|details)"
    r"|(?:details|description|particulars) of (?:the )?(?:item|instrument|meter))\b"
)
_LONGEST_TITLE = 8  # words


def is_of_another(entry: Entry) -> bool:
    """By the nearest words that say: in its sentence, its row, its column, and then its section's title."""
    mention = entry.mention
    sentence = re.split(r"(?<=[a-z)]{3})\. (?=[A-Z][a-z])", f"{_line_before(entry)} {entry.before}")[-1]
    row = [cell.text for cell in reversed(entry.row_labels)]
    for text in (sentence, entry.caption, *row):
        if subject := _subject(text):
            return bool(subject["other"])
    if entry.caption_above and (
        subject := next(filter(None, (_subject(c.text) for c in entry.to_the_left)), None)
    ):
        return bool(subject["other"])
    for line in reversed(mention.sheet.lines[: mention.cell.line]):
        titles = [cell for cell in line if is_label(cell) and len(cell.words) <= _LONGEST_TITLE]
        subjects = {cell: subject for cell in titles if (subject := _subject(cell.text))}
        if len({bool(subject["other"]) for subject in subjects.values()}) == 2:  # side by side
            nearest = max(subjects, key=lambda cell: _nearness(cell, entry))
            return bool(subjects[nearest]["other"])
        if len(line) == 1 and subjects:
            return bool(subjects[line[0]]["other"])
        if len(line) == 1 and titles and line[0].box.height > 1.1 * mention.box.height:
            break
    return False


def _subject(text: str) -> re.Match[str] | None:
    return next(reversed(list(_SUBJECT.finditer(normalised(text)))), None)


def _nearness(title: Cell, entry: Entry) -> tuple[bool, float]:
    """A title covers what is under it, and what is to its right."""
    box = entry.mention.cell.box
    return title.box.left < box.right, title.box.shared_width(box)


def _line_before(entry: Entry) -> str:
    """If a sentence runs on from it."""
    cell, sheet = entry.mention.cell, entry.mention.sheet
    above = sheet.lines[cell.line - 1] if cell.line else []
    is_prose = len(above) == len(entry.line) == 1 and len(above[0].words) > _LONGEST_TITLE
    return above[0].text if is_prose and not above[0].text.endswith(".") else ""
