"""Adding, changing, moving and removing one entry of a draft. A worked example is tried on its form."""

from dataclasses import dataclass
from typing import Any
from uuid import UUID, uuid4

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from calc.methodology.definition import Definition
from calc.methodology.trials import Trial, try_values
from common.errors import NotFound, Stale
from common.forms import posted
from methodologies import drafting, trying
from methodologies.access import visible_draft
from methodologies.examining import Problem, examine, to_try, within
from methodologies.files import MOST_FAULTS
from methodologies.forms.entries import ConditionForm, EntryForm, EquationForm, ParameterForm
from methodologies.forms.trying import EXPECTED, VALUE, ExampleForm
from methodologies.models import Draft
from methodologies.sections import CONDITIONS, EQUATIONS, EXAMPLES, PARAMETERS, ROLES, SECTIONS, Section
from methodologies.views.contents import place_of
from methodologies.views.drafts import page_context
from phrases import _

FORMS = {PARAMETERS: ParameterForm, EQUATIONS: EquationForm, CONDITIONS: ConditionForm}


@dataclass(frozen=True)
class Editing:
    request: HttpRequest
    actor: Membership
    draft: Draft
    section: Section
    key: UUID
    held: drafting.Entry | None

    @property
    def seen(self) -> str:
        return drafting.token_of(self.held)

    def prepare(self, form: EntryForm) -> None:
        entries = drafting.entries_of(self.draft, self.section)
        if self.held and len(entries) > 1:
            form.offer_moving(entries.index(self.held) + 1, len(entries))
        if self.held and not form.is_bound:
            form.show(examine(self.draft).at(self.section, self.key))

    def save(self, form: EntryForm, entry: drafting.Entry) -> HttpResponse | None:
        with form.showing_refusals():
            terms = {"seen": form.cleaned_data["seen"], "position": form.cleaned_data.get("position")}
            saved = drafting.save_entry(self.actor, self.draft.id, self.section, self.key, entry, **terms)
            return self._go_on(saved, self.section.name_of(entry))
        form.renew(seen=self.seen)
        return None

    def _go_on(self, saved: Draft, name: str) -> HttpResponse:
        if examine(saved).at(self.section, self.key):
            said = _("{name} is saved. Put right what is listed below, now or later, before you publish.")
            messages.warning(self.request, said.format(name=name))
            return redirect("methodology-entry", saved.id, self.section.name, self.key)
        messages.success(self.request, _("{name} is saved.").format(name=name))
        if "another" in self.request.POST:
            return redirect("methodology-entry-new", saved.id, self.section.name)
        return redirect(place_of(saved, self.section, self.key))

    def remove(self) -> HttpResponse:
        seen = self.request.POST.get("seen", "")
        try:
            left = drafting.remove_entry(self.actor, self.draft.id, self.section, self.key, seen=seen)
        except Stale as stale:
            messages.error(self.request, stale.message)
            return redirect(self.request.path)
        name = self.section.name_of(self.held or {})
        messages.success(self.request, _("{name} is removed.").format(name=name))
        return redirect(place_of(left, self.section))

    def render(self, template: str, **more: Any) -> HttpResponse:
        context = page_context(
            self.draft,
            title=self.section.name_of(self.held) if self.held else self.section.add,
            back=place_of(self.draft, self.section, self.key),
            section=self.section,
            held=self.held,
            seen=self.seen,
            **more,
        )
        return render(self.request, f"methodologies/{template}.html", context)


@page(FORM)
def entry(
    request: HttpRequest, actor: Membership, draft_id: UUID, section: str, key: UUID | None = None
) -> HttpResponse:
    draft = visible_draft(actor, draft_id)
    if section not in SECTIONS:
        raise NotFound
    held = drafting.entry_of(draft, SECTIONS[section], key) if key else None
    # A form for an entry that someone has removed meanwhile still keeps what was typed.
    if key and not held and request.method != "POST":
        raise NotFound
    editing = Editing(request, actor, draft, SECTIONS[section], key or uuid4(), held)
    if "remove" in request.POST:
        return editing.remove()
    if editing.section == EXAMPLES:
        return _example(editing)
    form = FORMS[editing.section](posted(request), held or {}, editing.seen)
    editing.prepare(form)
    if form.is_valid() and (response := editing.save(form, form.part())):
        return response
    symbols = [*drafting.entries_of(draft, PARAMETERS), *drafting.entries_of(draft, EQUATIONS)]
    return editing.render("entry", form=form, symbols=symbols, given=trying.GIVEN)


def _example(editing: Editing) -> HttpResponse:
    definition, problems = to_try(editing.draft)
    if definition is None:
        return _cannot_try(editing, problems)
    form = ExampleForm(posted(editing.request), editing.held or {}, editing.seen, definition)
    editing.prepare(form)
    trial = None
    if form.is_bound:
        is_valid = form.is_valid()
        trial = try_values(definition, form.values)
        if "keep" not in editing.request.POST:
            _show_faults(form, trial)
        elif is_valid:
            example = form.part()
            expected = {} if "expected" in example else trying.as_expected(trial)
            if response := editing.save(form, expected | example):
                return response
    elif editing.held:
        trial = try_values(definition, editing.held.get("values", {}))
    return editing.render("try", form=form, **(_results(form, definition, trial) if trial else {}))


def _cannot_try(editing: Editing, problems: list[Problem]) -> HttpResponse:
    """What was typed before the draft broke is carried along, to be sent again once it is mended."""
    typed = editing.request.POST
    return editing.render(
        "cannot_try",
        problems=problems[:MOST_FAULTS],
        problem_count=len(problems),
        typed=[
            (name, value)
            for name, values in typed.lists()
            for value in values
            if name not in ("csrfmiddlewaretoken", "keep")
        ],
    )


def _show_faults(form: ExampleForm, trial: Trial) -> None:
    for fault in trial.faults:
        field, symbol, message = within(fault.path, fault.message)
        if field == "values":
            form.add_error(VALUE + symbol if VALUE + symbol in form.fields else None, message)
        elif not any(
            fault in tried.faults for tried in (*trial.equations.values(), *trial.conditions.values())
        ):
            form.add_error(None, message)


def _results(form: ExampleForm, definition: Definition, trial: Trial) -> dict[str, Any]:
    equations = [
        (each, tried, trying.shown(tried.value), form[EXPECTED + each.symbol])
        for each in definition.equations
        for tried in [trial.equations[each.symbol]]
    ]
    totals = [(ROLES[role], trying.shown(total)) for role, total in trial.totals.items()]
    return {
        "trial": trial,
        "equations": equations,
        "conditions": [(each, trial.conditions[each.id]) for each in definition.conditions if each.test],
        "totals": [*totals, (_("Reductions"), trying.shown(trial.reductions))],
    }
