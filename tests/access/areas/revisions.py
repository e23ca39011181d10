from datetime import date

from satyapan.demo import projects
from satyapan.demo.revising import Revising
from tests.access.rules import ENTITY, PARTIES, REGISTRY, SIGNATORY, entitys_own, form, of, read, write
from tests.projects import renewing


def extend(world):
    def revising(reason):
        steps = projects.pumps(world.tenants[ENTITY], world.tenants["specimen"], world.tenants[REGISTRY])
        steps.register()
        started = Revising.start(steps, date(2025, 7, 1), reason)
        started.change("Dye house", tdl_option="default")
        return started

    draft, sent = revising("not-yet-submitted"), revising("The figure is no longer published.")
    sent.send()
    world.draft_revision, world.sent_revision = draft.revision, sent.revision
    world.revised_project, world.revised_source = draft.steps.project, draft.steps.item_id("New motors")

    def renewable():
        parties = (world.tenants[name] for name in (ENTITY, "specimen", REGISTRY))
        steps = renewing.register_as_renewable(projects.pumps(*parties))
        return steps, renewing.terms_of(steps)

    (ended, terms), (renewed, its_terms) = renewable(), renewable()
    world.ended_project, world.draft_renewal = ended.project, renewing.started(renewed, its_terms).revision
    world.revalidated = {"ended_project": terms.document_id, "draft_renewal": its_terms.document_id}


PUBLIC = {}
_draft, _sent = of("draft_revision"), of("sent_revision")
_own = form(_draft, (ENTITY,)) + form(_sent, (ENTITY,))
_decision = form(_sent, PARTIES, (REGISTRY,)) + form(_draft, (ENTITY,), ())
_source = of("revised_project", lambda world: world.revised_source)

RULES = {
    "revision-new": entitys_own(),
    "revision": read(_sent, PARTIES) + read(_draft, (ENTITY,)),
    "revision-describe": _own,
    "renewal-new": entitys_own() + form(of("ended_project"), (ENTITY,)),
    "renewal-change": _own + form(of("draft_renewal"), (ENTITY,)),
    "revision-submit": _own,
    "revision-abandon": _own,
    "revision-withdraw": form(_sent, (ENTITY,), (SIGNATORY,)),
    "revision-approve": _decision,
    "revision-return": _decision,
    "plan-version": read(of("revised_project", 1), (ENTITY,)) + read(of("project", 1), ()),
    "plan-retire": form(_source, (ENTITY,)),
    "plan-restore": write(_source, (ENTITY,)),
}
