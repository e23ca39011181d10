"""A revision's before-and-after: the plan as proposed, against the plan as the registry last approved it."""

from collections.abc import Iterator, Sequence
from typing import Any

from calc.questions.methodology.own_equations import EQUATION, VARIABLE
from calc.questions.methodology.parameters import ELIGIBILITY, FIGURES
from calc.questions.methodology.tools import BEHIND_THE_CAP
from calc.questions.model import Node
from phrases import _
from projects.plan.answer_set import AnswerSet, build_tree
from projects.snapshot_rows import heading
from snapshots.schema import AnswerChange, ItemChange, PlanContents, Row
from snapshots.values import row_key
from snapshots.words import with_unit

_APPROACH = _(
    "The methodology expects the chosen approach to last for the whole crediting period. A change needs a "
    "cause on the ground, and not a better result."
)
_BY_DESIGN = _("The design document fixed this for the crediting period.")
CAUTIONS = {
    **dict.fromkeys(("captive_option", "heat", "boiler_option"), _APPROACH),
    **dict.fromkeys(("factor_option", "fixed_ef", "om_weight", "site_factor", "grid_ef"), _BY_DESIGN),
}
_OWN_EQUATIONS = (EQUATION, VARIABLE)
_RESTATED = _(
    "The project was registered on the earlier answer. This one may change whether it qualifies, or what it "
    "earns."
)
_SAME_FACTOR = _(
    "This factor is the same as in the last crediting period. The new design document must work it out "
    "afresh."
)


def _name(version: int) -> str:
    return _("revision {version}").format(version=version) if version else _("the registered plan")


def _claim(row: Row | None) -> tuple[Any, str] | None:
    return (row["value"], row["unit"]) if row and row["value"] is not None else None


