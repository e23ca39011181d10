"""A snapshot and its results, arranged for the checks to read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from calc.decimals import show
from calc.questions.fields import require_known
from calc.questions.model import Node, QuestionKind
from calc.rulebooks import Rulebook
from monitoring.checks.check import Check
from monitoring.snapshotting.cases import Computed, reductions, tree_of
from monitoring.snapshotting.previous import figure_of, parameter_id
from projects.rules import rulebook_of
from snapshots.schema import PreviousFigure, Row, Snapshot, SnapshotVintage
from snapshots.values import row_key, rows_by_key


@dataclass
class CheckContext:
    """A draft lacks answers, and an old snapshot lacks later questions, so any row may be absent."""

    snapshot: Snapshot
    computed: Sequence[Computed]

    @property
    def rulebook(self) -> Rulebook:
        return rulebook_of(self.snapshot)

    @cached_property
    def rows(self) -> dict[str, Row]:
        return rows_by_key(self.snapshot)

    @cached_property
    def nodes(self) -> dict[str, Node]:
        """By id, with the plan's answers."""
        return {node.id: node for node in tree_of(self.snapshot).walk()}

    @cached_property
    def vintages(self) -> dict[str, SnapshotVintage]:
        return {vintage["label"]: vintage for vintage in self.snapshot["vintages"]}

    @cached_property
    def metered(self) -> list[Row]:
        return [row for row in self.rows.values() if row["kind"] == QuestionKind.METERED]

    @cached_property
    def engine_checks(self) -> list[Check]:
        return [check for vintage in self.computed for check in vintage.checks]

    @cached_property
    def reductions(self) -> Decimal | None:
        exact = reductions(self.computed) if self.computed else None
        return None if exact is None else Decimal(show(exact))

    @property
    def previous(self) -> Mapping[str, PreviousFigure]:
        """By place, from the previous period's latest submission."""
        previous = self.snapshot["previous"]
        return previous["figures"] if previous else {}

    def days(self, vintage: str = "") -> tuple[date, date]:
        """Of a vintage, or else of the period."""
        span = self.vintages[vintage] if vintage else self.snapshot["period"]
        return date.fromisoformat(span["start"]), date.fromisoformat(span["end"])

    def items(self, kind: str) -> list[Node]:
        return [node for node in self.nodes.values() if node.kind == kind]

    def answered(self, *fields: str) -> list[Row]:
        for field in fields:
            require_known(field)
        return [row for row in self.rows.values() if row["field"] in fields and row["value"] is not None]

    def row(self, item_id: str, field: str, vintage: str = "") -> Row | None:
        if (row := self.rows.get(row_key(vintage, item_id, field))) is None and item_id in self.nodes:
            require_known(field, self.nodes[item_id].kind)
        return row if row and row["value"] is not None else None

    def beside(self, row: Row, field: str) -> Row | None:
        """Another answer for the same item and days."""
        return self.row(row["item"], field, row["vintage"])

    def in_turn(self, *fields: str) -> Iterator[tuple[Row, PreviousFigure | None]]:
        """Each monitored row, with how it last stood: in an earlier vintage, or in the previous period."""
        last = dict(self.previous)
        for row in (row for row in self.answered(*fields) if row["vintage"]):
            yield row, last.get(parameter_id(row))
            if figure := figure_of(row, self.vintages[row["vintage"]]):
                last[parameter_id(row)] = figure
