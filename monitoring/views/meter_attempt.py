"""Reading a meter file with the answers so far, for its page and for the API."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from common.canonical import canonical
from evidence.models import Evidence
from evidence.scans import scan
from importers.errors import FileRefused, Problem, answer
from monitoring.forms.meter_mapping import MappingForm
from monitoring.metering import meter_files, previous_mapping
from monitoring.metering.meter_files import ReadFile
from monitoring.views.item_page import ItemPage
from phrases import _

NO_PROPOSAL: dict[str, Any] = {
    "sheets": [],
    "sheet": None,
    "columns": [],
    "rows": [],
    "settled": {},
    "readings": None,
}


def survey_of(item_page: ItemPage, file: Evidence, sheet: str | None = None) -> dict[str, Any]:
    """Empty if the file shows no readings unaided. A proposal then says why."""
    sought = meter_files.sought(item_page.questions[0])
    try:
        return scan(file, "survey", **sought, **({"sheet": sheet} if sheet else {}))
    except FileRefused:
        return {}


class Attempt:
    """Any of its steps may raise `Pending`. What it proposes goes into `given`."""

    def __init__(
        self, item_page: ItemPage, file: Evidence, series: str, given: dict[str, Any], afresh: Collection[str]
    ) -> None:
        self.item_page, self.file, self.series = item_page, file, series
        self.given, self.afresh = given, afresh
        self.why = ""  # the columns came chosen
        self.questions: list[Problem] = []
        self.to_confirm: list[str] = []
        self.read: ReadFile | None = None  # once there is no question
        self._proposals: dict[str, dict[str, Any]] = {}

    @cached_property
    def last(self) -> dict[str, str]:
        return meter_files.last_mapping(self.item_page.item, self.series)

    def choose_sheet_as_last_time(self) -> None:
        wished = self.last.get("sheet")
        if not wished or "sheet" in self.given:
            return
        if wished in survey_of(self.item_page, self.file).get("sheets", ()):
            self.given["sheet"] = wished

    def _propose_columns(self) -> None:
        flows, settled = self.form.flows, self.proposal["settled"].get("column")
        columns = [each for each in self.proposal["columns"] if "column" in each["could_be"]]
        names = {settled, *(each["name"] for each in columns)}
        if ": " in self.last.get("column", ""):  # one label's rows, as in "kWh: Main"
            survey = survey_of(self.item_page, self.file, self.given.get("sheet"))
            names |= {each["name"] for each in survey.get("columns", ())}
        why = ""
        if guess := meter_files.remembered(self.last, names):
            why = _("This file's columns are read as this meter's last one was. Check that it still fits.")
        elif (guess := meter_files.proposed(columns, flows)) and len(columns) > 1:
            why = _("The columns are chosen from their headings. Check them.")
        if guess and self.given.get("flow", guess.get("flow")) == guess.get("flow", self.given.get("flow")):
            self.given |= guess
            self.why = why
        elif settled:
            self.given["column"] = settled

    def _propose(self, more: Mapping[str, str]) -> dict[str, Any]:
        options = meter_files.options_in({**self.mapping, **more}, self.item_page.questions[0])
        if capacity := meter_files.capacity_of(self.item_page.node):
            options["capacity_mw"] = capacity
        if (key := canonical(options)) not in self._proposals:
            try:
                self._proposals[key] = scan(self.file, "proposal", **options)
            except FileRefused as refusal:
                self._proposals[key] = NO_PROPOSAL | {
                    "questions": list(map(Problem.as_json, refusal.problems))
                }
        return self._proposals[key]

    def _fill(self) -> None:
        self.form = MappingForm(self.given, self.item_page.questions)
        self.mapping = self.form.mapping()
        self.proposal = self._propose({})

    def run(self, *, may_propose: bool = True) -> None:
        """Finds what is still to be asked. Raises the importer's refusal if no answer could help."""
        self._fill()
        if may_propose and not self.given.keys() & {"column", "import_column"}:
            self._propose_columns()
            self._fill()
        problems = [Problem(**problem) for problem in self.proposal["questions"]]
        if problems and not (self.proposal["columns"] or any(problem.option for problem in problems)):
            raise FileRefused(*problems)
        self.form.fit_to(self.proposal)
        self.questions = problems + self._own_questions({problem.option for problem in problems})
        if self.proposal["columns"]:
            answered = {*self.mapping, *self.afresh, *self.form.errors}
            self.to_confirm = previous_mapping.to_confirm(self._propose, self.last, answered)
        for name in self.to_confirm:
            self._ask_again(name)
        if not (self.questions or self.form.errors):
            self._read()

    def _own_questions(self, asked: Collection[str | None]) -> list[Problem]:
        """What the column measures is no concern of the reader's."""
        if "column" not in self.proposal["settled"] and not self.proposal["readings"]:
            return []
        needed = ["flow", "import_column", *({"column"} & self.proposal["settled"].keys())]
        return [
            Problem(self._wording(name), option=name, answers=self._choices(name))
            for name in needed
            if name in self.form.fields and name not in self.mapping and name not in asked
        ]

    def _wording(self, name: str) -> str:
        label, column = str(self.form.fields[name].label), self.mapping.get("column")
        if name != "flow" or not column:
            return label
        return label + " " + _("Say whether “{column}” is export, import or both.").format(column=column)

    def _choices(self, name: str) -> list[dict[str, str]]:
        choices = self.form.choices_of(name)
        if name == "import_column":
            choices.pop(self.mapping.get("column", ""), None)
        if name == "flow" and len(self.form.choices_of("column")) < 2:
            choices.pop("paired", None)
        return [answer(name, value, label) for value, label in choices.items()]

    def _ask_again(self, name: str) -> None:
        """It is left unanswered, so that only the person can answer it."""
        value = self.last[name]
        shown = self.form.choices_of(name).get(value) or value.replace("\n", ", ")
        if name == "sum":
            shown = _("Add up the rows")
        reminder = _("Last time's answer: {answer}.").format(answer=shown)
        for place, problem in enumerate(self.questions):
            if name in (problem.option, *(each["option"] for each in problem.answers)):
                self.questions[place] = replace(problem, message=problem.message + " " + reminder)
                return
        answers = [answer(name, value, _("As last time: {answer}").format(answer=shown))]
        if name == "multiplier":
            answers.append(answer(name, "1", _("This file needs no factor")))
        label = str(self.form.fields[name].label)
        message = label + (" " if label.endswith("?") else ". ") + reminder
        self.questions.append(Problem(message, option=name, answers=answers))

    def _read(self) -> None:
        """Adds to the form what must be decided about the readings that the meter already has."""
        item, found = self.item_page.item, self.proposal["readings"]
        try:
            self.read = meter_files.read_file(self.file, item, self.mapping, self.series, found)
        except meter_files.NegativeValues as refusal:
            both = [each for each in self._choices("flow") if each["value"] in ("signed", "reversed")]
            self.questions.append(Problem(refusal.reasons[0], option=refusal.field, answers=both))
        else:
            self.form.ask_about(self.read, self.item_page.questions)
            self.form.offer_to_clear(self.read)
