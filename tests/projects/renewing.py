"""A project whose first crediting period has ended, and the steps of renewing it."""

from dataclasses import replace
from datetime import date
from decimal import Decimal
from uuid import UUID

from projects import services
from projects.plan.answer_set import AnswerSet
from projects.revisions import renewing
from satyapan.demo.papers import paper
from satyapan.demo.revising import Revising

LAST, FIRST = date(2025, 4, 30), date(2025, 5, 1)


def register_as_renewable(steps):
    steps._detail(services.set_crediting_period, start=date(2025, 4, 1), end=LAST, is_renewable=True)
    steps._detail(services.set_estimates, tonnes=[Decimal(75)])
    steps.register()
    return steps


def terms_of(steps, title="Second edition", **changes):
    document = UUID(
        steps.cite(paper("revalidated.pdf", "Project design document", title), "design_document")[0]
    )
    usual = renewing.RenewalTerms(
        date(2026, 4, 30), document, "2.0", "Second Validation Bureau", date(2025, 4, 20), [Decimal(3650)]
    )
    return replace(usual, **changes)


def started(steps, terms=None):
    renewal = renewing.start_renewal(steps.preparer, steps.project.id, terms or terms_of(steps))
    return Revising(steps, renewal.id)


def confirm_options(revising):
    plan = AnswerSet(revising.steps.project, revising.revision.number)
    for node in plan.root.walk():
        if held := {q.field: node[q.field] for q in plan.questions(node) if plan.is_carried_over(node, q)}:
            revising.change(node.name, **held)


def renewed(steps, terms=None):
    confirm_options(revising := started(steps, terms))
    revising.send()
    revising.approve()
    return revising
