"""Reading a meter file, or proposing how to."""

from dataclasses import replace
from typing import BinaryIO

from importers.errors import FileRefused, Problem
from importers.meters import preview, wording
from importers.meters.notes import choices
from importers.meters.options import Options
from importers.meters.progress import Report, in_hundredths, part
from importers.meters.proposer import Proposer
from importers.meters.reading.pairing import paired
from importers.meters.results import MeterReadings, Proposal
from importers.meters.sheet import Sheet, open_sheet, sheets_of
from phrases import _

_OPENING = 0.6  # of the work


def read(file: BinaryIO, options: Options, progress: Report | None = None) -> MeterReadings:
    """The whole file as days or bills, or `FileRefused` with what is wrong or must be asked."""
    if faults := list(options.faults()):
        raise FileRefused(*faults)
    report = in_hundredths(progress)
    readings = _read(_proposers(open_sheet(file, options, part(report, 0, _OPENING)), options), report)
    report(1)
    return readings


def propose(file: BinaryIO, options: Options, progress: Report | None = None) -> Proposal:
    """With any questions in place of the readings. Only a file that is no table is refused."""
    report, questions, readings = in_hundredths(progress), list(options.faults()), None
    sheets, settled = sheets_of(file, options.sought), wording.given(options)
    try:
        sheet = open_sheet(file, options, part(report, 0, _OPENING))
    except FileRefused as refusal:
        if refusal.problems[0].option != "sheet":
            raise
        asked = replace(refusal.problems[0], answers=choices("sheet", sheets))
        return Proposal(sheets, None, [], [], settled, [asked], None)
    if not sheet.grid.height:
        raise FileRefused(Problem(_("The file is empty.")))
    # The grid is still shown beside an option that is at fault.
    usable = Options(quantity=options.quantity, intensive=options.intensive) if questions else options
    proposers = _proposers(sheet, usable)
    try:
        readings = _read(proposers, report)
    except FileRefused as refusal:
        questions = questions or refusal.problems
    asked_for = {each.option for each in questions}
    settled = {option: value for option, value in _settled(proposers).items() if option not in asked_for} | {
        option: value for option, value in settled.items() if option in asked_for or usable is not options
    }
    report(1)
    columns, rows = preview.grid_columns(proposers), preview.grid_rows(proposers[0], questions)
    return Proposal(sheets, sheet.name, columns, rows, settled, questions, None if questions else readings)


def _proposers(sheet: Sheet, options: Options) -> list[Proposer]:
    """One for the column, and one for any column of import."""
    imports = replace(options, column=options.import_column, import_column=None)
    return [Proposer(sheet, each) for each in ([options, imports] if options.import_column else [options])]


def _settled(proposers: list[Proposer]) -> dict[str, str]:
    first, last = wording.proposed(proposers[0]), wording.proposed(proposers[-1])
    names = {"column": proposers[0].name, "import_column": proposers[1].name if len(proposers) > 1 else None}
    # An option holds for both columns, so what differs between them is left to the file.
    shared = {option: value for option, value in first.items() if last.get(option, value) == value}
    shared = {option: value for option, value in shared.items() if option != "kind" or "kind" in last}
    return (
        wording.given(proposers[0].options)
        | shared
        | {option: name for option, name in names.items() if name}
    )


def _read(proposers: list[Proposer], report: Report) -> MeterReadings:
    found: list[MeterReadings] = []
    for proposer in proposers:
        try:
            proposer.run()
        except FileRefused as refusal:
            raise (FileRefused(*map(_of_import, refusal.problems)) if found else refusal) from None
        assert proposer.mapping and proposer.name
        notes = proposer.notes
        found.append(
            MeterReadings(
                proposer.name,
                proposer.mapping.measure.unit.name,
                proposer.spans,
                notes.sentences(),
                proposer.sheet.name,
                proposer.row_count,
                notes.sentences(of_register=True),
                wording.how_read(proposer.mapping),
                answers=wording.answers(proposer),
            )
        )
        report(_OPENING + (1 - _OPENING) * len(found) / (len(proposers) + 1))
    return replace(paired(*found) if len(found) > 1 else found[0], mapping=_settled(proposers))


def _of_import(problem: Problem) -> Problem:
    if problem.option != "column":
        return problem
    answers = [each | {"option": "import_column"} for each in problem.answers]
    return replace(problem, option="import_column", answers=answers)
