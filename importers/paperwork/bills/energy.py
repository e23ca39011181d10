"""A bill's export and import: from its registers where it has any, and otherwise from what it states."""

import re
from dataclasses import replace
from decimal import Decimal

from importers.paperwork.bills import vocabulary as words
from importers.paperwork.bills.figures import Figure, figures_of
from importers.paperwork.bills.metered import metered
from importers.paperwork.bills.registers import Register, is_rounding_of, registers_of
from importers.paperwork.bills.sides import is_sale
from importers.paperwork.bills.stated import is_stated, only_stated
from importers.paperwork.bills.totals import Energy, Unsure, as_stated
from importers.paperwork.bills.units import unit_in, units_of
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.notation import plain
from importers.paperwork.results import Found
from phrases import _


class Energies:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._figures = figures_of(document)
        self._registers, self._single = registers_of(self._figures, document)
        self._usual = {True: "export", False: "import", None: ""}[is_sale(document)]
        # Where a bill names kVAh and never kWh, its "units" may be those.
        # A rate per kWh settles that only if the kVAh have figures of their own.
        has_both = unit_in(document.words) and any(
            "kvah" in f.label for f in self._figures if f.mention.cell.is_value
        )
        self._is_in_kvah = bool(re.search(r"\bkvah\b", document.words)) and not (
            units_of(document).named or has_both
        )

    def found(self, energy: Energy) -> Found:
        return self._document.found(energy.figure.mention, plain(energy.mwh), "MWh", energy.working)

    def every_number(self) -> list[Found]:
        """A present reading stands for its register's energy."""
        found = {f: self.found(as_stated(f)) for f in self._figures if f.number is not None}
        for register in (register for register in self._registers if register.is_sure):
            worked = self.found(Energy(register.mwh, register.present, register.working))
            # A label of its own, so that a bare reading on the next bill is never taken for the energy.
            found[register.present] = replace(worked, label=f"{worked.label} | energy")
            if register.stated:
                found[register.stated] = self.found(Energy(register.mwh, register.stated, register.working))
        return list(found.values())

    def towards(self, direction: str) -> Energy | None:
        """None if the bill has nothing in that direction."""
        energy = self._towards(direction)
        if energy and self._usual == "export" and energy.figure.is_directed_by_side:
            other = self._towards("import" if direction == "export" else "export")
            own, opposite = energy.mwh, other.mwh if other else 0
            # A plant that receives more than it delivers is more likely a statement from the grid's side.
            if own < opposite if direction == "export" else own > opposite:
                raise Unsure(_("The bill does not say who delivered the energy, and who received it."))
        return energy

    def _towards(self, direction: str) -> Energy | None:
        stated = [
            figure
            for figure in self._figures
            if is_stated(figure) and self._may_be_active(figure) and self._direction_of(figure) == direction
        ]
        registers = [
            r for r in self._registers if self._counts(r) and (r.direction or self._usual) == direction
        ]
        is_shared = any(words.SHARE.search(f"{f.label} {f.mention.heading}") for f in stated)
        if is_shared and len({*(r.mwh for r in registers), *(f.mwh for f in stated)}) > 1:
            raise Unsure(_("The bill shares its energy among several owners."))
        if not registers:
            energy = only_stated(stated, self._figures, self._document)
            if energy and self._is_contradicted(energy.figure):
                raise Unsure(_("Some of the bill's readings could not be read, or do not give its figures."))
            return energy
        is_complete = not any(f.may_be_energy and self._direction_of(f) == direction for f in self._single)
        totals = [figure for figure in stated if not figure.part]
        return metered(registers, totals, self._figures, is_complete=is_complete)

    def _is_contradicted(self, total: Figure) -> bool:
        """Whether the difference and the factor over it give another figure, though a reading is lost."""
        column = [f for f in self._figures if f.number and f.mention.is_in_column_of(total.mention)]
        products = [
            (difference.number or 0) * (factor.number or 0)
            for difference in column
            for factor in column
            if (difference.role, factor.role) == ("difference", "factor") and not difference.part
        ]
        return len(products) == 1 and not is_rounding_of(total.number or Decimal(0), Decimal(products[0]))

    def _may_be_active(self, figure: Figure) -> bool:
        return figure.may_be_energy and (not self._is_in_kvah or "active" in figure.label)

    def _counts(self, register: Register) -> bool:
        present, stated = register.present, register.stated
        return self._may_be_active(present) and bool(
            present.measure or not stated or stated.measure != "other"
        )

    def _direction_of(self, figure: Figure) -> str:
        if not figure.direction and words.CONSUMED.search(figure.label) and self._usual != "export":
            return "import"
        return figure.direction or self._usual
