"""The energy in one direction, from a bill's registers."""

import re
from decimal import Decimal

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.figures import Figure
from importers.paperwork.bills.registers import Register
from importers.paperwork.bills.totals import Energy, Unsure, make_a_whole, states
from importers.paperwork.bills.units import MWH_IN
from importers.paperwork.finding.notation import plain
from phrases import _


def metered(
    registers: list[Register], totals: list[Figure], figures: list[Figure], *, is_complete: bool
) -> Energy:
    """`totals` are what the bill states for that direction. `is_complete`: no reading lacks a partner."""
    registers = list({(r.readings, r.factor): r for r in sorted(registers, key=lambda r: r.is_sure)}.values())
    if any(r.direction for r in registers) and not any(r.present.part for r in registers):
        registers = [r for r in registers if r.direction]
    is_alone = len(registers) == 1 and re.match(
        "meter|feeder|line|wtg|bay|circuit", registers[0].present.part
    )
    parts = [r for r in registers if r.present.part and not is_alone]
    wholes = [r for r in registers if r not in parts]

    if added := _added_to_total(registers, registers, totals) or (
        parts and _added_to_total(parts, registers, totals)
    ):
        return added
    if wholes:
        largest = max(wholes, key=lambda r: r.mwh)
        are_rivals = len({r.mwh for r in wholes}) > 1 and 2 * largest.mwh != _sum(wholes)
        if are_rivals or any(part.is_sure and part.mwh > largest.mwh for part in parts):
            raise Unsure(_("The bill has several sets of readings, and does not say which counts."))
        return _from_one(largest, totals, figures)

    is_sure = is_complete and all(r.is_sure for r in parts)
    if not is_sure or not make_a_whole([(r.present.part, r.mwh) for r in parts]):
        raise Unsure(_("Some of the bill's readings could not be read, or do not give its figures."))
    named = {f.part for f in figures if f.part and f.may_be_energy and f.mention.column}
    if totals or (parts[0].present.mention.sheet.page.is_scanned and len(named) > len(parts)):
        raise Unsure(_("The bill's readings do not add up to its total."))
    working = _("{sums}. Together they make {total} MWh.").format(
        sums="; ".join(r.sum for r in parts), total=plain(_sum(parts))
    )
    return Energy(_sum(parts), parts[0].stated or parts[0].present, working)


def _sum(registers: list[Register]) -> Decimal:
    return sum((register.mwh for register in registers), Decimal(0))


def _added_to_total(group: list[Register], registers: list[Register], totals: list[Figure]) -> Energy | None:
    together = _sum(group)
    total = next((figure for figure in totals if states(figure, together)), None)
    is_contradicted = any(r not in group and r.is_sure and r.mwh != together for r in registers)
    if not total or is_contradicted or max(r.mwh for r in group) >= together:
        return None
    working = _("{sums}. Together they make {total}, as the bill states.").format(
        sums="; ".join(r.sum for r in group), total=total.shown
    )
    return Energy(total.mwh, total, working)


def _from_one(register: Register, totals: list[Figure], figures: list[Figure]) -> Energy:
    others = [figure for figure in totals if not states(figure, register.mwh)]
    if whole := _with_old_meter(register, others, figures):
        return whole
    if register.stated:
        others = [f for f in others if words.TOTAL.search(f.mention.row) and not words.BILLED.search(f.label)]
    rival = min(others, key=lambda f: f.mention.distance_to(register.present.mention), default=None)
    if not register.present.unit and not (register.stated or register.present).likely_unit:
        raise Unsure(_("The bill does not say which unit the figure is in."))
    if not register.stated and (not register.is_sure or (rival and not _is_stale(rival, register, figures))):
        raise Unsure(_("The bill's readings and factor do not give the energy that it states."))
    warning = rival and _(
        "The bill states {stated}, but its readings give {sum}. The readings are taken. Check them."
    ).format(stated=rival.shown, sum=register.sum)
    return Energy(register.mwh, register.stated or register.present, register.working, warning or "")


def _with_old_meter(register: Register, totals: list[Figure], figures: list[Figure]) -> Energy | None:
    """A total may add to the register. An old meter's energy counts, a loss does not, and more is unsure."""
    for total in (total for total in totals if total.mwh > register.mwh):
        extras = [
            extra
            for extra in figures
            if not extra.role
            and extra.measure != "money"
            and extra.number
            and states(total, register.mwh + extra.mwh)
        ]
        if old := next((f for f in extras if re.search(r"\b(old|removed|replaced) meter", f.label)), None):
            working = _("{sum}. With the old meter's {old}, that makes {total}, as the bill states.")
            return Energy(
                total.mwh, total, working.format(sum=register.sum, old=old.shown, total=total.shown)
            )
        if any(words.ADDED.search(extra.label) for extra in extras):
            raise Unsure(_("The bill adds energy that its meter did not record."))
        own = register.stated.mention if register.stated else None
        is_in_line = own and (
            own.is_level_with(total.mention) or (own.above and own.above[:1] == total.mention.above[:1])
        )
        is_explained = any(re.search(r"\bloss", extra.label) for extra in extras)
        if words.TOTAL.search(total.label) and (extras or is_in_line) and not is_explained:
            raise Unsure(_("The bill's readings do not add up to its total."))
    return None


def _is_stale(total: Figure, register: Register, figures: list[Figure]) -> bool:
    """Whether a total that differs looks like another month's, and not like a misread or missing figure."""
    if not register.mwh or not Decimal("0.2") < total.mwh / register.mwh < Decimal("2.5"):
        return False
    advance = register.readings[0] - register.readings[1]
    if not total.mwh / MWH_IN[register.unit] % advance:  # another factor would give it
        return False
    is_borne_out = any(f.role == "difference" and f.number == advance for f in figures)
    if is_borne_out or not register.present.mention.sheet.page.is_scanned:
        return True
    error = (total.mwh - register.mwh) / MWH_IN[register.unit]
    is_one_digit = any(len(e.normalize().as_tuple().digits) == 1 for e in (error, error / register.factor))
    return total.mention.is_sure and not is_one_digit
