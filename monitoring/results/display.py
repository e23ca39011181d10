"""A stored outcome, arranged for people: the result page and the report both show this."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.urls import reverse

from accounts import demo
from documents.workbook import audit_workbook
from monitoring.models import Outcome, Run, VintageResult
from monitoring.results import subtotals
from monitoring.results.conditions import outcomes_of
from monitoring.results.terms import other_terms
from monitoring.trace import StoredTrace
from phrases import _
from projects.details import estimate_for
from snapshots.schema import Snapshot


def waterfall(outcome: Outcome, results: Sequence[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Bars from the baseline down to the credits, placed in per cent of the chart's width."""
    baseline, project, leakage, reductions = (
        Decimal(outcome.totals[f"{name}_tco2"]) for name in ("baseline", "project", "leakage", "reductions")
    )
    bars = [
        (_("Baseline"), "gain", Decimal(0), baseline),
        (_("Project"), "loss", baseline, -project),
        (_("Leakage"), "loss", baseline - project, -leakage),
    ]
    if brought := Decimal(results[0]["deficit_brought_forward_tco2"]):
        bars.append((_("Deficit brought forward"), "loss", reductions, -brought))
    if carried := Decimal(results[-1]["deficit_tco2"]):
        bars.append((_("Deficit carried forward"), "gain", reductions - brought, carried))
    if (rounding := (outcome.credits or 0) - (reductions - brought + carried)) <= Decimal("-0.0005"):
        bars.append((_("Rounding down"), "loss", reductions - brought + carried, rounding))
    bars.append((_("Credits"), "credits", Decimal(0), Decimal(outcome.credits or 0)))
    edges = [edge for _, _, start, change in bars for edge in (start, start + change)]
    low, span = min(edges), max(edges) - min(edges) or 1
    for label, kind, start, change in bars:
        left, width = (min(start, start + change) - low) / span, abs(change) / span
        yield {"label": label, "kind": kind, "tco2": change, "x": f"{left:.2%}", "width": f"{width:.2%}"}


def _against_estimate(outcome: Outcome, snapshot: Snapshot) -> dict[str, Any]:
    start, end = (date.fromisoformat(snapshot["period"][edge]) for edge in ("start", "end"))
    estimate = estimate_for(snapshot["project"], start, end) if snapshot["project"]["estimates"] else None
    reductions = Decimal(outcome.totals["reductions_tco2"])
    excess = reductions / estimate - 1 if estimate and reductions > 0 else None
    return {
        "estimate": estimate,
        "off_estimate": excess and abs(excess) * 100,
        "is_above": excess and excess > 0,
    }


def explain(outcome: Outcome, snapshot: Snapshot, *, on_paper: bool = False) -> dict[str, Any]:
    """On a page a figure links to a page of its own; on paper, to its line of the trace."""
    if outcome.faults:
        return {"outcome": outcome}

    def link(vintage: str) -> str:
        return (
            f"#step-{vintage}-"
            if on_paper
            else reverse("run-figure", args=[outcome.run_id, vintage, "-"])[:-1]
        )

    conditions = outcomes_of(snapshot, outcome.checks)
    vintages = [
        {
            **vintage.result,
            "label": vintage.vintage,
            "link": link(vintage.vintage),
            "steps": list(StoredTrace(vintage, snapshot).listed()),
            "caution": vintage.caution,
            "other_terms": list(other_terms(vintage.result)),
            "conditions": [each for each in conditions if each.row["vintage"] in ("", vintage.vintage)],
        }
        for vintage in outcome.vintages.all()
    ]
    return {
        "outcome": outcome,
        "vintages": vintages,
        "conditions": conditions,
        "methodology": snapshot["project"].get("methodology"),
        "rulings": {ruling["code"]: ruling for vintage in vintages for ruling in vintage["rulings"]}.values(),
        "waterfall": list(waterfall(outcome, vintages)),
        "by_place": subtotals.by_place(vintages),
        "by_owner": subtotals.by_owner(vintages, snapshot),
        **_against_estimate(outcome, snapshot),
    }


def workbook_of(run: Run, stored: VintageResult) -> bytes:
    of = f"submission {run.submission.number}" if run.submission else "a preview of the draft"
    title = f"{run.snapshot['project']['title']}: period {run.period.number}, vintage {stored.vintage}, {of}"
    return audit_workbook(
        stored.result,
        title=title,
        origins=StoredTrace(stored, run.snapshot).origins(),
        is_demo=demo.is_demo(),
    )
