"""The steps of revising a plan, each taken by the person whose job it is."""

from dataclasses import dataclass
from datetime import date
from typing import Any
from uuid import UUID

from accounts.models import Role
from projects.models import Revision
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.revisions import proposing
from registry.revisions import approve_revision, return_revision
from satyapan.demo.papers import paper
from satyapan.demo.steps import Steps, entries_of
from snapshots.storage import hash_of


@dataclass
class Revising:
    steps: Steps
    id: UUID

    @classmethod
    def start(
        cls, steps: Steps, day: date, reason: str = "A standby diesel set was commissioned."
    ) -> "Revising":
        evidence = UUID(steps.cite(paper("record-of-change.pdf", "Record of the change", reason))[0])
        started = proposing.start_revision(
            steps.preparer, steps.project.id, reason=reason, applies_from=day, documents=[evidence]
        )
        return cls(steps, started.id)

    @property
    def revision(self) -> Revision:
        return Revision.objects.get(id=self.id)

    def add(self, kind: str, name: str, within: str = "", /, **answers: Any) -> None:
        steps = self.steps
        editing.add_item(
            steps.preparer,
            steps.project.id,
            parent_id=steps.item_id(within),
            kind=kind,
            name=name,
            entries=entries_of(answers),
            version=self.revision.number,
        )

    def change(self, name: str, **answers: Any) -> None:
        steps, version, item_id = self.steps, self.revision.number, self.steps.item_id(name)
        seen, entries = AnswerSet(steps.project, version).revision(item_id), entries_of(answers)
        editing.change_item(
            steps.preparer, steps.project.id, item_id, seen=seen, name=name, entries=entries, version=version
        )

    def retire(self, name: str) -> None:
        steps = self.steps
        editing.retire_item(
            steps.preparer, steps.project.id, steps.item_id(name), version=self.revision.number
        )

    def add_diesel_set(self, site: str) -> None:
        """At a site that had the grid alone."""
        self.change(site, scenario="C", captive_option="B1", cogeneration="no")
        rated = self.steps.shown_by("0.5", "Diesel set nameplate")
        self.add("plant", "Diesel set", site, rated_mw=rated, sells="no", has_history="no")
        laboratory = AnswerInput("accredited", note="Fictional Fuel Testing Laboratory, TC-0000.")
        self.add(
            "fuel",
            "Diesel",
            "Diesel set",
            gauge="meter",
            fuel="gas_diesel_oil",
            unit="t",
            laboratory=laboratory,
        )

    def send(self) -> None:
        seen = hash_of(proposing.snapshot_of(self.revision))
        proposing.submit_revision(self.steps.entity[Role.SIGNATORY], self.id, seen=seen)

    def approve(self, remarks: str = "") -> None:
        seen = self.revision.sendings.count()
        approve_revision(self.steps.registry[Role.ADMIN], self.id, seen=seen, remarks=remarks)

    def send_back(self, reason: str) -> None:
        seen = self.revision.sendings.count()
        return_revision(self.steps.registry[Role.ADMIN], self.id, seen=seen, reason=reason)

    def abandon(self) -> None:
        proposing.abandon_revision(self.steps.preparer, self.id, seen=proposing.token(self.revision))
