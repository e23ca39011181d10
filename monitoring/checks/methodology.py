"""Checks on the methodology that a project is registered under, and on what lies outside its equations."""

from collections.abc import Iterator
from decimal import Decimal

from calc.decimals import show
from calc.questions.methodology.combustion import is_baseline_fuel
from calc.questions.methodology.own_equations import FIGURE, VARIABLE, is_emissions
from calc.questions.model import AMOUNT, Origin
from common import formats
from monitoring.checks.check import Check, check
from monitoring.checks.context import CheckContext
from projects.plan.eligibility import conditions_of, failed_conditions
from projects.rules import is_free_text
from snapshots.values import text_of

# What Satyapan could not check itself. Any report that certifies tonnes says how its author did.
TO_BE_EXPLAINED = ("methodology_free_text", "methodology_unconfirmed", "typed_total")
CONDITION_FAILED = "condition_failed"
_MUST_SAY = "The lead verifier must say in the report how"


def _methodology(subject: CheckContext) -> Iterator[Check]:
    project = subject.snapshot["project"]
    if (applied := project.get("methodology")) and not applied["is_confirmed"]:
        message = (
            f"The registry has not checked {applied['name']} against its official text, so it is "
            f"unconfirmed. {_MUST_SAY} its conditions and equations were checked against that text."
        )
        yield check("methodology_unconfirmed", "blocking", message)
    if is_free_text(subject.snapshot):
        untested = "its conditions" if conditions_of(subject.snapshot) else "its conditions, nor the scheme's"
        message = (
            f"The methodology, “{project['parent_methodology']}”, is only named, so Satyapan has not tested "
            f"{untested}. {_MUST_SAY} they were checked, and that no term is missing."
        )
        yield check("methodology_free_text", "blocking", message)


def _typed_totals(subject: CheckContext) -> Iterator[Check]:
    """A symbol that is itself tonnes of CO₂ is a typed total too, though it stands in an equation."""
    rows = subject.answered("tco2")
    for variable in subject.items(VARIABLE):
        if is_emissions(variable):
            own = (row for row in subject.rows.values() if row["item"] == variable.id)
            rows += [row for row in own if row["field"] in (FIGURE, AMOUNT)]
    for row in rows:
        message = (
            f"{row['shown']} {row['unit']} is a typed total, which Satyapan cannot recompute. {_MUST_SAY} it "
            "was checked. To avoid that, enter the design document's equation in the monitoring plan."
        )
        yield check("typed_total", "blocking", message, row)


def _own_equations(subject: CheckContext) -> Iterator[Check]:
    applied = subject.snapshot["project"].get("methodology")
    for row in (row for row in subject.rows.values() if row["field"] == "formula"):
        said = "This equation is the entity's own, from its design document."
        if applied and subject.nodes[row["item"]].within("other")["role"] == "baseline":
            message = (
                f"{said} It adds to the baseline, beyond what {applied['name']} counts. {_MUST_SAY} the "
                "methodology allows it, and that nothing is counted twice."
            )
            yield check("own_equation", "blocking", message, row)
        else:
            yield check("own_equation", "warning", f"{said} Compare it with the methodology's text.", row)


def _added_baseline_fuels(subject: CheckContext) -> Iterator[Check]:
    for row in subject.answered("fuel"):
        is_added = row.get("at_registration", True) is None and is_baseline_fuel(subject.nodes[row["item"]])
        burnt = (each for each in subject.answered("quantity") if each["item"] == row["item"])
        if is_added and any(Decimal(text_of(each)) for each in burnt):
            message = (
                "This fuel adds to the baseline, but is not in the plan that the registry approved. Propose "
                "a revision of the plan, or report 0 for it."
            )
            yield check("baseline_fuel_added", "blocking", message, row)


def _fixed_factors(subject: CheckContext) -> Iterator[Check]:
    """Whether a site's factor pays depends on whether it saves electricity, so only a rerun can tell."""
    for computed in subject.computed:
        if (latest := subject.vintages[computed.vintage]["latest_cea"]) is None:
            continue
        for row in subject.answered("grid_ef"):
            name = subject.nodes[row["item"]].name
            sites = [
                {**site, "grid_ef": latest["combined_margin"]} if site["id"] == name else site
                for site in computed.case["sites"]
            ]
            if (gain := computed.gain_over(sites=sites)) > 0:
                message = (
                    f"In {computed.vintage} this factor gives {formats.number(show(gain), 3)} tCO₂ more than "
                    f"CEA's latest combined margin of {latest['combined_margin']}. {_MUST_SAY} it was "
                    "checked against the design document."
                )
                yield check("fixed_factor_pays", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    yield from _methodology(subject)
    for row in failed_conditions(subject.snapshot):
        stated = "" if row["origin"] == Origin.WORKED_OUT else f"The answer is “{row['shown']}”. "
        yield check("condition_failed", "blocking", stated + row["objection"], row)
    yield from _typed_totals(subject)
    yield from _own_equations(subject)
    yield from _added_baseline_fuels(subject)
    yield from _fixed_factors(subject)
