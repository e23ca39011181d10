"""Tables set one under another, whose titles may show that they are not one series."""

from importers.doubts import Doubts, keeping
from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.dates import MONTH_WORDS
from importers.meters.notes import ADDING
from importers.meters.proposing.header import Header, Heading
from importers.meters.quantities import Quantity
from importers.rows import Row
from importers.text import excerpt, tidy, words
from phrases import _

_MOST_LINES = 5000
_MOST_TITLES = 8  # above one header
_WHEN = vocabulary.Words(
    rf"page \d+(?:(?: of |/)\d+)?|contd|continued|(?:week|part|day) \d+|(?:19|20)\d\d \d\d(?: \d\d)?"
    rf"|\d\d?[ /]\d\d?[ /]\d{{2,4}}(?: \d\d \d\d)?|(?:\d\d? )?(?:{MONTH_WORDS})(?: \d{{2,4}})?"
)
_NAMED = vocabulary.Words(f"(?:[^ ]+ )?(?:{vocabulary.METERED.source})(?! changed?| replaced)(?: [^ ]+)*")
_SIGN_OFF = vocabulary.Words(
    "(?:prepared|checked|verified|approved|signed) by|signature|(?:printed|generated) (?:on|at)"
)


class StackedTables:
    def __init__(self, header: Header, energy: Heading) -> None:
        self._header, self._energy = header, energy
        self._lines: dict[int, str] = {}  # rows that are no readings
        self._headers: list[int] = []

    def see(self, number: int, row: Row) -> None:
        if len(self._lines) < _MOST_LINES:
            self._lines[number] = " ".join(filter(None, map(tidy, row)))
            cell = words(row[self._energy.index])
            if cell and cell in words(self._energy.label) and any(map(vocabulary.WHEN.are_in, row)):
                self._headers.append(number)

    def judge(self, readings: set[int], doubts: Doubts, *, is_summed: bool) -> None:
        """`readings` has the numbers of the rows that were read, at least near the lines seen."""
        first = self._header.titles
        # With no header of its own, a short line such as "Feeder 2" may still start another table.
        captions = [
            (row, line) for row, line in self._lines.items() if row + 1 in readings and len(line.split()) <= 3
        ]
        for number, line in captions if first else ():
            _refuse_other_quantity(first[-1], line, number, self._energy.sought)
        named = [(row, line) for row, line in captions if _NAMED.are_all_of(line)]
        if named and named[0][0] == self._header.rows + 1:
            first = [*first, named.pop(0)[1]]
        known = set(map(_subject, first))
        for titles in [self._above(start, readings) for start in self._headers] + [[each] for each in named]:
            if new := [(number, text) for number, text in titles if _subject(text) not in {"", *known}]:
                known |= {_subject(text) for __, text in new}
                same = {_subject(text) for _, text in titles}
                own = next((each for each in reversed(first) if _subject(each) not in same), "")
                for number, title in new:
                    _refuse_other_quantity(own, title, number, self._energy.sought)
                if not is_summed:
                    _ask(number, title, own, doubts)

    @property
    def neighbours(self) -> set[int]:
        """The rows of which `judge` needs to know whether they are readings."""
        above = {start - back for start in self._headers for back in range(1, _MOST_TITLES + 1)}
        return above | {number + 1 for number in self._lines}

    def _above(self, start: int, readings: set[int]) -> list[tuple[int, str]]:
        titles: list[tuple[int, str]] = []
        for number in range(start - 1, start - _MOST_TITLES - 1, -1):
            if number in readings:
                break
            if number in self._lines and not _is_sign_off(self._lines[number]):
                titles.insert(0, (number, self._lines[number]))
        return titles


def _ask(number: int, title: str, own: str, doubts: Doubts) -> None:
    lead = _('the table titled "{own}"').format(own=excerpt(own)) if own else _("the first table")
    message = _('Row {row} starts a table titled "{title}", under {lead}.')
    problem = Problem(
        message.format(row=number, title=excerpt(title), lead=lead), number, value=excerpt(title)
    )
    way_out = _(
        "If it is for the same meter, keep row {row}. If it is for another, add them, or put each table in a "
        "file of its own."
    )
    doubts.ask(problem.answered_by(keeping(number, _("It is the same meter")), ADDING), way_out)


def _is_sign_off(line: str) -> bool:
    return _SIGN_OFF.are_in(" ".join(line.split()[:2]))


def _subject(title: str) -> str:
    """A title without the dates and page numbers by which the parts of one series differ."""
    return _WHEN.struck_from(title)


def _refuse_other_quantity(first: str, later: str, number: int, sought: Quantity) -> None:
    directions = {(vocabulary.EXPORT.are_in(each), vocabulary.IMPORT.are_in(each)) for each in (first, later)}
    one, other = sought.unit_in(first), sought.unit_in(later)
    other_unit = one and other and not one.equals(other)
    are_twins = all(any(map(each.are_in, (first, later))) for each in (vocabulary.MAIN, vocabulary.CHECK))
    if (
        directions == {(True, False), (False, True)}
        or are_twins
        or other_unit
        or (one and sought.other_kind_in(later))
    ):
        message = _(
            'Row {number} starts a table of "{later}", under one of "{first}". Put each table in a '
            "file of its own."
        ).format(number=number, later=excerpt(later), first=excerpt(first))
        raise FileRefused(Problem(message, number, value=excerpt(later)))