class _Comparison:
    def __init__(self, answer_set: AnswerSet) -> None:
        assert answer_set.project.registration is not None
        self.answer_set = answer_set
        self.is_renewal = answer_set.is_renewal
        approved: Sequence[PlanContents] = [
            answer_set.project.registration.snapshot,
            *(revision.snapshot for revision in answer_set.revisions),
        ]
        self.rows = [{row["key"]: row for row in snapshot["parameters"]} for snapshot in approved]
        self.trees = [{node.id: node for node in build_tree(s["items"], {}).walk()} for s in approved]
        self.proposed = {row["key"]: row for row in answer_set.rows()}
        in_force = AnswerSet(answer_set.project)
        self.in_force = {row["key"]: row for row in in_force.rows()}
        self.nodes_in_force = {node.id: node for node in in_force.root.walk()}
        asked = {
            row_key("", node.id, question.field): question
            for version in (in_force, answer_set)
            for node in version.root.walk()
            for question in version.questions(node)
        }
        self.options = {key for key, question in asked.items() if question.option}
        self.openings = {key for key, question in asked.items() if question.opening}

    def _keeps_factor(self, key: str, before: Row | None, after: Row | None) -> bool:
        claim = _claim(after)
        is_factor = claim is not None and key in self.options and "CO₂" in claim[1]
        return self.is_renewal and is_factor and claim == _claim(before)

    def _cautions(self, key: str, before: Row | None, after: Row | None) -> Iterator[str]:
        if not after or _claim(after) is None:
            return
        if "objection" in after:
            yield after["objection"]
        is_restated = key in self.options and _claim(before) not in (None, _claim(after))
        kind = self.answer_set.items[after["item"]].kind
        if is_restated and kind == ELIGIBILITY:
            yield _RESTATED
        if self.is_renewal:  # what was fixed for the last crediting period is free to change
            yield from [_SAME_FACTOR] if self._keeps_factor(key, before, after) else ()
            return
        if _claim(before) and after["field"] in CAUTIONS:
            yield CAUTIONS[after["field"]]
        if is_restated and (kind in (FIGURES, *_OWN_EQUATIONS) or after["field"] in BEHIND_THE_CAP):
            yield _BY_DESIGN
        if key in self.options:
            earlier = [(v, _claim(rows.get(key)), rows.get(key)) for v, rows in enumerate(self.rows[:-1])]
            if same := [version for version, claim, _ in earlier if claim == _claim(after)]:
                yield _("This goes back to what it was in {name}.").format(name=_name(same[-1]))
            elif others := [
                (v, row) for v, claim, row in earlier if row and claim not in (None, _claim(before))
            ]:
                version, row = others[-1]
                yield _("This has changed before: in {name} it was “{with_unit}”.").format(
                    name=_name(version), with_unit=with_unit(row)
                )

    def _before(self, key: str) -> Row | None:
        """An option first needed after the last approval has been in use all the same."""
        return self.rows[-1].get(key) or (self.in_force.get(key) if key in self.options else None)

    def lines(self, item_id: str) -> Iterator[AnswerChange]:
        for key, row in {**self.proposed, **self.rows[-1], **self.proposed}.items():
            if row["item"] != item_id or key in self.openings:
                continue
            before, after = self._before(key), self.proposed.get(key)
            is_compared = _claim(before) != _claim(after) or self._keeps_factor(key, before, after)
            if is_compared or (after and _claim(after) and key not in self.rows[-1]):
                yield AnswerChange(
                    key=key,
                    value=after["value"] if after else None,
                    label=row["label"],
                    before=with_unit(before) if before and is_compared else "",
                    after=with_unit(after) if after else "",
                    is_option=key in self.options,
                    note=after["note"] if after else "",
                    evidence=after["evidence"] if after else [],
                    cautions=list(self._cautions(key, before, after)),
                )

    def _move(self, node: Node) -> Iterator[AnswerChange]:
        before = self.trees[-1].get(node.id)
        if before and before.parent and node.parent and before.parent.id != node.parent.id:
            yield AnswerChange(
                key=row_key("", node.id, "parent"),
                value=node.parent.id,
                label=self.answer_set.questionnaire.kind(node.parent.kind).name.capitalize(),
                before=before.parent.name,
                after=node.parent.name,
                is_option=False,
                note="",
                evidence=[],
                cautions=[_("Its electricity will take that site's emission factor and grid losses.")],
            )

    def change(self, node: Node, state: str, *cautions: str) -> ItemChange:
        return ItemChange(
            item=node.id,
            heading=heading(node),
            kind=self.answer_set.questionnaire.kind(node.kind).name,
            state=state,
            lines=[*self._move(node), *self.lines(node.id)],
            cautions=list(cautions),
        )

    def changes(self) -> Iterator[ItemChange]:
        proposed = {node.id: node for node in self.answer_set.root.walk()}
        for node in proposed.values():
            if node.id in self.trees[-1]:
                if (change := self.change(node, "changed"))["lines"]:
                    yield change
            elif held := [version for version, nodes in enumerate(self.trees) if node.id in nodes]:
                yield self.change(
                    node,
                    "restored",
                    _("It was in {name}, and was then retired.").format(name=_name(held[-1])),
                )
            else:
                yield self.change(node, "added")
        # What was added since the last approval, and has been reported on, cannot go unseen either.
        for node in {**self.nodes_in_force, **self.trees[-1]}.values():
            if node.id not in proposed and not self.answer_set.is_common(node.kind):
                yield self.change(node, "retired", *self._lost(node))

    def _lost(self, node: Node) -> Iterator[str]:
        in_force = self.nodes_in_force.get(node.id, node)
        if in_force["role"] in ("project", "leakage"):
            yield _("Its emissions will no longer be deducted.")
        if node.kind in _OWN_EQUATIONS and not self.is_renewal:
            yield _BY_DESIGN
        if in_force["has_history"] == "yes":
            yield _("Its records from before the project will no longer count towards the baseline's factor.")


def changes_of(answer_set: AnswerSet) -> list[ItemChange]:
    """Facts that the entity corrected since the last approval are among them: approval covers those too."""
    return list(_Comparison(answer_set).changes())


def cautions_in(changes: Sequence[ItemChange]) -> list[str]:
    found = []
    for change in changes:
        found += [
            _("{heading} is {state}. {caution}").format(
                heading=change["heading"], state=change["state"], caution=caution
            )
            for caution in change["cautions"]
        ]
        for line in change["lines"]:
            found += [f"{change['heading']}: {line['label']}. {caution}" for caution in line["cautions"]]
    return found
