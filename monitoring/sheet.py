"""One vintage of a period, read through the rulebook's questions."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any
from uuid import UUID

from calc.questions.model import Answer, Kind, Node, Question, Setting, Stage
from common import formats
from common.errors import NotFound
from monitoring.models import Parameter, Period, Reading
from projects.rows import cited
from projects.sheet import Answers, Sheet
from reference.selectors import cea_years, expected_cea_year
from reference.vintages import DAY, Vintage


def gaps(covered: Iterable[tuple[date, date]], start: date, end: date) -> Iterator[tuple[date, date]]:
    for first, last in sorted(covered):
        if start < first and start <= end:
            yield start, min(first - DAY, end)
        start = max(start, last + DAY)
    if start <= end:
        yield start, end


def _as_json(reading: Reading, question: Question) -> dict[str, Any]:
    applies = {
        "share": question.pooled,
        "estimate": question.estimates,
        "invoiced_mwh": True,
        "profile": True,
    }
    file, first, last = reading.batch.file, reading.first_row, reading.last_row
    rows = f"row {first}" if first == last else f"rows {first} to {last}"
    return {
        "from": reading.first_day.isoformat(),
        "to": reading.last_day.isoformat(),
        "mwh": reading.mwh,
        **{name: value for name, value in reading.particulars.items() if applies[name]},
        "source": f"{file.name}, “{reading.batch.mapping['column']}”, {rows}" if file else "Typed in",
    }


class VintageSheet(Sheet):
    stage = Stage.PERIOD

    def __init__(self, period: Period, vintage: Vintage) -> None:
        self.period, self.span = period, vintage
        self.vintage, self.days = vintage.label, (vintage.start.isoformat(), vintage.end.isoformat())
        super().__init__(period.project)

    def _load(self) -> dict[tuple[str, str], Answer]:
        return super()._load() | self._read(self.period.parameters.filter(vintage=self.vintage))

    def write(self, item_id: str, field: str, columns: dict[str, Any]) -> None:
        key: dict[str, Any] = {
            "period": self.period,
            "vintage": self.vintage,
            "item_id": item_id,
            "field": field,
        }
        Parameter.objects.update_or_create(**key, defaults=columns)

    @cached_property
    def cea_years(self) -> dict[str, dict[str, str]]:
        return cea_years()

    @cached_property
    def expected_cea_year(self) -> Mapping[str, str] | None:
        return self.cea_years.get(expected_cea_year(self.cea_years, self.vintage) or "")

    @cached_property
    def readings(self) -> dict[tuple[str, str], list[Reading]]:
        """By item and direction, every reading that touches the vintage."""
        touching = Reading.objects.filter(
            item__project=self.project, first_day__lte=self.span.end, last_day__gte=self.span.start
        )
        found: dict[tuple[str, str], list[Reading]] = {}
        for reading in touching.prefetch_related("batch__file__blob"):
            found.setdefault((str(reading.item_id), reading.direction), []).append(reading)
        return found

    @cached_property
    def in_period(self) -> set[tuple[str, str]]:
        """The items and directions that have a reading in some vintage of the period."""
        touching = Reading.objects.filter(
            item__project=self.project, first_day__lte=self.period.end, last_day__gte=self.period.start
        )
        return {
            (str(item), direction)
            for item, direction in touching.order_by().values_list("item", "direction").distinct()
        }

    def _gap_edges(self, item_id: str, direction: str) -> dict[str, str]:
        """How far a gap at an edge of the vintage runs: to the nearest reading, or the period's edge."""
        missing, edges = self.gaps(item_id, direction), {}
        held = Reading.objects.filter(item=UUID(item_id), direction=direction)
        if missing and missing[0][0] == self.span.start:
            before = held.filter(last_day__lt=self.span.start).last()
            edges["gap_from"] = before.last_day + DAY if before else self.period.start
        if missing and missing[-1][1] == self.span.end:
            after = held.filter(first_day__gt=self.span.end).first()
            edges["gap_to"] = after.first_day - DAY if after else self.period.end
        return {edge: day.isoformat() for edge, day in edges.items()}

    def gaps(self, item_id: str, direction: str) -> list[tuple[date, date]]:
        readings = self.readings.get((item_id, direction), ())
        return list(gaps(((r.first_day, r.last_day) for r in readings), self.span.start, self.span.end))

    def _setting(self) -> Setting:
        estimated = (
            key for key, held in self.readings.items() if any("estimate" in r.particulars for r in held)
        )
        gapped = frozenset(key for key in self.in_period if self.gaps(*key))
        return replace(super()._setting(), has_gap=gapped, has_estimate=frozenset(estimated))

    def choices(self, question: Question) -> list[tuple[str, str]]:
        if question.kind != Kind.GRID_DATA:
            return super().choices(question)
        return [
            (
                key,
                "Edition {edition}, {financial_year}: combined margin {combined_margin}".format_map(year)
                + (" (latest)" if year == self.expected_cea_year else ""),
            )
            for key, year in self.cea_years.items()
        ]

    def tree(self, changes: Answers | None = None) -> Node:
        root = super().tree(changes)
        for node in root.walk():
            for question in self.questions(node):
                answer = node.answers.get(question.field) or Answer(None, question.origins[0])
                if question.kind == Kind.GRID_DATA and answer.value:
                    node.answers[question.field] = replace(answer, value=self.cea_years[answer.value])
                if question.kind == Kind.METERED and (node.id, question.direction) in self.in_period:
                    node.answers[question.field] = self._metered(node, question, answer)
        return root

    def _metered(self, node: Node, question: Question, answer: Answer) -> Answer:
        readings = self.readings.get((node.id, question.direction), [])
        value = {
            "total": formats.plain(formats.total([reading.mwh for reading in readings])),
            "readings": [_as_json(reading, question) for reading in readings],
            **self._gap_edges(node.id, question.direction),
        }
        files = {str(r.batch.file_id): cited(r.batch.file) for r in readings if r.batch.file}
        evidence = {document["id"]: document for document in answer.evidence} | files
        return replace(answer, value=value, evidence=tuple(evidence.values()))

    def lacking(self, node: Node) -> list[str]:
        lacks = super().lacking(node)
        for question in self.questions(node):
            if question.kind != Kind.METERED or not node[question.field]:
                continue
            readings, stored = node[question.field]["readings"], self.stored.get((node.id, question.field))
            if question.pooled and any("share" not in reading for reading in readings):
                lacks.append(f"{question.label} (your share of each reading)")
            if any("profile" in reading for reading in readings) and not (stored and stored.evidence):
                lacks.append(f"{question.label} (evidence of the daily series behind a bill's share)")
        return lacks


def sheets(period: Period) -> list[VintageSheet]:
    return [VintageSheet(period, vintage) for vintage in period.vintages]


def sheet_for(period: Period, label: str) -> VintageSheet:
    for vintage in period.vintages:
        if vintage.label == label:
            return VintageSheet(period, vintage)
    raise NotFound
