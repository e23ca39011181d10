"""Whether the rows are one series, or those of several machines, meters, sites or zones."""

import re
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product
from typing import NoReturn

import numpy as np

from importers.errors import FileRefused, Problem, answer, skipping
from importers.meters import vocabulary
from importers.meters.cells import CellContent
from importers.meters.dates import MONTH_WORDS
from importers.meters.grid import Array, Grid, coded, filled, has_few_texts
from importers.meters.mapping import Column, Selection
from importers.meters.notes import ADDING, Warnings, question, quoted
from importers.meters.options import DAILY_REGISTER, REGISTER, Options
from importers.meters.proposing.columns import called, holds_units, named
from importers.meters.proposing.header import Heading
from importers.meters.reading.series import Series, firsts_of, labels_of
from importers.meters.vocabulary import Words
from importers.text import excerpt, listing, tidy
from phrases import _

_CODE = r"(?:[ztc] ?)?(?:0?\d|[a-h]|i{1,3}|iv|1st|2nd|3rd|first|second|third)"
_KIND = "(?:tod |tou |time )?(?:zone|shift|slot)|tod|tou|time of (?:day|use)|पाली"
_TIME = (
    "(?:(?:off|non|on|mid|morning|evening|night) ?)?peak"
    "|normal|general|day|night|morning|afternoon|evening|(?:non )?solar"
)
_HEADING = Words(f"(?:{_KIND})(?: no| name)?")
_CODED = Words(f"(?:(?:{_KIND}) ?)?{_CODE}(?: shift)?(?: \\d[\\d ]+)?")
_NAMED = Words(
    f"(?:(?:(?:{_KIND}) ?)?{_CODE} )?(?:{_TIME})(?: (?:hours|hrs|{_KIND}))?(?: [\\d ]+)?"
    f"|(?:tod|tou|shift) ?{_CODE}|{_CODE} shift"
)
# Labels that say when a row is, or how good.
_NO_SERIES = Words(
    f"{MONTH_WORDS}|(?:mon|tues?|wed|wednes|thu|thurs|fri|sat|satur|sun)(?:day)?|q[1-4]|weekend"
    "|actual|estimated?|measured|derived|provisional|final|valid|invalid|ok|good|bad|yes|no|true|false|manual|auto"
)
# How it was taken, or how the plant and the weather were. Only as a whole label: "Dry kiln" is a machine.
_STATE = Words(
    f"{_NO_SERIES.source}|y|n|done|pending|automatic|scada|amr|logbook"
    "|on|off|run|running|stop|stopped|idle|tripped|shutdown|breakdown|maintenance"
    "|sunny|clear|(?:partly )?cloudy|overcast|rainy?|fog|foggy|hazy|dry|wet"
)
_FEW_NUMBERS = 20
_MOST_LABEL_COLUMNS = 3
_MOST_ANSWERS = 200
_NEGATIVE = re.compile(r"^ *[-(−] ?\d", re.MULTILINE)

Where = tuple[tuple[Column, str], ...]


@dataclass(frozen=True)
class Labels:
    """A column whose text changes among the rows that are read."""

    heading: Heading
    names: list[str]
    codes: Array  # for those rows, in order of time

    def _has(self, *kinds: Words) -> bool:
        return all(any(map(kind.are_in, self.names)) for kind in kinds)

    @property
    def are_zones(self) -> bool:
        """`North` and `South` are zones too, and `A` and `B` may be meters."""
        coded = _HEADING.are_all_of(self.heading.name)
        return all(_NAMED.are_all_of(each) or (coded and _CODED.are_all_of(each)) for each in self.names)

    @property
    def are_directions(self) -> bool:
        return len(self.names) < 20 and self._has(vocabulary.EXPORT, vocabulary.IMPORT)

    @property
    def are_twins(self) -> bool:
        """Two figures for the same flow."""
        return self._has(vocabulary.MAIN, vocabulary.CHECK) or self._has(
            vocabulary.ACTUAL, vocabulary.PLANNED
        )

    @property
    def are_identities(self) -> bool:
        name = self.heading.name
        is_row_id = len(self.names) == len(self.codes) and vocabulary.NUMBERED.are_all_of(name)
        return vocabulary.IDENTITY.are_all_of(name) and not (is_row_id or vocabulary.REMARK.are_in(name))

    @property
    def are_successive(self) -> bool:
        """Each has one run of rows."""
        return len(firsts_of(self.codes)) == len(self.names)

    def follow_in_time(self, whole: Series) -> bool:
        """One's last row may bear the time of the next one's first."""
        spans = sorted(tuple(whole.starts[self.codes == code][[0, -1]]) for code in np.unique(self.codes))
        has_length = any(first < last for first, last in spans) or len(set(spans)) == len(spans)
        return has_length and all(earlier[1] <= later[0] for earlier, later in pairwise(spans))

    @property
    def take_turns(self) -> bool:
        count = len(self.names)
        return len(self.codes) >= 3 * count and bool((self.codes[count:] == self.codes[:-count]).all())


