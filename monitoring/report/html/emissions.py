"""The terms behind each total, each site's scenario and case, and the published factors that were used."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from calc.questions.model import Node, Origin, QuestionKind
from common import formats
from monitoring.report.html.parameters import PrintedParameter
from monitoring.results.doubts import is_doubted
from monitoring.results.terms import other_terms
from monitoring.trace import StoredTrace
from snapshots.values import grid_data

Json = Mapping[str, Any]
ROLES = ("baseline", "project", "leakage")
MARGINS = {"OM": "operating", "BM": "build", "CM": "combined"}


def _terms(result: Json) -> Iterator[Json]:
    for supply in result["generation"]:
        export, drawn = (Decimal(supply[f"{way}_mwh"]) for way in ("export", "import"))
        about = f"Export {formats.number(export, 3)} less import {formats.number(drawn, 3)}\xa0MWh"
        yield {**supply, "role": "baseline", "mwh": str(export - drawn), "about": about}
    for source in result["sources"]:
        yield {**source, "about": source["site"]}
    for recipient in result["recipients"]:
        about = f"With {formats.number(recipient['heat_gj'] or 0, 3)}\xa0GJ of heat"
        yield {**recipient, "role": "baseline", "about": about}
    for term in other_terms(result):
        yield {**term, "about": term.get("label", "")}


def by_role(vintages: Sequence[Json], totals: Mapping[str, str]) -> dict[str, Json]:
    terms = [{**term, "vintage": vintage["label"]} for vintage in vintages for term in _terms(vintage)]
    found: dict[str, Json] = {}
    for role in ROLES:
        own, total = [term for term in terms if term["role"] == role], totals[f"{role}_tco2"]
        difference = formats.total([term["tco2"] for term in own]) - Decimal(total)
        found[role] = {
            "name": role,
            "terms": own,
            "total": total,
            "is_sum": abs(difference) < Decimal("0.001"),
        }
    return found


def sites_of(
    vintages: Sequence[Json], plan: Node, entries: Sequence[PrintedParameter], doubts: list[list[str]]
) -> Iterator[Json]:
    ids = {node.name: node.id for node in plan.parts("site")}
    answers = {(e.row["vintage"], e.row["item"], e.row["field"]): e for e in entries}
    for vintage in vintages:
        for site in vintage["sites"]:
            label, item = vintage["label"], ids.get(site["id"], "")
            claim = answers.get((label, item, "case"))
            yield {
                **site,
                "vintage": label,
                "sources": [source for source in vintage["sources"] if source["site"] == site["id"]],
                "stated": answers.get((label, item, "period_scenario")),
                "claim": claim,
                "is_doubted": claim is not None and is_doubted(doubts, claim.row),
            }


def grid_factors(entries: Sequence[PrintedParameter], traces: Mapping[str, StoredTrace]) -> Iterator[Json]:
    for row in (
        entry.row for entry in entries if entry.row["kind"] == QuestionKind.GRID_DATA and entry.row["value"]
    ):
        symbols = {step["symbol"] for step in traces[row["vintage"]].steps.values() if not step["inputs"]}
        data = grid_data(row)
        stated = {
            "operating": data["operating_margin"],
            "build": data["build_margin"],
            "combined": data["combined_margin"],
        }
        margins = [
            f"the {name} margin of {formats.number(stated[name])}\xa0tCO₂/MWh"
            for symbol, name in MARGINS.items()
            if symbol in symbols
        ]
        yield {**data, "vintage": row["vintage"], "margins": " and ".join(margins)}


def ipcc_values(traces: Mapping[str, StoredTrace]) -> Iterator[Json]:
    """A row says only that IPCC's table is used. The trace has the bound that was taken, and its value."""
    steps = (step for trace in traces.values() for step in trace.steps.values())
    yield from {step["label"]: step for step in steps if step["origin"] == Origin.IPCC}.values()
