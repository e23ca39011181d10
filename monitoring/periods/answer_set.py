"""One vintage of a period, read through the rulebook's questions."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Any
from uuid import UUID

from calc.questions.model import Answer, Node, Origin, Question, QuestionKind, Setting, Stage
from common import formats
from common.canonical import fingerprint
from common.errors import NotFound
from monitoring.fuel.account import FuelAccount
from monitoring.metering.metered import Metered
from monitoring.metering.other_periods import OtherPeriods
from monitoring.models import BILLS, Batch, Delivery, Parameter, Period, Reading, Series, Status
from monitoring.periods.typed_totals import given_for
from phrases import _
from projects.plan.answer_set import Answers, AnswerSet
from reference.selectors import captive_figures, cea_years, expected_cea_year
from reference.vintages import DAY, Vintage, gaps
from snapshots.schema import CaptiveFigures, GridData
from snapshots.words import delivery_name

# Far enough to take in the other bills that share a reading with one at the edge of the vintage.
NEARBY = DAY * 62


def _citing(answer: Answer, documents: Mapping[str, Mapping[str, Any]]) -> Answer:
    """What a person attached comes first, at the page that they chose."""
    attached = {document["id"]: document for document in answer.evidence}
    return replace(answer, evidence=tuple({**attached, **documents, **attached}.values()))


class VintageAnswerSet(AnswerSet):
    stage = Stage.PERIOD

    def __init__(self, period: Period, vintage: Vintage) -> None:
        self.period, self.span = period, vintage
        self.vintage, self.days = vintage.label, (vintage.start.isoformat(), vintage.end.isoformat())
        self.other_periods = OtherPeriods(period)
        super().__init__(period.project, period.plan_version)

    def _load(self) -> dict[tuple[str, str], Answer]:
        given = given_for(self.span, self.period.parameters.filter(vintage=self.vintage))
        self._for_other_days = {(str(old.item_id), old.field): old for old in given.outdated}
        self.outdated = {
            key: _(
                "You gave {figure} for {before}. The dates have changed since, so enter the figure for {now}."
            ).format(
                figure=f"{formats.number(old.value)} {old.unit}".strip(),
                before=formats.days(old.first_day, old.last_day),
                now=formats.days(self.span.start, self.span.end),
            )
            for key, old in self._for_other_days.items()
        }
        # Their notes and evidence stay on the form.
        blank = {key: replace(answer, value=None) for key, answer in self._read(given.outdated).items()}
        return super()._load() | self._read(given.holding) | blank

    def write(self, item_id: str, field: str, columns: dict[str, Any], *, is_opening: bool = False) -> None:
        key: dict[str, Any] = {
            "period": self.period,
            "vintage": self.vintage,
            "first_day": self.span.start,
            "last_day": self.span.end,
            "item_id": item_id,
            "field": field,
        }
        Parameter.objects.update_or_create(**key, defaults=columns)

    def cite(self, item_id: str, field: str, columns: dict[str, Any], *, is_opening: bool = False) -> None:
        if old := self._for_other_days.get((item_id, field)):
            Parameter.objects.filter(id=old.id).update(citations=columns["citations"])
        else:
            self.write(item_id, field, columns)

    def revision(self, item_id: str) -> str:
        """A form that was opened for other days is out of date."""
        return fingerprint([super().revision(item_id), self.days])

    @cached_property
    def cea_years(self) -> dict[str, GridData]:
        return cea_years()

    @cached_property
    def expected_cea_year(self) -> GridData | None:
        return self.cea_years.get(expected_cea_year(self.cea_years, self.vintage) or "")

    @cached_property
    def cea_captive(self) -> CaptiveFigures | None:
        return captive_figures(self.vintage) if self.questionnaire.uses_cea_captive(self.root) else None

    @cached_property
    def records(self) -> dict[tuple[str, str], dict[str, list[Reading]]]:
        """By item and direction, then by series: what touches the vintage, or a bill that does."""
        held = Reading.objects.filter(item__project=self.project)
        others = list(
            held.exclude(series=Series.MAIN).filter(
                first_day__lte=self.span.end + NEARBY, last_day__gte=self.span.start - NEARBY
            )
        )
        first = min([self.span.start, *(other.first_day for other in others)])
        last = max([self.span.end, *(other.last_day for other in others)])
        found: dict[tuple[str, str], dict[str, list[Reading]]] = {}
        near = [*held.filter(series=Series.MAIN, first_day__lte=last, last_day__gte=first), *others]
        # Prefetching joins the ids with OR, and SQLite refuses a thousand of those.
        batches = Batch.objects.select_related("file__blob").in_bulk({reading.batch_id for reading in near})
        for reading in near:
            reading.batch = batches[reading.batch_id]
            by_series = found.setdefault((str(reading.item_id), reading.direction), {})
            by_series.setdefault(reading.series, []).append(reading)
        return found

    def readings(self, item_id: str, direction: str, series: str = Series.MAIN) -> list[Reading]:
        """Those that touch the vintage."""
        held = self.records.get((item_id, direction), {}).get(series, ())
        return [r for r in held if r.first_day <= self.span.end and r.last_day >= self.span.start]

    @cached_property
    def deliveries(self) -> dict[str, list[Delivery]]:
        """By fuel, all up to the vintage's end."""
        found: dict[str, list[Delivery]] = {}
        so_far = Delivery.objects.filter(item__project=self.project, day__lte=self.span.end)
        for delivery in so_far.select_related("document__blob", "file__blob"):
            found.setdefault(str(delivery.item_id), []).append(delivery)
        return found

    @cached_property
    def last_closing_stocks(self) -> dict[str, str]:
        """By fuel, as stated for the day before the vintage."""
        eve = self.span.start - DAY
        stocks = Parameter.objects.filter(
            period__project=self.project, period__start__lte=eve, period__end__gte=eve, field="closing_stock"
        )
        held = stocks.exclude(period__status=Status.DISCARDED).select_related("period__scheme")
        return {
            str(stock.item_id): stock.value
            for stock in held.filter(last_day=eve).order_by("saved_at")
            if any((v.label, v.end) == (stock.vintage, eve) for v in stock.period.vintages)
        }

    @cached_property
    def in_period(self) -> set[tuple[str, str]]:
        """The items and directions that have a reading in some vintage of the period."""
        touching = Reading.objects.filter(
            item__project=self.project,
            series=Series.MAIN,
            first_day__lte=self.period.end,
            last_day__gte=self.period.start,
        )
        return {
            (str(item), direction)
            for item, direction in touching.order_by().values_list("item", "direction").distinct()
        }

    def _gap_edges(self, item_id: str, direction: str) -> dict[str, str]:
        """How far a gap at an edge of the vintage runs: to the nearest reading, or the period's edge."""
        missing, edges = self.gaps(item_id, direction), {}
        held = Reading.objects.filter(item=UUID(item_id), series=Series.MAIN, direction=direction)
        if missing and missing[0][0] == self.span.start:
            before = held.filter(last_day__lt=self.span.start).last()
            edges["gap_from"] = before.last_day + DAY if before else self.period.start
        if missing and missing[-1][1] == self.span.end:
            after = held.filter(first_day__gt=self.span.end).first()
            edges["gap_to"] = after.first_day - DAY if after else self.period.end
        return {edge: day.isoformat() for edge, day in edges.items()}

    def gaps(self, item_id: str, direction: str, series: str = Series.MAIN) -> list[tuple[date, date]]:
        readings = self.readings(item_id, direction, series)
        return list(gaps(((r.first_day, r.last_day) for r in readings), self.span.start, self.span.end))

    def _setting(self) -> Setting:
        estimated = (
            key for key in self.records if any("estimate" in r.particulars for r in self.readings(*key))
        )
        return replace(
            super()._setting(),
            has_gap=frozenset(key for key in self.in_period if self.gaps(*key)),
            has_estimate=frozenset(estimated),
            has_deliveries=frozenset(self.deliveries),
        )

    def choices(self, question: Question) -> list[tuple[str, str]]:
        if question.kind != QuestionKind.GRID_DATA:
            return super().choices(question)
        return [
            (
                key,
                _("Edition {edition}, {financial_year}: combined margin {combined_margin}").format_map(year)
                + (_(" (latest)") if year == self.expected_cea_year else ""),
            )
            for key, year in self.cea_years.items()
        ]

    def tree(self, changes: Answers | None = None) -> Node:
        root = super().tree(changes)
        for node in root.walk():
            for question in self.questions(node):
                answer = node.answers.get(question.field) or Answer(None, question.origins[0])
                if question.kind == QuestionKind.GRID_DATA and answer.value:
                    # An edition that has been set aside is no answer.
                    node.answers[question.field] = replace(answer, value=self.cea_years.get(answer.value))
                if question.kind == QuestionKind.METERED and (node.id, question.direction) in self.in_period:
                    node.answers[question.field] = self._metered(node, question, answer)
                if question.field == "quantity" and node.id in self.deliveries:
                    self._account_for(node)
        return root

    def metered(
        self, item_id: str, question: Question, counts: Callable[[Reading], bool] | None = None
    ) -> Metered:
        """`counts` chooses among the bills."""
        records = self.records.get((item_id, question.direction), {})
        if counts:
            records = records | {series: list(filter(counts, records.get(series, ()))) for series in BILLS}
        tolerance = Fraction(self.period.scheme.check_meter_per_cent) / 100
        return Metered(item_id, question, records, self.span, tolerance, self.other_periods)

    def _metered(self, node: Node, question: Question, answer: Answer) -> Answer:
        metered = self.metered(node.id, question)
        value = {**metered.value(), **self._gap_edges(node.id, question.direction)}
        origin = Origin.INVOICE if any(r.is_from_a_bill for r in metered.readings) else answer.origin
        return _citing(replace(answer, value=value, origin=origin), metered.evidence(self.documents))

    def _account_for(self, fuel: Node) -> None:
        account = FuelAccount(fuel, self.deliveries[fuel.id], self.span)
        for field, average in account.averages().items():
            if (answer := fuel.answers.get(field)) and answer.origin == Origin.DELIVERIES:
                averaged = replace(answer, value=average, working=account.working())
                fuel.answers[field] = _citing(averaged, account.evidence())
        balance = account.balance(self.last_closing_stocks.get(fuel.id))
        burnt = replace(fuel.answers.get("quantity") or Answer(None, Origin.MEASURED), working=balance)
        fuel.answers["quantity"] = _citing(burnt, account.evidence() if account.deliveries else {})

    def lacking(self, node: Node) -> list[str]:
        lacks = super().lacking(node)
        burnt = node.answers.get("quantity")
        for delivery in burnt.working["deliveries"] if burnt and burnt.working else ():
            if "fault" in delivery:
                lacks.append(
                    _("{name} of {day} (to be corrected)").format(
                        name=delivery_name(delivery), day=formats.day(delivery["day"])
                    )
                )
        for question in self.questions(node):
            if question.kind != QuestionKind.METERED or not node[question.field]:
                continue
            readings, stored = node[question.field]["readings"], self.stored.get((node.id, question.field))
            if question.pooled and any("share" not in reading for reading in readings):
                lacks.append(_("{question} (your share of each reading)").format(question=question.label))
            if any("profile" in reading for reading in readings) and not (stored and stored.evidence):
                lacks.append(
                    _("{question} (evidence of the daily series behind a bill's share)").format(
                        question=question.label
                    )
                )
        return lacks


def answer_sets_of(period: Period) -> list[VintageAnswerSet]:
    return [VintageAnswerSet(period, vintage) for vintage in period.vintages]


def answer_set_for(period: Period, label: str) -> VintageAnswerSet:
    for vintage in period.vintages:
        if vintage.label == label:
            return VintageAnswerSet(period, vintage)
    raise NotFound
