"""Pages for a meter file: upload it, say how it is read, see what would change, and save it."""

from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calc.metered_units import typed
from calc.questions.model import AMOUNT, Question
from common import formats
from common.errors import NotFound, find
from common.forms import posted
from common.spreadsheets import attachment
from documents.blank_workbook import blank_workbook
from evidence.models import Evidence
from evidence.scans import Pending
from importers import errors as importer
from importers import meters
from monitoring.forms import mapping_changes
from monitoring.forms.files import MeterFileForm
from monitoring.metering import meter_files, previous_mapping, readings
from monitoring.metering.charts import Axis, days_chart
from monitoring.metering.meter_files import ReadFile
from monitoring.models import BILLS, Series
from monitoring.periods.paired_series import other_dates
from monitoring.records import typos
from monitoring.views.item_page import ItemPage, metered_page, waiting
from monitoring.views.meter_attempt import Attempt, survey_of
from monitoring.views.meter_grid import mapping_context
from monitoring.views.pages import XLSX
from monitoring.views.readings import after_saving
from phrases import _, ngettext
from reference.vintages import DAY, length, months

MOST_ROWS_LISTED = 800
TITLES = {
    Series.MAIN: _("Upload a meter file"),
    Series.CHECK: _("Upload the check meter's file"),
    Series.INVOICE: _("Upload a table of invoices"),
    Series.JOINT: _("Upload a table of joint meter readings"),
}


def _blank_heading(question: Question) -> str:
    """A methodology's own label could hold a word that the reader takes for a date or a register."""
    if not question.is_amount:
        return f"{question.direction.capitalize()} (kWh)"
    unit = meters.quantity_in(typed(question.unit), question.is_intensive).unit_names[0]
    return f"{'Mean' if question.is_intensive else 'Quantity'} ({unit})"


def _file_url(item_page: ItemPage, series: str, files: list[str]) -> str:
    return item_page.url(
        "meter-file", files[0], series=series != Series.MAIN and series, queue=",".join(files[1:])
    )


