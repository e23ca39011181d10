"""What both reports print of one run. It all comes from the run's snapshot and its outcome."""

from datetime import date
from typing import Any

from monitoring.models import Run
from monitoring.report.html import drawings, emissions
from monitoring.report.html.citing import Documents
from monitoring.report.html.diagram import diagrams
from monitoring.report.html.meters import meter_changes, meters_of
from monitoring.report.html.parameters import fuels_of, printed_parameters
from monitoring.report.html.series import series_of
from monitoring.report.html.units import fold_units
from monitoring.results.display import explain
from monitoring.snapshotting.cases import tree_of
from monitoring.trace import StoredTrace
from reference.vintages import length


def record_of(run: Run, documents: Documents) -> dict[str, Any]:
    snapshot, outcome = run.snapshot, run.outcome
    result, plan = explain(outcome, snapshot, on_paper=True), tree_of(snapshot)
    vintages = result["vintages"]
    start, end = (date.fromisoformat(snapshot["period"][edge]) for edge in ("start", "end"))
    traces = {stored.vintage: StoredTrace(stored, snapshot) for stored in outcome.vintages.all()}
    entries = printed_parameters(snapshot, traces, documents)
    meters = meters_of(plan, entries, start, end)
    of_meters = {entry.row["key"] for meter in meters for entry in meter.entries}
    fixed = [e for e in entries if not e.row["vintage"] and e.row["key"] not in of_meters]
    return {
        **result,
        **fold_units(fixed, plan),
        "run": run,
        "submission": run.submission,
        "project": snapshot["project"],
        "sector": run.period.project.sector,
        "period": {**snapshot["period"], "days": length(start, end)},
        "scheme": snapshot["scheme"],
        "documents": list(documents.values()),
        "entries": entries,
        "fixed": fixed,
        "monitored": [entry for entry in entries if entry.row["vintage"]],
        "changed": [entry for entry in entries if "at_registration" in entry.row],
        "revisions": snapshot.get("revisions", []),
        "meters": meters,
        "meter_changes": list(meter_changes(plan, start, end)),
        "series": list(series_of(entries, plan, vintages, traces)),
        "fuels": list(fuels_of(entries, documents)),
        "diagrams": list(diagrams(plan, entries)),
        "sites": list(emissions.sites_of(vintages, plan, entries, run.doubts)),
        "grid_factors": list(emissions.grid_factors(entries, traces)),
        "captive_factors": [vintage for vintage in snapshot["vintages"] if "cea_captive" in vintage],
        "fixed_factors": [e for e in entries if not e.row["vintage"] and e.row["unit"] == "tCO₂/MWh"],
        "ipcc_values": list(emissions.ipcc_values(traces)),
        "roles": emissions.by_role(vintages, outcome.totals),
        "waterfall": drawings.waterfall(result["waterfall"]),
        "comparison": drawings.against_estimate(outcome.totals["reductions_tco2"], result["estimate"]),
    }
