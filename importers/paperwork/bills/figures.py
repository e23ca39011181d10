"""What each number on a bill is, by its labels."""

import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.days import days_of
from importers.paperwork.bills.sides import is_sale
from importers.paperwork.bills.units import MWH_IN, Units, unit_in, units_of
from importers.paperwork.finding import labels, notation
from importers.paperwork.finding.document import Document, Mention
from importers.paperwork.finding.notation import normalised

_MOST_MWH = 100_000  # more "units" than this are kWh, whatever else the bill names
_UNIT_AFTER = re.compile(r"(million |lakhs? |lacs? |thousand )?\w+")
_WRITTEN_SUM = re.compile(r"\((?P<present>[\d.,]+) ?- ?(?P<past>[\d.,]+)\) ?[x×X*] ?(?P<factor>[\d.,]+)")
_FORMULA = re.compile(
    r"\b(\w+ x (mf|mul\w+( factor)?)|mf x \w+|(with|after|incl\w*) mf"
    r"|(final|present|current) (minus )?(initial|past|previous))\b"
)
_TIMES_FACTOR = re.compile(r"\b(consum\w+|units|energy) (?!(meter )?(mf|mul\w+( factor)?|constant)$)")


@dataclass(frozen=True, eq=False)
class Figure:
    mention: Mention
    is_on_sale: bool | None
    units: Units
    months: frozenset[date] = frozenset()  # the first days of the months that the bill touches
    is_in_a_product: bool = False  # the bill's arithmetic shows it to be a reading, whatever its label

    @property
    def number(self) -> Decimal | None:
        return self.mention.number

    @cached_property
    def _suffix(self) -> str:
        """Its unit: the word after it, or a cell that holds only that."""
        mention = self.mention
        if match := _UNIT_AFTER.match(mention.after):
            return match[0]
        line = mention.sheet.lines[mention.cell.line]
        following = [normalised(cell.text) for cell in line[line.index(mention.cell) + 1 :][:1]]
        return next(
            (
                text
                for text in following
                if re.fullmatch(r"(lakhs? |million )?([km]wh|kva\w*|mus?|units)", text)
            ),
            "",
        )

    @cached_property
    def labels(self) -> list[str]:
        """Its own labels, the most telling first."""
        mention = self.mention
        is_next_label = bool(re.match(r"[^\d]*:", mention.cell.text[mention.end :]))
        after = self._suffix if is_next_label else mention.after
        return [label for label in (mention.row, mention.column, after) if label]

    @cached_property
    def label(self) -> str:
        return " ; ".join(self.labels)

    @cached_property
    def _wider(self) -> list[str]:
        return [*self.labels, *self.mention.outer_row, self.mention.heading]

    @cached_property
    def role(self) -> str:
        """present, past, dated (a reading known by its date), factor, difference, or "" for any other."""
        mention = self.mention
        if written := _WRITTEN_SUM.search(mention.cell.text):
            for name in ("present", "past", "factor"):
                if written.start(name) == mention.start:
                    return name
        if mention.cell.is_figure and words.FACTOR.fullmatch(mention.beside):
            return "factor"
        if self.is_in_a_product:
            return "dated"
        if self.measure == "money" or not (mention.cell.is_value or mention.has_own_label):
            return ""
        is_reading = bool(words.READING.search(f"{self.label} {self._heading_of_row}"))
        nearest = normalised(mention.above[0].text) if mention.above else ""
        for label in (mention.beside if mention.has_own_label else "", nearest, mention.column, mention.row):
            if (
                words.IDENTIFIER.search(label)
                and not words.FACTOR.search(label)
                and not words.READING.search(label)
            ):
                continue
            bare = _FORMULA.sub("", label)
            if words.DIFFERENCE.search(bare):
                return "difference"
            if words.FACTOR.search(bare):
                return "" if _TIMES_FACTOR.search(bare) else "factor"
            if is_reading and bare in ("from", "to"):
                return "past" if bare == "from" else "present"
            is_present, is_past = bool(words.PRESENT.search(bare)), bool(words.PAST.search(bare))
            if is_present != is_past and (
                words.READING.search(bare)
                or not words.NOT_A_READING.search(bare)
                or re.search(r"\breadings?$", mention.row)
            ):
                return "present" if is_present else "past"
        is_energy = re.search(r"\b(consum\w+|units|energy|total)\b", mention.column or mention.row)
        has_date = any(re.search(r"\b\d\d? (\d\d?|[a-z]{3,9}) (20)?\d\d\b", label) for label in self.labels)
        if is_reading and not is_energy and (has_date or self._dates):
            return "dated"
        return ""

    @cached_property
    def measure(self) -> str:
        """energy, money, other (such as kVAh or demand), or "" if its labels do not say."""
        mention = self.mention
        if re.search(r"\b(rs|inr|rate)$", mention.before) or mention.after.startswith(
            ("per ", "percent", "paise")
        ):
            return "money"
        if (unit_in(self._suffix) or self._suffix == "units") and (
            mention.after or not words.MONEY.search(mention.column)
        ):
            return "energy"
        if words.NOT_ACTIVE.fullmatch(self._suffix) or words.DEMAND.fullmatch(self._suffix):
            return "other"
        column, row = mention.column, mention.row
        if re.search(
            r"\b(rs|inr|paise|(?<!\d )percent)( per \w+)?$"
            r"|^(total |net )?(rate|tariff|amount)( payable| due)?$",
            row,
        ):
            return "money"
        is_quantity = bool(unit_in(column) or re.search(r"\b(units|quantity|qty|consumption)\b", column))
        if words.MONEY.search(column):
            return "money"
        if not is_quantity and (words.MONEY.search(row) or words.CHARGE.search(f"{row} {column}")):
            return (
                "money"
                if not unit_in(row) or words.MONEY.search(row) or words.CHARGE.search(row)
                else "energy"
            )
        if words.NOT_ACTIVE.search(f"{column} {row}"):
            return "other"
        if any(words.DEMAND.search(label) and not unit_in(label) for label in (column, row)):
            return "other"
        if unit_in(f"{column} ; {row}") or "active" in self.label:
            return "energy"
        for label in self._wider[len(self.labels) :]:
            if words.NOT_ACTIVE.search(label) and not unit_in(label) and len(label.split()) < 8:
                return "other"
        return "energy" if words.ENERGY.search(f"{column} {row}") else ""

    @cached_property
    def unit(self) -> str:
        """The unit of energy that its own labels name."""
        mention = self.mention
        if self._suffix == "units" and mention.after and not mention.cell.is_value:
            return "kWh"
        return next(
            filter(None, map(unit_in, (self._suffix, mention.column, mention.row, self._heading_of_row))), ""
        )

    @cached_property
    def likely_unit(self) -> str:
        """Its own, its table's or the bill's. "" if that is in doubt."""
        if unit := self.unit or unit_in(self.mention.heading) or self.units.noted:
            return unit
        if re.search(r"\bunits\b", self.label):
            return "" if self.units.is_only_mwh and (self.number or 0) < _MOST_MWH else "kWh"
        if not self.units.named:  # a figure in MWh or MU has decimals
            is_plain = self.role or words.CONSUMED.search(self.label) or not (self.number or 0) % 1
            return "kWh" if is_plain and not self.units.is_only_mwh else ""
        return self.units.named[0] if len(self.units.named) == 1 else ""

    @property
    def counted_in(self) -> str:
        return self.likely_unit or "kWh"

    @property
    def mwh(self) -> Decimal:
        return (self.number or 0) * MWH_IN[self.counted_in]

    @property
    def shown(self) -> str:
        return f"{self.mention.text} {self.counted_in}"

    @cached_property
    def direction(self) -> str:
        """export, import, both, generation, or "" if its labels do not say."""
        for label in (*self._wider[:-1], re.sub(r"\b(sale|supply) of\b", "", self.mention.heading)):
            found = self._direction_in(label)
            if found and (found != "both" or label in self.labels):
                return found
        if words.GENERATED.search(self.label.replace("solar", "") if self.is_on_sale else self.label):
            return "generation"
        is_own_meter = any(re.search(r"\b(solar|generation)( \w+)? meter\b", label) for label in self._wider)
        return "generation" if is_own_meter and not self.is_on_sale else ""

    def _direction_in(self, label: str) -> str:
        pairs = [(words.TO_GRID, words.FROM_GRID), (words.EXPORT, words.IMPORT)]
        if self.is_on_sale is not None:
            pairs.append((words.GIVEN, words.TAKEN) if self.is_on_sale else (words.TAKEN, words.GIVEN))
        for outward, inward in pairs:
            is_out, is_in = outward.search(label), inward.search(label)
            if is_out or is_in:
                return "both" if is_out and is_in else "export" if is_out else "import"
        return ""

    @cached_property
    def is_directed(self) -> bool:
        """Whether its own labels say which way it went."""
        return any(self._direction_in(label) in ("export", "import") for label in self.labels)

    @property
    def is_directed_by_side(self) -> bool:
        """Whether only a word such as "delivered" or "received" says which way it went."""
        return self.is_directed and not replace(self, is_on_sale=None).is_directed

    @cached_property
    def is_of_check_meter(self) -> bool:
        if re.match(r"(c|cm|s|sb)\b", self.mention.row) and self._heading_of_row.startswith("meter"):
            return True
        for label in self._wider[:-1]:
            if words.CHECK.search(label) or words.MAIN.search(label):
                return bool(words.CHECK.search(label))
        named = []
        for line, _is_own in self.mention.headings:
            cells = [c for c in line if len(c.words) < 14 and _names_meter(normalised(c.text))]
            if cells:
                named.append(self.mention.over_it(cells))
        if not named or not words.CHECK.search(text := normalised(named[0].text)) or words.MAIN.search(text):
            return False
        # Two lines together that name both meters are a list of them, and head nothing.
        return not (
            named[1:] and named[0].line - named[1].line == 1 and words.MAIN.search(named[1].text.lower())
        )

    @cached_property
    def part(self) -> str:
        """The zone of the day, feeder, or old or new meter that it is for, if it is not for the whole."""
        mention = self.mention
        if words.TOTAL.search(mention.row) or re.search(r"\btotal$", mention.column):
            return ""
        times = r"\b(at|20\d\d) \d\d \d\d hrs"  # when a meter was read
        if named := [
            match[0] for label in self._wider[:-1] for match in words.PART.finditer(re.sub(times, "", label))
        ]:
            return " ".join(named)
        if mention.left and words.PARTS_HEADING.search(self._heading_of_row):
            return mention.left[-1][0].text
        return match[0] if (match := re.search(r"\b(old|new) meter\b", mention.heading)) else ""

    @cached_property
    def _heading_of_row(self) -> str:
        """What stands over its row's label, such as "Zone"."""
        mention = self.mention
        if not mention.left or not mention.above:
            return ""
        first = mention.left[-1][0].box
        headings = mention.sheet.near(mention.above[0], 0) + [
            cell for upper in mention.above[1:] for cell in mention.sheet.lines[upper.line]
        ]
        return normalised(
            " ".join(c.text for c in headings if c.box.shared_width(first) > 0 and c not in mention.above)
        )

    @cached_property
    def _dates(self) -> list[str]:
        cells = [*(cell for stack in self.mention.left for cell in stack), *self.mention.above]
        return [cell.text for cell in cells if cell.is_value and not cell.is_figure]

    @cached_property
    def _months_named(self) -> set[date | None]:
        mention = self.mention
        cells = [*(cell for stack in mention.left[-3:] for cell in stack), *mention.above]
        texts = [cell.text[a:b] for cell in cells for kind, a, b in cell.written if kind == "month"]
        return set(map(notation.date_from, texts))

    @property
    def names_the_bills_month(self) -> bool:
        return len(self.months) == 1 and self.months == self._months_named

    @cached_property
    def is_of_another_month(self) -> bool:
        return bool(self.months and self._months_named and not self.months & self._months_named)

    @cached_property
    def is_history(self) -> bool:
        """Whether it is an earlier bill's, or one of a series of months or days."""
        if words.HISTORY.search(self.mention.title) and not words.PRESENT.search(self.label):
            return True
        if self.role in ("present", "past"):
            return self._is_in_a_series
        is_earlier = words.HISTORY.search(self.label) or words.PAST.search(self.label)
        if (is_earlier and not _FORMULA.search(self.label)) or (self.is_of_another_month and not self.role):
            return True
        return self._is_in_a_series

    @property
    def _is_in_a_series(self) -> bool:
        mention = self.mention
        if self.names_the_bills_month:
            return False
        for cell in [*(stack[0] for stack in mention.left if mention.column), *mention.above]:
            if not cell.is_value or cell.is_figure:
                continue
            series = mention.sheet.lines[cell.line]
            if cell not in mention.above:
                series = [c for c in mention.sheet.near(cell, 3) if labels.are_aligned(c.box, cell.box)]
            if len({other.text for other in series if other.is_value and not other.is_figure}) > 2:
                return True
        return False

    @cached_property
    def is_derived(self) -> bool:
        return self.direction == "both" or bool(
            words.DERIVED.search(f"{self.label} ; {self._heading_of_row}")
        )

    @cached_property
    def may_be_energy(self) -> bool:
        """Nothing says that it is not active energy through the main meter in the bill's days."""
        if self.measure in ("money", "other") or self.direction == "both":
            return False
        own = normalised(self.mention.cell.text)
        if words.SCALED.search(f"{own} ; {self.label} ; {self._heading_of_row} ; {self.mention.title}"):
            return False  # it may or may not have been multiplied already
        return not (self.is_of_check_meter or self.is_history)


