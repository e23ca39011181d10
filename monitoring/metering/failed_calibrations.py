"""A test belongs to its meter. One that moved, or is shared, has several records."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from calc.meter_serials import is_same_serial
from calc.parsing.periods import Period
from calc.questions.meter_uses import days_in_service
from calc.questions.meters import METER, certificates_of
from calc.questions.model import Node
from common import formats
from phrases import _
from projects.plan.answer_set import AnswerSet, build_tree
from projects.snapshot_rows import heading
from snapshots.schema import MeterTest, OutlineItem


def tests_of(meters: Iterable[Node]) -> list[MeterTest]:
    return [
        MeterTest(serial=meter.name, date=each["date"], error=each["error"] or "0", heading=heading(each))
        for meter in meters
        for each in certificates_of(meter)
        if each["date"]
    ]


def meters_under(root: Node) -> list[Node]:
    return [node for node in root.walk() if node.kind == METER.id]


def every_record(plan: AnswerSet) -> list[Node]:
    """The project's meters under any version of its plan."""
    items: list[OutlineItem] = [
        {"id": key, "kind": item.kind, "name": item.name, "parent": str(item.parent_id)}
        for key, item in sorted(plan.items.items(), key=lambda pair: plan.depth(pair[1]))
    ]
    return meters_under(build_tree(items, plan.stored))


def tests_under_other_versions(plan: AnswerSet) -> list[MeterTest]:
    """Of this version's meters."""
    own = {meter.id: meter.name for meter in meters_under(plan.root)}
    others = (meter for meter in every_record(plan) if meter.id not in own)
    return tests_of(m for m in others if any(is_same_serial(m.name, name) for name in own.values()))


def missed_failures(
    days: Period, accuracy: str | None, own: Sequence[MeterTest], others: Sequence[MeterTest]
) -> list[MeterTest]:
    """The tests in or next after these days that found a meter outside its class, and that `own` lack."""
    later = [test["date"] for test in (*own, *others) if test["date"] > str(days.end)]
    last, known = min(later, default=str(days.end)), {(t["date"], Decimal(t["error"])) for t in own}
    return [
        test
        for test in others
        if str(days.start) < test["date"] <= last and (test["date"], Decimal(test["error"])) not in known
        if abs(Decimal(test["error"])) > Decimal(accuracy or "Infinity")
    ]


def missed_by(
    meters: Iterable[Node], within: Period, tests: Sequence[MeterTest]
) -> Iterator[tuple[Node, str]]:
    for meter in meters:
        if days := days_in_service(meter, within):
            others = [test for test in tests if is_same_serial(test["serial"], meter.name)]
            for test in missed_failures(days, meter["class"], tests_of([meter]), others):
                message = _(
                    "Meter {serial} was found outside its class on {day}, but that certificate is recorded "
                    "only as {there}. Add it to {here} too, so that its readings there allow for the error."
                )
                about = {"serial": meter.name, "there": test["heading"], "here": heading(meter)}
                yield meter, message.format(day=formats.day(test["date"]), **about)