@metered_page
def upload(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    series, form = item_page.series_in(request), MeterFileForm(posted(request), request.FILES)
    if form.is_valid():
        kind = Evidence.Kind.INVOICE if series == Series.INVOICE else Evidence.Kind.METER_FILE
        with form.showing_refusals():
            return redirect(_file_url(item_page, series, item_page.keep(form.uploads(), kind)))
    blanks = [(_("one row a month"), item_page.url("meter-blank", "monthly"))]
    blanks += [] if series in BILLS else [(_("one row a day"), item_page.url("meter-blank", "daily"))]
    context = item_page.context(
        form=form, title=TITLES[series], blanks=blanks, back=after_saving(item_page, series)
    )
    return render(request, "monitoring/upload.html", context)


@metered_page
def blank(request: HttpRequest, item_page: ItemPage, shape: str) -> HttpResponse:
    period = item_page.answer_set.period
    days = [(period.start + DAY * number,) for number in range(length(period.start, period.end))]
    shapes: dict[str, Any] = {
        "monthly": ([_("From"), _("To")], months(period.start, period.end)),
        "daily": ([_("Date")], days),
    }
    if shape not in shapes:
        raise NotFound
    dates, rows = shapes[shape]
    energies = list(map(_blank_heading, item_page.questions))
    return attachment(blank_workbook([*dates, *energies], rows, len(dates)), f"readings-{shape}.xlsx", XLSX)


def _only_in_file(change: readings.ReadingsDiff) -> list[readings.NewReading]:
    saved = set(map(readings.days_of, change.removed))
    return [new for new in change.added if readings.days_of(new) not in saved]


def warnings_about(read: ReadFile, change: readings.ReadingsDiff, item_page: ItemPage) -> list[str]:
    """The reader's, and those that last only until something else is put right."""
    answer_set = item_page.answer_set
    found = [*read.warnings, *typos.in_bills_table(answer_set.period, read)]
    if read.series != Series.MAIN:
        return found
    staying = set(answer_set.readings(item_page.node.id, AMOUNT)) - set(change.removed)
    days = [(old.first_day, old.last_day) for old in staying] + [
        (new.first_day, new.last_day) for new in change.added
    ]
    return found + other_dates(answer_set, item_page.questions[0], sorted(days))


def _preview(item_page: ItemPage, read: ReadFile) -> dict[str, Any]:
    questions = [q for q in item_page.questions if any(r.direction == q.direction for r in read.readings)]
    by_days: dict[tuple[date, date], dict[str, readings.NewReading]] = {}
    for reading in read.readings:
        by_days.setdefault((reading.first_day, reading.last_day), {})[reading.direction] = reading
    period, change = item_page.answer_set.period, meter_files.change_from(item_page.item, read)
    found = {q: [row[q.direction] for row in by_days.values() if q.direction in row] for q in questions}
    charts, rest, unit = [], set(read.rest), item_page.unit
    unasked = [old for old in read.retained if old not in rest]
    for question, listed in found.items() if 2 < len(by_days) <= MOST_ROWS_LISTED else ():
        bars = [{**meter_files.as_stated(reading), **reading.particulars} for reading in listed]
        charts.append((question.label, days_chart(bars, Axis(min(by_days)[0], max(by_days)[1]), unit)))
    return {
        "read": read,
        "unit": unit,
        "warnings": [w for w in warnings_about(read, change, item_page) if w not in read.doubts_settled],
        "questions": questions,
        "rows": [
            {"from": first, "to": last, "readings": [row.get(q.direction) for q in questions]}
            for (first, last), row in list(by_days.items())[:MOST_ROWS_LISTED]
        ],
        "unlisted": max(len(by_days) - MOST_ROWS_LISTED, 0),
        "charts": charts,
        "totals": [(q, meter_files.overall(listed, unit)) for q, listed in found.items()],
        "days": by_days and (min(by_days)[0], max(last for __, last in by_days)),
        "outside": sum(last < period.start or first > period.end for first, last in by_days),
        "change": change,
        "differences": meter_files.differences(change)[:MOST_ROWS_LISTED],
        "places": meter_files.places_to_tell(change, read.submitted, unit=unit),
        "retained": [] if "clear" in read.mapping else unasked[:MOST_ROWS_LISTED],
        "retained_count": len(unasked),
        "rest": meter_files.rest_by_file(read, unit),
        "submitted": meter_files.differences(read.submitted)[:MOST_ROWS_LISTED],
        "unsubmitted": _only_in_file(read.submitted)[:MOST_ROWS_LISTED],
        "moved": [
            (q, *meter_files.totals_moved(change, q.direction))
            for q in item_page.questions
            if not q.is_intensive
        ],
    }


def _given(request: HttpRequest, item_page: ItemPage, document: Evidence) -> tuple[dict[str, str], set[str]]:
    """The answers so far, and the options for which last time's answer has been turned down."""
    sent = request.POST or request.GET
    if "again" in sent:
        batches = item_page.item.batches.filter(file__blob=document.blob_id)
        answers = [meter_files.answers_in(batch) for batch in batches if str(batch.id) == sent["again"]]
        return (answers[0], set(previous_mapping.ANSWERS)) if answers else ({}, set())
    return mapping_changes.answers_sent(sent, meter_files.flows_for(item_page.questions))


def _other_sheets(item_page: ItemPage, document: Evidence, saved: str) -> list[str]:
    batches = item_page.item.batches.filter(file__blob=document.blob_id)
    done = {saved, *(batch.mapping.get("sheet") for batch in batches)}
    return [name for name in survey_of(item_page, document).get("sheets", ()) if name not in done]


def _saved(request: HttpRequest, item_page: ItemPage, read: ReadFile) -> HttpResponse:
    sheet, seen = read.mapping.get("sheet"), request.POST.get("seen", "")
    has_more = sheet and _other_sheets(item_page, read.file, sheet)
    change = meter_files.save_file(
        item_page.actor, item_page.item, read, seen=seen, in_part="in_part" in request.POST
    )
    saved = len(change.added) + change.unchanged
    messages.success(
        request,
        ngettext("{number} reading saved from {file}.", "{number} readings saved from {file}.", saved).format(
            number=formats.number(saved), file=read.file
        ),
    )
    queue = waiting(request, item_page.answer_set.documents)
    if has_more:
        return redirect(
            item_page.url("meter-file", read.file.id, series=read.series, queue=",".join(queue), saved=sheet)
        )
    return redirect(
        _file_url(item_page, read.series, queue) if queue else after_saving(item_page, read.series)
    )


@metered_page
def file(request: HttpRequest, item_page: ItemPage, file_id: UUID) -> HttpResponse:
    document = find(item_page.answer_set.project.documents.select_related("blob"), id=file_id)
    series, queue = item_page.series_in(request), waiting(request, item_page.answer_set.documents)
    context = item_page.context(
        title=document.name,
        caption=f"{item_page.item.name}: {series.label.lower()}",
        upload_url=item_page.url("meter-upload", series=series != Series.MAIN and series),
        seen=readings.revision(item_page.item),
        carried={"series": series.value, "queue": ",".join(queue)},
        skip_url=queue and _file_url(item_page, series, queue),
        queue=queue,
        back=after_saving(item_page, series),
    )
    try:
        if saved := request.GET.get("saved"):
            context["sheets"] = [
                (name, item_page.url("meter-file", document.id, **context["carried"], sheet=name))
                for name in _other_sheets(item_page, document, saved)
            ]
            return render(request, "monitoring/other_sheets.html", context)
        given, afresh = _given(request, item_page, document)
        attempt = Attempt(item_page, document, series, given, afresh)
        attempt.choose_sheet_as_last_time()
        attempt.run()
        context |= mapping_context(attempt)
        if read := attempt.read:
            with attempt.form.showing_refusals():
                context |= _preview(item_page, read)
                if request.method == "POST":
                    return _saved(request, item_page, read)
    except Pending as pending:
        context["scan"] = pending.scan
    except importer.FileRefused as refusal:
        context["unreadable"] = refusal.problems
    return render(request, "monitoring/meter_file.html", context)