def conditions(grid: Grid, headings: list[Heading], options: Options) -> Where:
    found = []
    for condition in options.where:
        cuts = [match.start() for match in re.finditer("=", condition)]
        cut = next((each for each in cuts if called(condition[:each], headings)), cuts[0])
        heading, value = named(condition[:cut], headings, "where"), tidy(condition[cut + 1 :])
        names = list(labels_of(grid, heading.index).texts)
        if value.casefold() not in map(str.casefold, names):
            names = [name for name in names if name and name not in heading.label]
            message = _('No row has "{value}" under "{column}". Choose from {names}.')
            message = message.format(
                value=excerpt(value), column=heading.name, names=quoted(map(excerpt, names))
            )
            raise question(message, "where", _only(heading, names))
        found.append((heading.column, value))
    return tuple(found)


def column_with_label(grid: Grid, name: str | None, headings: list[Heading]) -> tuple[str | None, Where]:
    """A column may be named with the label of its rows, as in "kWh: Main"."""
    if name and not called(name, headings):
        labelling = [each for each in headings if may_label(each) and has_few_texts(grid, each.index)]
        spelt = {
            each: {text.casefold(): text for text in labels_of(grid, each.index).texts} for each in labelling
        }
        for cut in (match.start() for match in re.finditer(":", name)):
            label = tidy(name[cut + 1 :]).casefold()
            for one in labelling:
                if label in spelt[one]:
                    return name[:cut], ((one.column, spelt[one][label]),)
            for (one, other), gap in product(combinations(labelling, 2), re.finditer(" ", label)):
                first, second = spelt[one].get(label[: gap.start()]), spelt[other].get(label[gap.end() :])
                if first and second:
                    return name[:cut], ((one.column, first), (other.column, second))
    return name, ()


def may_label(heading: Heading) -> bool:
    is_named = vocabulary.IDENTITY.are_all_of(heading.name) or vocabulary.SHIFT.are_all_of(heading.name)
    return heading.holds is CellContent.TEXT or (is_named and all(map(str.isalnum, heading.samples[:20])))


def changing_labels(grid: Grid, whole: Series, headings: list[Heading]) -> list[Labels]:
    found = []
    for heading in (each for each in headings if may_label(each) and has_few_texts(grid, each.index)):
        labels = labels_of(grid, heading.index)
        codes = labels.codes[whole.places]
        each = Labels(heading, [labels.texts[code] for code in np.unique(codes)], codes)
        is_remark = vocabulary.REMARK.are_in(heading.name) and not vocabulary.SHIFT.are_all_of(heading.name)
        is_number = heading.holds is CellContent.NUMBER and not vocabulary.NUMBERED.are_in(heading.name)
        is_figure = is_number and 2 * len(each.names) > len(codes) > len(firsts_of(whole.starts)) > 1
        if len(each.names) > 1 and not is_figure and (not is_remark or each.are_zones or _are_telling(each)):
            found.append(each)
    return found


def _are_telling(labels: Labels) -> bool:
    return all(len(name) < 30 for name in labels.names) and (labels.are_twins or labels.are_directions)


def telling_apart(whole: Series, changing: list[Labels]) -> tuple[list[Labels], Array]:
    """The labels that tell apart the rows of one time, and a key that rows share if they still cannot be."""
    rows, chosen = len(whole.starts), list[Labels]()
    keys: Array = np.zeros(rows, np.int32)
    np.cumsum(whole.starts[1:] != whole.starts[:-1], out=keys[1:])
    while changing and keys.max() + 1 < rows and len(chosen) < _MOST_LABEL_COLUMNS:
        is_common, options = 3 * (rows - keys.max() - 1) >= rows, []
        for each in changing:
            # Bills' numbers and the like tell any rows apart.
            is_varied = 2 * len(each.names) > rows and keys.max() > 0
            if each.are_identities or each.are_zones or _are_telling(each) or (is_common and not is_varied):
                pairs = np.unique(keys.astype(np.int64) << 24 | each.codes, return_inverse=True)[1]
                is_serial = vocabulary.SERIAL.are_all_of(each.heading.name)
                options.append(
                    ((pairs.max(), each.are_identities, not is_serial, -len(each.names)), each, pairs)
                )
        best = max(options, key=lambda option: option[0], default=None)
        if not best or best[0][0] == keys.max():
            break
        chosen, keys = [*chosen, best[1]], best[2]
    return chosen, keys


