"""Reruns a case once for each piece of caution in it, and ranks the differences."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from calc.caution import defaults, ipcc_bounds, metering, plants, supply
from calc.caution.case_nodes import CaseNode, editable_copy
from calc.caution.quantities import Quantity, quantities_of
from calc.caution.what_if import Caution, WhatIf
from calc.decimals import show
from calc.engine import calculate
from calc.faults import CaseRefused
from calc.result import Result
from calc.rulebooks import RULEBOOKS

Json = Mapping[str, Any]

MOST_APART = 10  # of one kind of caution; more are rerun together
_STEPS_PER_KIND = 10_000  # a longer trace makes each rerun dearer, so fewer are rerun apart


def costs(case: Json, result: Result) -> list[dict[str, Any]]:
    """How much higher `result`'s reductions would be without each piece of caution, the largest first.

    Each is measured alone against the same result, so the figures do not add up.
    """
    shown = result.as_json()
    most_apart = max(1, min(MOST_APART, _STEPS_PER_KIND // len(shown["trace"])))
    case = metering.with_bills_shared_out(CaseNode(case), _quantities(CaseNode(case), shown))
    found = []
    for batch in _batches(_what_ifs(CaseNode(case), shown), most_apart):
        if rerun := _rerun(case, batch):
            tried, reductions = rerun
            gain = reductions - result.reductions_tco2
            if Fraction(show(gain)) > 0:
                found.append((gain, tried))
    return [_entry(tried, gain) for gain, tried in sorted(found, key=lambda pair: -pair[0])]


def _counted_sources(case: CaseNode, shown: Json) -> list[CaseNode]:
    """Where a site's emissions are booked as a whole, its sources' quantities are ignored and unchecked."""
    with_mwh = {source["id"] for source in shown["sources"] if source["mwh"] is not None}
    return [source for source in case["sources"].groups() if source.get("id") in with_mwh]


def _quantities(case: CaseNode, shown: Json) -> list[Quantity]:
    return list(quantities_of(case, _counted_sources(case, shown), shown["trace"]))


def _what_ifs(case: CaseNode, shown: Json) -> Iterator[WhatIf]:
    in_use = {source["site"] for source in shown["sources"]}
    sites = [site for site in case["sites"].groups() if site.get("id") in in_use]
    applied = {site["id"]: site["case"] for site in shown["sites"]}
    rulebook = RULEBOOKS[shown["rulebook"]]
    return chain(
        supply.what_ifs(case, sites, applied, rulebook),
        defaults.what_ifs(case, sites, rulebook.captive),
        plants.what_ifs(sites),
        *(ipcc_bounds.what_ifs(process, "fuels") for process in case["combustion"].groups()),
        metering.what_ifs(case, _quantities(case, shown), shown["checks"]),
        metering.estimates(case, _counted_sources(case, shown)),
    )


def _batches(what_ifs: Iterable[WhatIf], most_apart: int) -> Iterator[Sequence[WhatIf]]:
    by_kind: dict[Caution, list[WhatIf]] = {}
    for what_if in what_ifs:
        by_kind.setdefault(what_if.caution, []).append(what_if)
    for caution, alike in by_kind.items():
        if caution.pooled or len(alike) > most_apart:
            yield alike
        else:
            yield from ([what_if] for what_if in alike)


def _rerun(
    case: Json, batch: Sequence[WhatIf], *, may_retry: bool = True
) -> tuple[Sequence[WhatIf], Fraction] | None:
    """The changes that could be made, and the reductions with them."""
    changed = editable_copy(case)
    for what_if in batch:
        what_if.change(what_if.place.find_in(changed))
    try:
        return batch, calculate(changed).reductions_tco2
    except CaseRefused as refused:
        # One site that cannot be changed should not hide what all the others cost.
        at_fault = {_entry_of(fault.path) for fault in refused.faults}
        rest = [what_if for what_if in batch if _entry_of(what_if.path) not in at_fault]
        return _rerun(case, rest, may_retry=False) if may_retry and 0 < len(rest) < len(batch) else None


def _entry_of(path: str) -> str:
    return ".".join(path.split(".")[: 2 if path.startswith("values.") else 1])


def _entry(batch: Sequence[WhatIf], gain: Fraction) -> dict[str, Any]:
    first, caution = batch[0], batch[0].caution
    title, basis = first.title, f"The rerun assumed {caution.assumption}"
    if len(batch) > 1:
        title = f"{len(batch):,} places together: {caution.title}"
        basis += f", in all {len(batch):,} places at once"
    return {
        "code": caution.code,
        "path": first.path,
        "title": title,
        "tco2": show(gain),
        "basis": f"{basis}.",
        "remedy": caution.remedy,
    }
