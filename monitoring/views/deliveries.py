"""Pages for a fuel's deliveries: from invoices one at a time, or from a table."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calc.deliveries import written
from common import formats
from common.errors import Refused, find
from common.forms import SeenForm, posted
from common.spreadsheets import attachment
from documents.blanks import blank_workbook
from evidence.models import Evidence
from evidence.scans import Pending, scan
from importers import errors as importer
from monitoring import deliveries, likely_slips, records
from monitoring.forms.files import DeliveryMappingForm, TableForm
from monitoring.forms.paperwork import DeliveryForm, DropForm
from monitoring.fuel import delivery_name, described
from monitoring.views.pages import XLSX
from monitoring.views.spots import Spot, explain, fuel_page, waiting
from phrases import _, joined, ngettext

MOST_DELIVERIES = 5_000


def account(spot: Spot) -> dict[str, Any]:
    """What a fuel's page shows above its questions."""
    span, burnt = spot.sheet.span, spot.node.answers.get("quantity")
    inside = (d for d in spot.sheet.deliveries.get(spot.node.id, ()) if d.day >= span.start)
    return {
        "deliveries": [{**described(delivery, spot.node), "id": delivery.id} for delivery in inside],
        "tables": deliveries.tables(spot.item, span.start, span.end),
        "elsewhere": records.elsewhere(spot.item, span),
        "balance": burnt and burnt.working,
        "burnt": spot.node["quantity"],
        "unit": written(spot.node["unit"]),
    }


def _form_url(spot: Spot, documents: list[str]) -> str:
    return spot.url("delivery-add", document=documents[0], queue=",".join(documents[1:]))