def select_series(
    grid: Grid,
    whole: Series,
    changing: list[Labels],
    heading: Heading,
    selection: Selection,
    options: Options,
    notes: Warnings,
) -> Selection:
    chosen, keys = telling_apart(whole, changing)
    is_signed = bool(changing) and any(_NEGATIVE.search(page) for __, page in grid.pages(heading.index))
    apart = [each for each in changing if each in chosen or _is_another_series(grid, whole, each, is_signed)]
    apart.sort(key=lambda each: each not in chosen)
    clash = _unlabelled_clash(
        grid, whole, keys, heading, least=1 if options.sum and not chosen else len(keys) / 3
    )
    unit = options.sought.unit_named(options.unit or "") or options.sought.unit_in(heading.label)
    is_level = options.intensive or bool(unit and unit.is_power)
    for each in apart:
        is_mixed = holds_units(each.heading) and each in chosen
        if (
            each.are_twins
            or is_mixed
            or (each.are_directions and not is_signed)
            or (each.are_zones and is_level)
        ):
            _ask_which([each], can_add=False)
    are_zones = len(apart) == 1 and apart[0].are_zones and not clash
    if apart and not (options.sum or are_zones):
        _ask_which(apart, can_add=not options.intensive)
    if clash and not options.sum:
        message = _(
            "Most times have several rows with different values, such as rows {first} and {second}. If "
            "each is another machine's, add them. If not, choose the column of times, or skip the wrong rows."
        ).format(first=clash[0], second=clash[1])
        problem = Problem(message, clash[1], heading.name)
        raise FileRefused(problem.answered_by(ADDING, *map(skipping, clash)))
    is_register = options.kind in (REGISTER, DAILY_REGISTER)
    if clash and is_register and len(np.unique(np.bincount(keys))) > 1:
        raise question(_("Each machine's register needs its name in every row. Add a column of names."), None)
    if apart and not chosen and not is_register and apart[0].are_successive:
        said = _("{names} follow one another, and each is missing from the others' days.")
        notes.add(said.format(names=quoted(map(excerpt, apart[0].names))))
        return replace(selection, is_summed=True, by_turn=bool(clash))
    labels = chosen or apart[:1]
    if are_zones:
        notes.add(
            _("The rows for {zones} are added together.").format(zones=listing(apart[0].names, most=10))
        )
    columns = tuple(each.heading.column for each in labels)
    return replace(selection, is_summed=bool(labels or clash), labels=columns, by_turn=bool(clash))


def _is_another_series(grid: Grid, whole: Series, labels: Labels, is_signed: bool) -> bool:
    """Though the times do not clash."""
    if labels.are_twins or labels.are_directions:
        return labels.are_twins or not is_signed
    if labels.are_zones or holds_units(labels.heading) or vocabulary.SHIFT.are_all_of(labels.heading.name):
        return False
    if labels.are_identities and labels.heading.holds is CellContent.TEXT:
        return not all(map(_STATE.are_all_of, labels.names))
    if labels.are_identities:
        # Under "Meter", many different numbers are its readings.
        are_few = len(labels.names) <= min(_FEW_NUMBERS, (len(labels.codes) + 1) // 2)
        is_figure = any(e.are_in(labels.heading.name) for e in (vocabulary.RIVAL, vocabulary.FLOW))
        is_numbered = vocabulary.NUMBERED.are_in(labels.heading.name)
        return is_numbered or (not is_figure and (are_few or labels.take_turns))
    is_filled = (
        labels.heading.holds is CellContent.TEXT and filled(grid, labels.heading.index)[whole.places].all()
    )
    has_runs = labels.are_successive and 2 * len(labels.names) <= len(labels.codes)
    is_aside = all(_NO_SERIES.are_in(name) or _STATE.are_all_of(name) for name in labels.names)
    return bool(is_filled) and not is_aside and (has_runs or labels.take_turns)


def _unlabelled_clash(grid: Grid, whole: Series, keys: Array, heading: Heading, least: float) -> list[int]:
    """Two rows for one time, if at least so many rows are such, and are not mere repeats."""
    spare = len(keys) - keys.max(initial=-1) - 1
    if not spare or spare < least:
        return []
    order = np.argsort(keys, kind="stable")
    places = whole.places[order]
    cells = coded(grid, heading.index).codes[places]
    differing = np.flatnonzero((np.diff(keys[order]) == 0) & (cells[1:] != cells[:-1]))
    if 10 * len(differing) < spare:
        return []
    return [grid.number(place) for place in places[differing[0] : differing[0] + 2]]


def _only(heading: Heading, names: list[str]) -> list[dict[str, str]]:
    label = _("Read only {name}")
    return [
        answer("where", f"{heading.name}={e}", label.format(name=excerpt(e))) for e in names[:_MOST_ANSWERS]
    ]


def _ask_which(apart: list[Labels], *, can_add: bool) -> NoReturn:
    first = apart[0]
    if can_add:
        message = _('"{column}" changes down the file: {names}. Choose the rows to read, or add them all.')
    else:
        message = _('"{column}" has {names}, whose figures cannot be added. Choose the rows to read.')
    message = message.format(column=first.heading.name, names=quoted(map(excerpt, first.names)))
    answers = [ADDING] * can_add + [each for labels in apart for each in _only(labels.heading, labels.names)]
    raise question(message, "where", answers, first.heading.name)
