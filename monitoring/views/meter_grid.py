"""A meter file's mapping as its page shows it: the questions, the file's grid, and the other answers."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from typing import Any
from urllib.parse import urlencode

from xlsxwriter.utility import xl_col_to_name

from importers.doubts import row_numbers
from importers.errors import Problem, answer
from importers.meters.options import NO_TIME
from monitoring.forms.meter_mapping import COLUMN_OPTIONS
from monitoring.views.meter_attempt import Attempt
from phrases import _

MOST_COLUMNS, MOST_BUTTONS = 250, 10
ROWS_ABOVE_A_DOUBT = 4
TYPED = ("multiplier", "date", "step_minutes", "zone")
PARTS = {
    "date": _("Date"),
    "last_day": _("Last day"),
    "year": _("Year"),
    "time": _("Time"),
    "value": _("Readings"),
    "import": _("Import"),
    "opening": _("Opening reading"),
    "factor": _("Multiplying factor"),
    "unit": _("Unit"),
    "label": _("Machine or site"),
    "weight": _("Weight of the mean"),
    "": _("Not read"),
}
FLOW_PARTS = {
    "export": _("Export"),
    "paired": _("Export"),
    "import": _("Import"),
    "signed": _("Export and import"),
    "reversed": _("Import and export"),
}
OPTION_PARTS = {"date_column": "date", "time_column": "time", "weight_column": "weight"}
ROW_ANSWERS = {"keep_row": _("Kept"), "skip_row": _("Skipped"), "new_meter_row": _("New meter")}
DECISIONS = ("incomplete", "rest", "clear")

Column = Mapping[str, Any]


def mapping_context(attempt: Attempt) -> dict[str, Any]:
    form, questions = attempt.form, _questions(attempt)
    asked = {question["field"].name for question in questions if question["field"] is not None}
    afresh = [("afresh", name) for name in sorted(attempt.afresh)]
    has_sheet = form["sheet"].value() or (len(form.choices_of("sheet")) > 1 and attempt.proposal["sheet"])
    apart = {*asked, *DECISIONS, "sheet", *(() if form.choices_of("where") else ("where",))}
    settings = [field for field in form if field.name not in apart]
    shown = {f"{name}_shown": attempt.mapping.get(name) for name in ("sheet", "column")}
    return {
        "form": form,
        "why": attempt.why,
        "asked": questions,
        "as_before": attempt.to_confirm and _as_before(attempt, afresh),
        "answers": [*_pairs(attempt.mapping), *afresh],
        "state": [*afresh, *((name, value) for name, value in shown.items() if value)],
        "sheet": form["sheet"] if "sheet" not in asked and has_sheet else None,
        "settings": [field for field in settings if form.is_shown(field)],
        "further": [field for field in settings if not form.is_shown(field)],
        "decisions": [form[name] for name in DECISIONS if name in form.fields],
        "grid": _grid(attempt),
    }


def _pairs(mapping: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    for name, value in mapping.items():
        yield from ((name, each) for each in (value.splitlines() if name == "where" else [value]))


def _as_before(attempt: Attempt, afresh: list[tuple[str, str]]) -> str:
    mapping = attempt.mapping | {name: attempt.last[name] for name in attempt.to_confirm}
    address = attempt.item_page.url("meter-file", attempt.file.id, series=attempt.series)
    return f"{address}&{urlencode([*_pairs(mapping), *afresh])}"


def _questions(attempt: Attempt) -> list[dict[str, Any]]:
    """Answers are buttons, or a list if they are many. One that must be typed brings its field, once."""
    form, found = attempt.form, []
    unused = set(form.fields) - {*ROW_ANSWERS}
    from_reader = {problem["option"] for problem in attempt.proposal["questions"]}
    for problem in attempt.questions:
        option, answers = problem.option or "", problem.answers
        if option in attempt.to_confirm and option not in from_reader and option != "multiplier":
            answers = [*answers, answer("afresh", option, _("Not for this file"))]
        counts = Counter(each["option"] for each in answers)
        listed = [each for each in answers if counts[each["option"]] > MOST_BUTTONS]
        needs_field = option in TYPED or not answers or (listed and option in COLUMN_OPTIONS)
        field = form[option] if needs_field and option in unused else None
        unused -= set() if field is None else {option}
        title, message = _title(attempt, problem), problem.message
        found.append(
            {
                "title": title,
                "message": message[len(title) :].lstrip(". ") if message.startswith(title) else message,
                "answers": [each for each in answers if each not in listed],
                "listed": listed if field is None else [],
                "field": field,
            }
        )
    return found


def _title(attempt: Attempt, problem: Problem) -> str:
    if problem.row and problem.option in (*ROW_ANSWERS, None):
        return _("Check row {row}").format(row=problem.row)
    if {answer["option"] for answer in problem.answers} == {"flow"}:
        return str(attempt.form.fields["flow"].label)
    if problem.option in ("where", "sum"):
        return _("Which rows count?")
    if problem.option == "multiplier":
        return _("What is the multiplying factor (MF)?")
    field = attempt.form.fields.get(problem.option or "")
    return str(field.label) if field else _("Check the file")


def _changes(attempt: Attempt, column: Column) -> Iterator[tuple[str, str]]:
    """Each other part that the column could take, as the change that gives it."""
    name, form = column["name"], attempt.form
    if "column" in column["could_be"]:
        ways = [way for way in ("export", "import") if way in form.flows]
        yield from ((f"{way}={name}", FLOW_PARTS[way]) for way in ways)
        if not ways:
            yield f"column={name}", PARTS["value"]
    for option, part in OPTION_PARTS.items():
        if option in column["could_be"] and option in form.fields:
            yield f"{option}={name}", PARTS[part]
    if column["part"] == "time":
        yield f"time_column={NO_TIME}", PARTS[""]
    elif column["part"] == "import":
        yield f"unread={name}", PARTS[""]


def _column(attempt: Attempt, place: int, column: Column) -> dict[str, Any]:
    label = PARTS[column["part"]]
    if column["part"] == "value":
        label = FLOW_PARTS.get(attempt.mapping.get("flow", ""), label)
    changes = [(change, words) for change, words in _changes(attempt, column) if words != label]
    if column["part"] == "date" and attempt.proposal["settled"].get("time_column") == column["name"]:
        label, changes = _("Date and time"), [each for each in changes if each[1] != PARTS["time"]]
    return {**column, "letter": xl_col_to_name(place), "label": label, "changes": changes}


def _near_doubts(rows: list[dict[str, Any]], answered: Collection[int]) -> list[dict[str, Any]]:
    """Fewer of the first readings, if they would push a row that is asked about out of sight."""
    near = {row["number"] + step for row in rows if row["part"] == "doubtful" for step in (-2, -1, 1, 2)}
    spare = [row["number"] for row in rows if row["part"] == "reading"][ROWS_ABOVE_A_DOUBT:] if near else []
    return [row for row in rows if row["number"] in {*near, *answered} or row["number"] not in spare]


def _grid(attempt: Attempt) -> dict[str, Any] | None:
    columns, rows = attempt.proposal["columns"], attempt.proposal["rows"]
    if not columns:
        return None
    places = sorted(sorted(range(len(columns)), key=lambda place: not columns[place]["part"])[:MOST_COLUMNS])
    answered = {row: name for name in ROW_ANSWERS for row in row_numbers(attempt.mapping.get(name, ""))}
    listed, previous = [], 0
    for row in _near_doubts(rows, answered):
        number, cells = row["number"], row["cells"] + [""] * len(columns)
        listed.append(
            {
                **row,
                "cells": [(cells[place], columns[place]["part"]) for place in places],
                "text": " ".join(filter(None, row["cells"])),
                "answer": ROW_ANSWERS.get(answered.get(number, "")),
                "is_skipped": answered.get(number) == "skip_row",
                "follows_gap": number > previous + 1,
            }
        )
        previous = number
    return {
        "columns": [_column(attempt, place, columns[place]) for place in places],
        "unlisted": len(columns) - len(places),
        "rows": listed,
        "has_header": any(row["part"] == "header" for row in rows),
    }
