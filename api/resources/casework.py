"""The team's working file and its notes, which exist for the agency alone."""

from decimal import Decimal
from typing import Any

from rest_framework import serializers

from accounts.models import Kind
from api.calls import Call
from api.pagination import page_of
from api.request_serializers import Seen, field_like, long_text, request_serializer
from api.resources import finders
from api.resources.verdicts import Remark
from api.response_serializers import ResponseSerializer, decimal, seen_token, text
from api.routing import Routes
from common.canonical import fingerprint
from common.errors import NotFound
from monitoring.checks import materiality
from monitoring.workflow.summary import PeriodSummary
from projects.engagements import own_engagement
from verification.casework import visits, working_file
from verification.forms.casework import ENTRY_FORMS, EntryForm, PlanForm
from verification.review import notes
from verification.review.parameters import Review

routes = Routes("Casework")


def _name(form: type[EntryForm]) -> str:
    return form.__name__.removesuffix("Form")


def _entry_reply(form: type[EntryForm]) -> type[ResponseSerializer]:
    fields = {name: field_like(field) for name, field in form.base_fields.items()}
    return type(
        _name(form), (ResponseSerializer,), {"id": serializers.UUIDField(), **fields, "seen": seen_token()}
    )


ENTRIES = {kind: _entry_reply(form) for kind, form in ENTRY_FORMS.items()}


class Casework(ResponseSerializer):
    plan = text()
    seen = serializers.CharField(help_text="Of the plan. Each entry has its own.")
    risks = ENTRIES["risks"](many=True)
    visits = ENTRIES["visits"](many=True)
    interviews = ENTRIES["interviews"](many=True)
    visit_due_because = text("Empty if no site visit is due.")
    materiality_per_cent = decimal(allow_null=True)


def _entries(summary: PeriodSummary, kind: str) -> list[dict[str, str]]:
    held = getattr(working_file.casework_of(summary.submitted()), kind)
    return [{**entry, "seen": fingerprint(entry)} for entry in held]


@routes.at("periods/<uuid:id>/casework/", "casework", finders.agencys_own).get(Casework)
def read(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read the verification plan, risks, site visits and interviews."""
    submission = summary.submitted()
    plan, outcome = working_file.casework_of(submission).plan, submission.current_run.result
    reductions = outcome.totals.get("reductions_tco2") if outcome else None
    return {
        "plan": plan,
        "seen": fingerprint(plan),
        **{kind: _entries(summary, kind) for kind in ENTRIES},
        "visit_due_because": visits.why_due(submission),
        "materiality_per_cent": reductions and materiality.per_cent(submission.snapshot, Decimal(reductions)),
    }


plan = routes.at("periods/<uuid:id>/casework/plan/", "casework-plan", finders.teams_own)


@plan.put(request_serializer("VerificationPlan", PlanForm), Casework)
def write_plan(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Write the verification plan."""
    working_file.write_plan(call.actor, call.id, **call.form(PlanForm).cleaned_data)
    return read(call, summary)


def _declare_entries(kind: str, form: type[EntryForm]) -> None:
    def add(call: Call, summary: PeriodSummary) -> dict[str, str]:
        working_file.save_entry(call.actor, call.id, kind, call.form(form).entry())
        return _entries(summary, kind)[-1]

    def change(call: Call, summary: PeriodSummary) -> dict[str, str]:
        key, fields = call.route["entry"], call.form(form).entry()
        working_file.save_entry(call.actor, call.id, kind, fields, entry_id=key, seen=call.given["seen"])
        return next(entry for entry in _entries(summary, kind) if entry["id"] == str(key))

    def remove(call: Call, summary: PeriodSummary) -> None:
        working_file.save_entry(
            call.actor, call.id, kind, None, entry_id=call.route["entry"], seen=call.given["seen"]
        )

    add.__doc__, change.__doc__, remove.__doc__ = (
        f"{verb} {form.noun}." for verb in ("Record", "Replace", "Remove")
    )
    route, name = f"periods/<uuid:id>/casework/{kind}/", _name(form)
    listing = routes.at(route, f"casework-{kind}-list", finders.teams_own)
    one = routes.at(f"{route}<uuid:entry>/", f"casework-{kind}-detail", finders.teams_own)
    listing.post(request_serializer(f"New{name}", form, seen=None), ENTRIES[kind], status=201)(add)
    one.put(request_serializer(f"Changed{name}", form), ENTRIES[kind])(change)
    one.delete(Seen)(remove)


for kind, form in ENTRY_FORMS.items():
    _declare_entries(kind, form)


class Note(Remark):
    key = text("Of a parameter. Empty for the period.")


def _an_agencys(call: Call) -> PeriodSummary:
    if not call.actor.holds(Kind.ACVA):
        raise NotFound
    summary = finders.submitted(call)
    if call.is_write:
        own_engagement(call.actor, summary.period.project)
    return summary


KEY = serializers.CharField(default="", allow_blank=True, help_text="Of a parameter. By default, the period.")
noting = routes.at("periods/<uuid:id>/notes/", "notes-list", _an_agencys)


@noting.get(Note, request_serializer("NoteFilters", key=KEY), is_paged=True)
def read_notes(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """List your agency's internal notes on a period or a parameter."""
    return page_of(call, notes.notes_on(call.actor, summary.period, call.given["key"]))


@noting.post(
    request_serializer("NewNote", key=KEY, text=long_text("Only your agency ever sees it")), Note, status=201
)
def add_note(call: Call, summary: PeriodSummary) -> Any:
    """Add an internal note."""
    if key := call.given["key"]:
        Review(summary.submitted()).standing(key)
    return notes.add_note(call.actor, call.id, **call.given)
