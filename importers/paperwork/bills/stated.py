"""The energy in one direction, from a bill that has no readings for it."""

import re
from decimal import Decimal
from itertools import permutations

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.figures import Figure
from importers.paperwork.bills.totals import Energy, Unsure, as_stated, make_a_whole, states
from importers.paperwork.bills.units import MWH_IN, unit_in
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.notation import normalised, plain
from phrases import _

_NETTING = re.compile(r"\bnet(?! (amount|amt|payable|bill|total|current|due|banking))\b")
_A_READING = re.compile(r"(?<!per )(?<!per meter )(?<!joint meter )\breadings?( in)?( [km]wh)?$")
# How plainly a label says that its figure is the bill's energy.
_DIRECTED, _CONSUMED, _QUANTITY, _CHARGED, _UNCLEAR = range(5)


def is_stated(figure: Figure) -> bool:
    """Whether its labels call it energy of this bill, and it is no reading."""
    mention = figure.mention
    if figure.role or figure.number is None or not figure.may_be_energy or figure.is_derived:
        return False
    if not _stands_as_a_quantity(figure) or any(map(_A_READING.search, (mention.column, mention.row))):
        return False
    return figure.is_directed or (figure.measure == "energy" and not mention.is_negative)


def _stands_as_a_quantity(figure: Figure) -> bool:
    """Not if it numbers a row or a meter, is a term of a sum, or is a bare number in a sentence."""
    mention, text = figure.mention, figure.mention.cell.text
    if re.match(r" ?[-+x×*/] ?\(?\d", text[mention.end :]) and "=" in text and "Rs" not in text:
        return False
    if re.match(r"(\w+ )?([km]wh|mus?|units)\b", mention.after):
        return True
    line = mention.sheet.lines[mention.cell.line]
    if mention.cell is line[0] and len(line) > 1 and len(text) < 3:
        return False
    is_set_off = re.search(r"[:=)-] ?$|(?i:wh|units|mu) $", text[: mention.start]) or len(mention.text) > 3
    if not mention.cell.is_value and (mention.after or not is_set_off):
        return False
    return not any(words.IDENTIFIER.search(label) for label in (mention.beside, mention.column))


def only_stated(stated: list[Figure], figures: list[Figure], document: Document) -> Energy | None:
    is_netted = bool(_NETTING.search(document.words))
    ranks = {figure: _rank(figure, is_netted=is_netted) for figure in stated}
    # "Units billed" may repeat the kVAh or the net.
    others = {f.number for f in figures if f.measure == "other" or (f.is_derived and f.measure != "money")}
    stated = [
        f
        for f in stated
        if f.number not in others or ranks[f] == _DIRECTED or (f.unit and ranks[f] == _CONSUMED)
    ]
    stated = [f for f in stated if not _is_one_of_many(f, figures) and not _may_be_a_reading(f, figures)]
    wholes = [
        f for f in stated if not f.part and ranks[f] < _UNCLEAR and not _totals_other_months(f, figures)
    ]
    plainest = min((ranks[figure] for figure in wholes), default=_UNCLEAR)
    best = [figure for figure in wholes if ranks[figure] == plainest]
    if best and not any(words.IMPORT.search(f.label) or words.EXPORT.search(f.label) for f in best):
        best += [f for f in wholes if ranks[f] == _CONSUMED and f not in best]

    parts = list({(f.part, f.number): f for f in stated if f.part}.values())
    together = sum((figure.mwh for figure in parts), Decimal(0))
    if not best:
        return _added(parts, together)
    if not all(figure.likely_unit for figure in best) and not any(figure.unit for figure in best):
        raise Unsure(_("The bill does not say which unit the figure is in."))
    if len(parts) > 1 and (total := next((f for f in best if states(f, together)), None)):
        return as_stated(total)

    finest = min(best, key=lambda f: (not f.likely_unit, MWH_IN[f.counted_in], not f.mention.is_sure))
    if not all(states(figure, finest.mwh) for figure in best):
        largest = max(best, key=lambda figure: figure.mwh)
        rest = {figure.mwh for figure in best} - {largest.mwh}
        if not (words.TOTAL.search(largest.label) or len(rest) > 2) or not states(
            largest, sum(rest, Decimal(0))
        ):
            raise Unsure(_("The bill states more than one figure for it."))
        return as_stated(largest)
    is_repeated = sum(states(figure, finest.mwh) for figure in wholes) > 1
    if not (finest.mention.is_sure or is_repeated or _is_in_a_sum(finest, figures)):
        raise Unsure(_("The scan is not clear enough."))
    return as_stated(finest)