def _names_meter(text: str) -> bool:
    named = words.CHECK.search(text) or words.MAIN.search(text)
    return bool(named and ("meter" in text or len(text.split()) <= 2))


def figures_of(document: Document) -> list[Figure]:
    is_on_sale, units, days = is_sale(document), units_of(document), days_of(document)
    months = frozenset(day.replace(day=1) for day in (days.first, days.last)) if days else frozenset()
    figures = [Figure(mention, is_on_sale, units, months) for mention in document.numbers]
    readings = _unlabelled_readings(figures)
    return [replace(figure, is_in_a_product=True) if figure in readings else figure for figure in figures]


def _unlabelled_readings(figures: list[Figure]) -> set[Figure]:
    """Neighbours whose difference, times a factor, is another figure of their row or column."""
    factors = list({f.number for f in figures if f.role == "factor" and f.number and f.number != 1})[:10]
    values = [f for f in figures if f.mention.cell.is_figure and f.number and f.measure != "money"]
    found = set()
    for index, one in enumerate(values if factors else ()):
        for is_in_line in (one.mention.is_level_with, one.mention.is_in_column_of):
            line = [other for other in values[index + 1 : index + 80] if is_in_line(other.mention)][:6]
            if not line or (one.role and line[0].role) or one.direction != line[0].direction:
                continue
            if {one.role, line[0].role} <= {"", "present", "past"} and one.number and line[0].number:
                products = {abs(one.number - line[0].number) * factor for factor in factors}
                if any(other.number in products for other in line[1:]):
                    found |= {one, line[0]}
    return found
