"""A bill's export and import: from its registers where it has any, and otherwise from what it states."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.figures import Figure, figures_of, is_sale, unit_in, unit_of
from importers.paperwork.bills.registers import Register, is_rounding_of, registers_of
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.notation import plain
from importers.paperwork.results import Found
from phrases import _


_NETTING = re.compile(r"\bnet(?! (amount|amt|payable|bill|total|current|due|banking))\b")


class Unsure(Exception):
    """Why a figure is left blank."""


@dataclass(frozen=True)
class Energy:
    mwh: Decimal
    figure: Figure
    working: str
    warning: str = ""


def _make_a_whole(parts: list[tuple[str, Decimal]]) -> bool:
    """Whether parts that have no total may be added: not only some zones, nor two meters of one flow."""
    if len(parts) != 2:
        return len(parts) > 2
    (name, one), (other_name, other) = parts
    is_peak_and_night = re.search("peak|night", name) and re.search("peak|night", other_name)
    is_peak_and_off_peak = re.search("(off|non) peak", name + other_name) and "night" not in name + other_name
    return abs(one - other) > max(one, other) / 50 and bool(is_peak_and_off_peak or not is_peak_and_night)


class Energies:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._figures = figures_of(document)
        self._registers, self._single = registers_of(self._figures, document)
        self._is_in_kvah = bool(re.search(r"\bkvah\b", document.words)) and not unit_in(document.words)
        self._usual = {True: "export", False: "import", None: ""}[is_sale(document)]

    def mwh_of(self, figure: Figure) -> Decimal:
        return (figure.number or 0) * words.MWH_IN[unit_of(figure, self._document)]

    def _shown(self, figure: Figure) -> str:
        return f"{figure.mention.text} {unit_of(figure, self._document)}"

    def as_stated(self, figure: Figure) -> Energy:
        return Energy(
            self.mwh_of(figure), figure, _("The bill states {energy}.").format(energy=self._shown(figure))
        )

    def found(self, energy: Energy) -> Found:
        return self._document.found(energy.figure.mention, plain(energy.mwh), "MWh", energy.working)

    def every_number(self) -> list[Found]:
        """A present reading stands for its register's energy, where the bill does not state that."""
        worked = {
            r.present: Energy(r.mwh, r.present, r.working)
            for r in self._registers
            if r.is_sure and not r.stated
        }
        return [self.found(worked.get(f) or self.as_stated(f)) for f in self._figures if f.number is not None]

    def towards(self, direction: str) -> Energy | None:
        """None if the bill has nothing in that direction."""
        stated = [f for f in self._figures if self._is_stated(f) and self._direction_of(f) == direction]
        registers = [
            r
            for r in self._registers
            if r.present.may_be_energy
            and (not r.stated or r.present.measure or r.stated.measure != "other")
            and (r.direction or self._usual) == direction
        ]
        if self._is_in_kvah:  # so "units" may be those
            stated = [f for f in stated if "active" in f.label]
            registers = [r for r in registers if "active" in r.present.label]
        is_shared = any(words.SHARE.search(f"{f.label} {f.mention.heading}") for f in stated)
        if is_shared and len({*(r.mwh for r in registers), *map(self.mwh_of, stated)}) > 1:
            raise Unsure(_("The bill shares its energy among several owners."))
        if registers:
            return self._metered(registers, stated, direction)
        return self._only_stated(stated) if stated else None

    def _direction_of(self, figure: Figure) -> str:
        if not figure.direction and words.CONSUMED.search(figure.label) and self._usual != "export":
            return "import"
        return figure.direction or self._usual

    def _is_stated(self, figure: Figure) -> bool:
        """Whether its labels call it the energy of this bill."""
        mention = figure.mention
        if figure.role or figure.number is None or not figure.may_be_energy or figure.is_derived:
            return False
        is_last_in_row = mention.cell is mention.sheet.lines[mention.cell.line][-1]
        if (
            not mention.left
            and not mention.before
            and not mention.after
            and not is_last_in_row
            and len(mention.text) < 3
        ):
            return False  # a row's serial number
        if (
            re.match(r" ?[-+x×*/] ?\(?\d", mention.cell.text[mention.end :])
            and "=" in mention.cell.text
            and "Rs" not in mention.cell.text
        ):
            return False  # a term of a sum
        has_unit = bool(re.match(r"(\w+ )?([km]wh|mus?|units)\b", mention.after))
        is_set_off = (
            re.search(r"[:=)-] ?$|(?i:wh|units|mu) $", mention.cell.text[: mention.start])
            or len(mention.text) > 3
        )
        if not has_unit and not mention.cell.is_value and (mention.after or not is_set_off):
            return False
        if not has_unit and any(words.IDENTIFIER.search(label) for label in (mention.beside, mention.column)):
            return False
        if re.search(
            r"(?<!per )(?<!per meter )(?<!joint meter )\breadings?( in)?( [km]wh)?$",
            mention.column or mention.row,
        ):
            return False
        if mention.is_negative and not figure.is_directed:
            return False
        return figure.measure == "energy" or figure.is_directed

    def _metered(self, registers: list[Register], stated: list[Figure], direction: str) -> Energy:
        registers = list(
            {(r.readings, r.factor): r for r in sorted(registers, key=lambda r: r.is_sure)}.values()
        )
        if any(r.direction for r in registers) and not any(r.present.part for r in registers):
            registers = [r for r in registers if r.direction]
        is_one_meter = len(registers) == 1 and re.match(
            "meter|feeder|line|wtg|bay|circuit", registers[0].present.part
        )
        parts = [r for r in registers if r.present.part and not is_one_meter]
        wholes = [r for r in registers if r not in parts]
        totals = [figure for figure in stated if not figure.part]

        for group in (registers, parts):
            together = sum((r.mwh for r in group), Decimal(0))
            total = next((f for f in totals if self._is_about(f, together, len(group))), None)
            if (
                len(group) > 1
                and total
                and max(r.mwh for r in group) < together
                and (group is parts or not parts)
                and all(r in group or r.mwh == together or not r.is_sure for r in registers)
            ):
                working = _("{sums}. Together they make {total}, as the bill states.").format(
                    sums="; ".join(r.sum for r in group), total=self._shown(total)
                )
                return Energy(self.mwh_of(total), total, working)
        if len(wholes) > 1:
            largest = max(wholes, key=lambda r: r.mwh)
            if len({r.mwh for r in wholes}) > 1 and 2 * largest.mwh != sum(r.mwh for r in wholes):
                raise Unsure(_("The bill has several sets of readings, and does not say which counts."))
            wholes = [largest]
        if wholes:
            return self._from_register(wholes[0], totals)

        is_incomplete = any(
            f.may_be_energy and (f.direction or self._usual) == direction for f in self._single
        )
        if (
            not _make_a_whole([(r.present.part, r.mwh) for r in parts])
            or is_incomplete
            or not all(r.is_sure for r in parts)
        ):
            raise Unsure(_("Some of the bill's readings could not be read, or do not give its figures."))
        together = sum((r.mwh for r in parts), Decimal(0))
        if totals or (self._document.is_scanned and self._has_lost_row(parts)):
            raise Unsure(_("The bill's readings do not add up to its total."))
        working = _("{sums}. Together they make {total} MWh.").format(
            sums="; ".join(r.sum for r in parts), total=plain(together)
        )
        return Energy(together, parts[0].stated or parts[0].present, working)

    def _has_lost_row(self, parts: list[Register]) -> bool:
        """Whether a zone is named that no register is for."""
        named = {f.part for f in self._figures if f.part and f.may_be_energy and f.mention.column}
        return len(named) > len(parts)

    def _is_about(self, figure: Figure, mwh: Decimal, roundings: int = 1) -> bool:
        size = words.MWH_IN[unit_of(figure, self._document)]
        assert figure.number is not None
        return is_rounding_of(figure.number, mwh / size)

    def _from_register(self, register: Register, totals: list[Figure]) -> Energy:
        others = [figure for figure in totals if not self._is_about(figure, register.mwh)]
        for extra in self._figures:
            is_added = words.ADDED.search(extra.label) or re.search(
                r"\b(old|removed|replaced) meter", extra.label
            )
            if is_added and extra.number and not extra.role and extra.may_be_energy:
                total = next(
                    (f for f in others if self._is_about(f, register.mwh + self.mwh_of(extra))), None
                )
                if total and not words.ADDED.search(extra.label):
                    working = _(
                        "{sum}. With the old meter's {extra}, that makes {total}, as the bill states."
                    )
                    said = working.format(
                        sum=register.sum, extra=self._shown(extra), total=self._shown(total)
                    )
                    return Energy(self.mwh_of(total), total, said)
                if total:
                    raise Unsure(_("The bill adds energy that its meter did not record."))
        if register.stated:
            return Energy(register.mwh, register.stated, register.working)
        rival = min(others, key=lambda f: f.mention.distance_to(register.present.mention), default=None)
        if not register.is_sure or (rival and not self._is_stale(rival, register)):
            raise Unsure(_("The bill's readings and factor do not give the energy that it states."))
        warning = rival and _(
            "The bill states {stated}, but its readings give {sum}. The readings are taken. Check them."
        ).format(stated=self._shown(rival), sum=register.sum)
        return Energy(register.mwh, register.present, register.working, warning or "")

    def _is_stale(self, total: Figure, register: Register) -> bool:
        """Whether a total that differs looks like another month's, and not like a misread or missing figure."""
        if not register.mwh or not Decimal("0.4") < self.mwh_of(total) / register.mwh < Decimal("2.5"):
            return False
        advance = register.readings[0] - register.readings[1]
        if not self._document.is_scanned or any(
            f.role == "difference" and f.number == advance for f in self._figures
        ):
            is_whole_times = (self.mwh_of(total) / register.mwh) % 1 == 0
            return not is_whole_times
        error = (self.mwh_of(total) - register.mwh) / words.MWH_IN[register.unit] / register.factor
        return len(error.normalize().as_tuple().digits) > 1 and total.mention.is_sure

    def _only_stated(self, stated: list[Figure]) -> Energy | None:
        # "Units billed" may repeat the kVAh, the check meter's figure or the net.
        repeated = {
            f.number for f in self._figures if f.measure != "money" and (f.measure == "other" or f.is_derived)
        }
        stated = [
            f
            for f in stated
            if (f.unit and f.direction) or f.number not in repeated or self._rank(f) < 2 and f.unit
        ]
        parts = list({(f.part, f.number): f for f in stated if f.part}.values())
        wholes = [figure for figure in stated if not figure.part and self._rank(figure) < 4]
        together = sum(map(self.mwh_of, parts), Decimal(0))
        best = [f for f in wholes if self._rank(f) == min(map(self._rank, wholes))]
        if len(parts) > 1 and (total := next((f for f in best if self._is_about(f, together)), None)):
            return self.as_stated(total)
        if not best:
            if not _make_a_whole([(figure.part, self.mwh_of(figure)) for figure in parts]):
                return None
            if (
                len({f.part for f in parts}) < len(parts)
                or self._document.is_scanned
                and not all(f.mention.is_sure for f in parts)
            ):
                raise Unsure(_("The bill gives the energy in parts, with no total."))
            working = _("The bill's parts, {parts}, make {total} MWh.").format(
                parts=" + ".join(map(self._shown, parts)), total=plain(together)
            )
            return Energy(together, parts[0], working)

        finest = min(best, key=lambda f: (words.MWH_IN[unit_of(f, self._document)], not f.mention.is_sure))
        same = [figure for figure in wholes if self._is_about(figure, self.mwh_of(finest))]
        if any(figure not in same for figure in best):
            largest = max(best, key=self.mwh_of)
            rest = sum({self.mwh_of(f) for f in best if f.number != largest.number}, Decimal(0))
            if not words.TOTAL.search(largest.label) or not self._is_about(largest, rest):
                raise Unsure(_("The bill states more than one figure for it."))
            return self.as_stated(largest)
        if not (finest.mention.is_sure or len(same) > 1 or self._is_in_a_sum(finest)):
            raise Unsure(_("The scan is not clear enough."))
        return self.as_stated(finest)

    def _rank(self, figure: Figure) -> int:
        """How plainly its label says that it is the bill's energy: 0 is the plainest, and 4 not at all."""
        label = figure.label
        if words.CHARGE.search(label) and not re.search(r"\b(energy|electricity) charges?|tariff", label):
            return 4
        if not words.BILLED.search(label):
            if figure.is_directed:
                return 0
            if words.CONSUMED.search(label):
                return 1
        if not figure.is_directed and _NETTING.search(self._document.words):
            return 4  # it may be from before or after the netting
        if words.CHARGE.search(label):
            return 3
        has_unit = figure.unit or re.search(r"\b(units|quantity|qty|consumption)\b", label)
        is_named = (
            words.ENERGY.search(figure.mention.row)
            or words.TOTAL.search(label)
            or figure.mention.cell.is_value
        )
        return (
            2 if has_unit and (is_named or figure.is_directed or len(figure.mention.row.split()) < 4) else 4
        )

    def _is_in_a_sum(self, figure: Figure) -> bool:
        """Whether the bill's arithmetic bears it out: times a rate it gives an amount, or it gives the net."""
        near = sorted(self._figures, key=lambda other: other.mention.distance_to(figure.mention))[1:20]
        own = figure.number or Decimal(0)
        return any(
            abs(own * one - other) <= Decimal("0.5") < one / 2
            or abs(own - one) == other
            or one - other == own
            for one, other in permutations([f.number for f in near if f.number], 2)
            if max(one, other) > 100
        )
