"""A finished calculation, as the result of the case format."""

from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from calc.checks import RaisedCheck
from calc.decimals import show, show_significant, show_square_root
from calc.figures import Figure
from calc.ledger import (
    ConditionEntry,
    GenerationEntry,
    Ledger,
    LedgerEntry,
    MethodologyLedger,
    RecipientEntry,
    SiteTerm,
    SourceEntry,
    Uncertainty,
)
from calc.notes import Alternative, Decision, Notes
from calc.output.trace import Trace
from calc.parsing.periods import Period
from calc.rulebooks import Rulebook
from calc.rules.totals import GIVEN_UP, SET_OFF, Totals
from calc.rulings import Ruling
from calc.version import CASE_FORMAT, ENGINE_VERSION

Json = dict[str, Any]


@dataclass(frozen=True)
class Statement:
    rulebook: Rulebook
    period: Period
    ledger: Ledger
    totals: Totals
    notes: Notes

    def as_json(self) -> Json:
        totals, ledger, trace = self.totals, self.ledger, Trace(self.rulebook.clauses)
        tonnes = {
            "baseline_tco2": totals.baseline,
            "project_tco2": totals.project,
            "leakage_tco2": totals.leakage,
            "reductions_tco2": totals.reductions,
        }
        figures = {
            name: trace.step_id(figure) for name, figure in (tonnes | {"credits": totals.credits}).items()
        }
        return {
            "format": CASE_FORMAT,
            "rulebook": self.rulebook.id,
            "rulebook_name": self.rulebook.name,
            "is_draft": self.rulebook.is_draft,
            "caveat": self.rulebook.caveat,
            "engine": ENGINE_VERSION,
            "start": self.period.start.isoformat(),
            "end": self.period.end.isoformat(),
            **_shown(**tonnes, deficit_brought_forward_tco2=totals.deficit_brought_forward),
            "credits": int(totals.credits.value),
            **_shown(deficit_tco2=totals.deficit),
            GIVEN_UP: totals.given_up,
            SET_OFF: totals.set_off,
            "sites": [asdict(site) for site in ledger.sites],
            "sources": [_source(entry, trace) for entry in ledger.sources],
            "site_terms": [_site_term(entry, trace) for entry in ledger.site_terms],
            "generation": [_generation(entry, trace) for entry in ledger.generation],
            "recipients": [_recipient(entry, trace) for entry in ledger.recipients],
            "other": [_other(entry, trace) for entry in ledger.other],
            "combustion": [_other(entry, trace) for entry in ledger.combustion],
            "methodology": self._methodology(ledger.methodology, trace) if ledger.methodology else None,
            "uncertainty": _uncertainty(ledger.uncertainty) if ledger.uncertainty else None,
            "decisions": [self._decision(decision) for decision in self.notes.decisions],
            "rulings": [self._ruling(ruling) for ruling in self.notes.rulings],
            "checks": [self._check(raised) for raised in self.notes.checks],
            "figures": figures,
            "trace": trace.steps,
        }

    def _methodology(self, methodology: MethodologyLedger, trace: Trace) -> Json:
        def cited(figure: Figure) -> Json:
            return {"clause": self.rulebook.clauses[figure.topic], "step": trace.step_id(figure)}

        return {
            "code": methodology.code,
            "version": methodology.version,
            "terms": [
                {**_other(term, trace), "label": term.label, **cited(term.tco2)} for term in methodology.terms
            ],
            "equations": [
                {**_named(each.figure), "formula": each.formula, **cited(each.figure)}
                for each in methodology.equations
            ],
            "conditions": [{**_condition(each), **cited(each.figure)} for each in methodology.conditions],
            "series": [{**_named(total), **cited(total)} for total in methodology.series],
        }

    def _decision(self, decision: Decision) -> Json:
        return {
            "code": decision.code,
            "path": decision.path,
            "title": decision.title,
            "reason": decision.reason,
            "clause": self.rulebook.clauses[decision.topic],
            "chosen": {"label": decision.chosen, **_shown(reductions_tco2=self.totals.reductions)},
            "losers": [self._rival(rival) for rival in decision.losers],
            "alternatives": [self._rival(rival) for rival in decision.alternatives],
        }

    def _rival(self, rival: Alternative) -> Json:
        return {"label": rival.label, "reductions_tco2": show(self.totals.reductions.value + rival.gain_tco2)}

    def _ruling(self, ruling: Ruling) -> Json:
        clause = self.rulebook.clauses[ruling.topic]
        return {"code": ruling.code, "title": ruling.title, "reason": ruling.reason, "clause": clause}

    def _check(self, raised: RaisedCheck) -> Json:
        return {
            "code": raised.check.code,
            "severity": raised.check.severity.value,
            "path": raised.path,
            "message": raised.message,
            "clause": self.rulebook.clauses[raised.topic],
        }


def _source(entry: SourceEntry, trace: Trace) -> Json:
    figures = _shown(mwh=entry.mwh, ef=entry.ef, tdl=entry.tdl)
    return {
        "id": entry.id,
        "role": entry.role.value,
        "site": entry.site,
        **figures,
        **_emissions(entry, trace),
    }


def _generation(entry: GenerationEntry, trace: Trace) -> Json:
    figures = _shown(export_mwh=entry.export_mwh, import_mwh=entry.import_mwh, ef=entry.ef)
    return {"id": entry.id, **figures, **_emissions(entry, trace)}


def _site_term(entry: SiteTerm, trace: Trace) -> Json:
    return {"id": entry.id, "role": entry.role.value, "label": entry.label, **_emissions(entry, trace)}


def _recipient(entry: RecipientEntry, trace: Trace) -> Json:
    return {"id": entry.id, **_shown(mwh=entry.mwh, heat_gj=entry.heat_gj), **_emissions(entry, trace)}


def _uncertainty(uncertainty: Uncertainty) -> Json:
    def root(square: Fraction | None) -> str | None:
        return None if square is None else show_square_root(square)

    sources = [{"id": source, "tco2": root(square)} for source, square in uncertainty.squares.items()]
    return {"tco2": root(uncertainty.total_square), "sources": sources}


def _other(entry: LedgerEntry, trace: Trace) -> Json:
    return {"id": entry.id, "role": entry.role.value, **_emissions(entry, trace)}


def _named(figure: Figure) -> Json:
    value = show_significant(figure.value)
    return {"symbol": figure.symbol, "label": figure.label, "unit": figure.unit, "value": value}


def _condition(entry: ConditionEntry) -> Json:
    return {"id": entry.id, "label": entry.label, "test": entry.test, "holds": bool(entry.figure.value)}


def _emissions(entry: LedgerEntry, trace: Trace) -> Json:
    return {"tco2": show(entry.tco2.value), "step": trace.step_id(entry.tco2)}


def _shown(**figures: Figure | None) -> dict[str, str | None]:
    return {name: show(figure.value) if figure else None for name, figure in figures.items()}