def _rank(figure: Figure, *, is_netted: bool) -> int:
    label, mention = figure.label, figure.mention
    if words.CHARGE.search(label) and not re.search(r"\b(energy|electricity) charges?|tariff", label):
        return _UNCLEAR
    if not words.BILLED.search(label):
        if figure.is_directed:
            return _DIRECTED
        if words.CONSUMED.search(label):
            return _CONSUMED
    if is_netted and not figure.is_directed:
        return _UNCLEAR  # it may be from before or after the netting
    if words.CHARGE.search(label):
        return _CHARGED
    has_unit = figure.unit or re.search(r"\b(units|quantity|qty|consumption)\b", label)
    is_named = words.ENERGY.search(mention.row) or words.TOTAL.search(label) or figure.is_directed
    is_brief = mention.cell.is_value or len(mention.row.split()) < 4
    return _QUANTITY if has_unit and (is_named or is_brief) else _UNCLEAR


def _is_one_of_many(figure: Figure, figures: list[Figure]) -> bool:
    """Whether it is a row of a long column, with no words to say that it is the whole."""
    own = figure.mention
    if figure.part or not own.above or re.search("[a-z]{3}", own.row) or figure.names_the_bills_month:
        return False
    return sum(other.mention.above[:1] == own.above[:1] for other in figures) > 2


def _may_be_a_reading(figure: Figure, figures: list[Figure]) -> bool:
    """Whether it is in line with a reading, and its own heading does not tell it from one."""
    own = figure.mention
    for reading in (other.mention for other in figures if other.role in ("present", "past")):
        is_in_column = reading.is_in_column_of(own) and abs(reading.cell.line - own.cell.line) < 3
        if own.cell.is_figure and (reading.is_level_with(own) or is_in_column):
            label = own.row if is_in_column else normalised(own.above[0].text) if own.above else own.beside
            if not (words.ENERGY.search(label) or words.TOTAL.search(label) or unit_in(label)):
                return True
    return False


def _totals_other_months(total: Figure, figures: list[Figure]) -> bool:
    """Whether it is the total of a column that has other months in it."""
    own = total.mention
    return bool(words.TOTAL.search(own.row) and own.above) and any(
        figure.is_of_another_month or words.HISTORY.search(figure.label)
        for figure in figures
        if figure.mention.above[:1] == own.above[:1] and figure.mention.cell.line < own.cell.line
    )


def _added(parts: list[Figure], together: Decimal) -> Energy | None:
    if not make_a_whole([(figure.part, figure.mwh) for figure in parts]):
        return None
    is_sure = all(figure.mention.is_sure and figure.likely_unit for figure in parts)
    if len({figure.part for figure in parts}) < len(parts) or not is_sure:
        raise Unsure(_("The bill gives the energy in parts, with no total."))
    working = _("The bill's parts, {parts}, make {total} MWh.").format(
        parts=" + ".join(figure.shown for figure in parts), total=plain(together)
    )
    return Energy(together, parts[0], working)


def _is_in_a_sum(figure: Figure, figures: list[Figure]) -> bool:
    """Whether the bill's arithmetic bears it out: times a rate it gives an amount, or it gives the net."""
    near = sorted(figures, key=lambda other: other.mention.distance_to(figure.mention))[1:20]
    own = figure.number or Decimal(0)
    return any(
        abs(own * one - other) <= Decimal("0.5") < one / 2 or own - one == other or one - other == own
        for one, other in permutations([f.number for f in near if f.number], 2)
        if max(one, other) > 100
    )