@fuel_page
def drop(request: HttpRequest, spot: Spot) -> HttpResponse:
    form = DropForm(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            return redirect(_form_url(spot, spot.keep(form.cleaned_data["documents"], Evidence.Kind.INVOICE)))
    intro = _("Each then opens beside a form for its figures.")
    context = spot.context(
        form=form, title=_("Upload fuel invoices"), intro=intro, button=_("Upload and go on")
    )
    return render(request, "form_page.html", context)


def _like_the_last(spot: Spot) -> dict[str, Any]:
    last = spot.item.deliveries.order_by("created_at").last()
    usual = ("supplier", "unit", "calorific_unit", "basis", "is_imported")
    return {name: getattr(last, name) for name in usual} if last else {"unit": spot.node["unit"]}


def _saved(request: HttpRequest, spot: Spot, form: DeliveryForm) -> HttpResponse:
    delivery, span, queue = form.delivery(), spot.sheet.span, waiting(request, spot.sheet.documents)
    elsewhere = (
        ""
        if span.start <= delivery.day <= span.end
        else " " + _("It falls outside these days, and is listed with the project's records.")
    )
    messages.success(
        request,
        _("{delivery_name} of {day} is saved.{elsewhere}").format(
            delivery_name=delivery_name(delivery), day=formats.day(delivery.day), elsewhere=elsewhere
        ),
    )
    if "another" in request.POST:
        same = {"document": delivery.document_id, "page": delivery.page and delivery.page + 1}
        return redirect(spot.url("delivery-add", **same, queue=",".join(queue)))
    return redirect(_form_url(spot, queue) if queue else spot.home)


@fuel_page
def edit(request: HttpRequest, spot: Spot, delivery_id: UUID | None = None) -> HttpResponse:
    held = find(spot.item.deliveries.all(), id=delivery_id) if delivery_id else None
    initial, seen = (
        DeliveryForm.showing(held) if held else _like_the_last(spot),
        deliveries.revision(spot.item),
    )
    initial |= {name: request.GET[name] for name in ("document", "page") if name in request.GET}
    form = DeliveryForm(
        posted(request),
        request.FILES,
        fuel=spot.node,
        documents=spot.sheet.documents,
        initial={**initial, "seen": seen},
    )
    form.take_upload(lambda files: spot.keep(files, Evidence.Kind.INVOICE))
    period = spot.sheet.period
    if form.is_valid() and form.confirms(likely_slips.in_delivery(period, spot.item, form.delivery(), held)):
        with form.showing_refusals():
            deliveries.save_delivery(
                *spot.ids, form.delivery(), seen=form.cleaned_data["seen"], replacing=delivery_id
            )
            return _saved(request, spot, form)
        form.renew(seen=seen)
    queue = waiting(request, spot.sheet.documents)
    context = spot.context(
        form=form,
        title=_("Change a delivery") if held else _("Enter a delivery"),
        intro=_("Copy the figures as the invoice gives them. The next page shows each conversion."),
        queue=queue,
        skip_url=queue and _form_url(spot, queue),
        remove_url=delivery_id and spot.url("delivery-remove", delivery_id),
    )
    return render(request, "monitoring/paper_form.html", context)


@fuel_page
def remove(request: HttpRequest, spot: Spot, delivery_id: UUID) -> HttpResponse:
    delivery, seen = find(spot.item.deliveries.all(), id=delivery_id), deliveries.revision(spot.item)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            deliveries.remove_delivery(*spot.ids, delivery_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The delivery is removed."))
            return redirect(spot.home)
        form.renew(seen=seen)
    context = spot.context(
        form=form,
        title=_("Remove this delivery?"),
        intro=_("{delivery_name} of {day}. Its document is kept.").format(
            delivery_name=delivery_name(delivery), day=formats.day(delivery.day)
        ),
        button=_("Remove the delivery"),
        is_destructive=True,
    )
    return render(request, "form_page.html", context)


@fuel_page
def remove_table(request: HttpRequest, spot: Spot, file_id: UUID) -> HttpResponse:
    rows, seen = deliveries.from_table(spot.item, file_id), deliveries.revision(spot.item)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            deliveries.remove_table(*spot.ids, file_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The deliveries from {file} are removed.").format(file=rows[0].file))
            return redirect(spot.home)
        form.renew(seen=seen)
    removes = ngettext(
        "This removes {number} delivery from {file}, of {days}.",
        "This removes {number} deliveries from {file}, of {days}.",
        len(rows),
    ).format(
        number=formats.number(len(rows)), file=rows[0].file, days=formats.days(rows[0].day, rows[-1].day)
    )
    stays = _(
        "What you typed yourself stays, and comes back if the table replaced it. The file stays with the "
        "project."
    )
    context = spot.context(
        form=form,
        title=_("Remove this table's deliveries?"),
        intro=joined(" ", [removes, stays]),
        button=_("Remove the deliveries"),
        is_destructive=True,
    )
    return render(request, "form_page.html", context)


@fuel_page
def upload(request: HttpRequest, spot: Spot) -> HttpResponse:
    form = TableForm(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            return redirect(spot.url("delivery-file", *spot.keep(form.uploads(), Evidence.Kind.INVOICE)))
    blanks = [(_("one row a delivery"), spot.url("delivery-blank"))]
    context = spot.context(form=form, title=_("Upload a table of deliveries"), blanks=blanks)
    return render(request, "monitoring/upload.html", context)


@fuel_page
def blank(request: HttpRequest, spot: Spot) -> HttpResponse:
    unit = written(spot.node["unit"])
    per = ("m³", "m³") if unit == "m³" else ("kg", "t")
    headings = [
        _("Date"),
        _("Invoice number"),
        _("Supplier"),
        _("Quantity ({unit})").format(unit=unit),
        _("Density (kg/m³)"),
    ]
    headings += [f"GCV (kcal/{per[0]})", f"NCV (GJ/{per[1]})", _("CO₂ factor (tCO₂/GJ)")]
    return attachment(blank_workbook(headings, [], 1), "fuel-deliveries.xlsx", XLSX)


def read_table(spot: Spot, document: Evidence, form: DeliveryMappingForm) -> dict[str, Any]:
    options = form.options()
    found = scan(document, "deliveries", **options)
    if len(found["deliveries"]) > MOST_DELIVERIES:
        raise Refused(
            _("The file has over {most} deliveries. Add them up by day, or split the file.").format(
                most=f"{MOST_DELIVERIES:,}"
            )
        )
    is_imported = bool(form.cleaned_data.get("is_imported"))
    new = deliveries.from_file(document, found, sheet=options.get("sheet", ""), is_imported=is_imported)
    if faults := deliveries.faults_in(new, spot.node):
        raise Refused(*faults)
    span, change = spot.sheet.span, deliveries.change_for(spot.item, new, are_further=form.are_further)
    if change.has_other_days:
        form.ask_about_dates()
    if change.rest:
        form.ask_about_the_rest((old.file for old in change.rest), change.rest[0].day, change.rest[-1].day)
    if slips := list(likely_slips.in_table(spot.sheet.period, spot.item, new, change)):
        found = {**found, "warnings": [*found["warnings"], *slips]}
    listed = [described(delivery, spot.node) for delivery in new]
    return {
        "new": new,
        "found": found,
        "deliveries": listed,
        "bought": formats.total([delivery["quantity"] for delivery in listed]),
        "outside": sum(not span.start <= delivery.day <= span.end for delivery in new),
        "change": change,
        "replaced": [[described(delivery, spot.node) for delivery in pair] for pair in change.replaced],
        "removed": [described(delivery, spot.node) for delivery in change.removed],
        "rest": [described(delivery, spot.node) for delivery in change.rest],
        "kept": [described(delivery, spot.node) for delivery in change.kept],
    }


@fuel_page
def file(request: HttpRequest, spot: Spot, file_id: UUID) -> HttpResponse:
    document = find(spot.sheet.project.documents.select_related("blob"), id=file_id)
    form = DeliveryMappingForm((request.POST or request.GET).dict(), fuel=spot.node)
    context = spot.context(
        title=document.name,
        form=form,
        unit=written(spot.node["unit"]),
        seen=deliveries.revision(spot.item),
        upload_url=spot.url("delivery-upload"),
    )
    try:
        with form.showing_refusals():
            context |= read_table(spot, document, form) if form.is_valid() else {}
            if request.method == "POST" and "new" in context:
                seen = request.POST.get("seen", "")
                deliveries.import_deliveries(
                    *spot.ids,
                    context["new"],
                    seen=seen,
                    are_further=form.are_further,
                    rest=form.fate_of_the_rest,
                )
                messages.success(
                    request, _("The deliveries in {document} are saved.").format(document=document)
                )
                return redirect(spot.home)
    except Pending as pending:
        context["scan"] = pending.scan
    except importer.Refused as refusal:
        explain(form, refusal)
    return render(request, "monitoring/delivery_file.html", context)
