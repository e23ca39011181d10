"""What the desk shows beside a parameter: its months, its meters, last period's value, and a trial."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils import timezone

from calc.decimals import show
from calc.questions.methodology.eligibility import CONDITION
from calc.questions.model import Origin, QuestionKind
from common import formats
from monitoring.access import submissions_visible_to
from monitoring.metering.charts import Axis, days_chart, timeline
from monitoring.metering.coverage import coverages
from monitoring.models import VintageResult
from monitoring.results.trials import scaled, trial
from monitoring.snapshotting.cases import tree_of
from monitoring.trace import StoredTrace
from monitoring.workflow.summary import PeriodSummary
from phrases import _
from projects.rules import rulebook_of
from reference.selectors import cea_years
from snapshots.reading_units import reading_unit
from snapshots.schema import MeteredReading, Row
from snapshots.values import metered_value
from verification.forms.review import TrialForm


def _months(row: Row | None) -> dict[str, list[MeteredReading]]:
    """A bill is a month of its own. Days are gathered into calendar months."""
    found: dict[str, list[MeteredReading]] = {}
    for reading in metered_value(row)["readings"] if row and row["kind"] == QuestionKind.METERED else ():
        found.setdefault(reading["from"][: 7 if reading["from"] == reading["to"] else 10], []).append(reading)
    return found


def by_month(row: Row, before: Row | None = None) -> list[dict[str, Any]]:
    unit = reading_unit(row)
    earlier = {month: unit.overall(held) for month, held in _months(before).items()}
    listed = []
    for month, held in _months(row).items():
        first, last, mwh = (held[0]["from"], held[-1]["to"], unit.overall(held))
        bills = [c for c in metered_value(row).get("comparisons", ()) if first <= c["to"] <= last]
        listed.append(
            {
                "from": first,
                "to": last,
                "mwh": mwh,
                "before": earlier.get(month) if earlier.get(month) != mwh else None,
                "bills": bills,
            }
        )
    return listed


def metering(summary: PeriodSummary, row: Row) -> dict[str, Any]:
    if row["kind"] != QuestionKind.METERED:
        return {}
    snapshot = summary.submitted().snapshot
    stored = VintageResult.objects.filter(outcome__run=summary.run, vintage=row["vintage"]).first()
    trace = StoredTrace(stored, snapshot) if stored else None
    vintage = next(vintage for vintage in snapshot["vintages"] if vintage["label"] == row["vintage"])
    axis = Axis(date.fromisoformat(vintage["start"]), date.fromisoformat(vintage["end"]))
    meters = coverages(next(node for node in tree_of(snapshot).walk() if node.id == row["item"]))
    return {
        "counted": trace and trace.counted(row["key"]),
        "chart": days_chart(
            metered_value(row)["readings"],
            axis,
            reading_unit(row),
            trace.fills(row["key"]) if trace else (),
            meters,
        ),
        "meters": [
            (meter, timeline(meter, (axis.start, axis.end), timezone.localdate())) for meter in meters
        ],
    }


def transcript(summary: PeriodSummary, row: Row) -> dict[str, Any]:
    """Of a certificate that was confirmed from its document, which is attached to its date."""
    snapshot = summary.submitted().snapshot
    if not (entries := snapshot.get("transcripts", {}).get(row["item"])):
        return {}
    cited = (
        document for r in snapshot["parameters"] if r["item"] == row["item"] for document in r["evidence"]
    )
    return {"transcript": entries, "transcribed_from": next(cited, None)}


def as_tested(summary: PeriodSummary, row: Row) -> list[dict[str, Any]]:
    """A tested condition's formula and outcome, in each vintage that it bears on."""
    if row["origin"] != Origin.WORKED_OUT:
        return []
    stored = VintageResult.objects.filter(outcome__run=summary.run)
    return [
        {**condition, "vintage": each.vintage, "run": summary.run}
        for each in (stored.filter(vintage=row["vintage"]) if row["vintage"] else stored)
        for condition in each.result["methodology"]["conditions"]
        if CONDITION + condition["id"] == row["field"]
    ]


def last_time(summary: PeriodSummary, row: Row) -> dict[str, Any] | None:
    """The same parameter in the previous period's last submission, in each of its vintages."""
    earlier = submissions_visible_to(summary.actor).filter(
        period__project=summary.period.project_id, period__number=summary.period.number - 1
    )
    if (submission := earlier.last()) is None:
        return None
    snapshot = submission.snapshot
    days = {vintage["label"]: vintage for vintage in snapshot["vintages"]}
    rows = [r for r in snapshot["parameters"] if (r["item"], r["field"]) == (row["item"], row["field"])]
    return {"number": snapshot["period"]["number"], "rows": [(r, days.get(r["vintage"])) for r in rows]}


def _options(summary: PeriodSummary, row: Row) -> dict[str, tuple[str, Any]]:
    """For a parameter that is chosen, each other answer's label and value."""
    if row["kind"] == QuestionKind.GRID_DATA:
        label = _("Edition {edition}, {financial_year}").format_map
        return {key: (label(year), year) for key, year in cea_years().items() if year != row["value"]}
    snapshot = summary.submitted().snapshot
    node = next(node for node in tree_of(snapshot, row["vintage"]).walk() if node.id == row["item"])
    questions = rulebook_of(snapshot).questionnaire.questions(node)
    choices = (
        choice for question in questions if question.field == row["field"] for choice in question.choices
    )
    return {c.value: (c.label, c.value) for c in choices if c.value != row["value"] and not c.refusal}


def _tried(row: Row, typed: Any, options: dict[str, tuple[str, Any]]) -> Any:
    if options:
        return options[typed][1]
    if row["kind"] == QuestionKind.METERED:
        return scaled(
            row,
            formats.WIDE.quantize(
                formats.WIDE.divide(typed, Decimal(metered_value(row)["total"])), Decimal("1e-30")
            ),
        )
    return formats.plain(typed) if isinstance(typed, Decimal) else str(typed)


def trying(typed: Mapping[str, Any], summary: PeriodSummary, row: Row) -> dict[str, Any]:
    is_chosen = row["kind"] in (QuestionKind.CHOICE, QuestionKind.GRID_DATA)
    options = _options(summary, row) if is_chosen else {}
    is_empty = row["kind"] == QuestionKind.METERED and not Decimal(metered_value(row)["total"])
    outcome = summary.run.result if summary.run else None
    if (
        row["kind"] == QuestionKind.TEXT
        or is_empty
        or (is_chosen and not options)
        or not (summary.run and outcome and outcome.totals)
    ):
        return {}
    choices = [(key, label) for key, (label, _) in options.items()]
    form = TrialForm(typed if "value" in typed else None, row=row, choices=choices)
    if not form.is_valid():
        return {"trial_form": form}
    tried = trial(summary.run, {row["key"]: _tried(row, form.cleaned_data["value"], options)})
    found: dict[str, Any] = {"trial_form": form, "trial": tried}
    if tried.reductions is not None:
        change = tried.reductions - Fraction(outcome.totals["reductions_tco2"])
        found |= {"tried_tco2": show(tried.reductions), "tried_change": show(change)}
    return found
