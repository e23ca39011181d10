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
from documents.blank_workbook import blank_workbook
from evidence.models import Evidence
from evidence.scans import Pending, scan
from importers import errors as importer
from monitoring.forms.files import DeliveryMappingForm, TableForm
from monitoring.forms.paperwork import DeliveryForm
from monitoring.fuel import deliveries
from monitoring.fuel.account import delivery_name, described
from monitoring.papers.reading import awaiting_confirmation
from monitoring.records import inventory, typos
from monitoring.views.item_page import ItemPage, explain, fuel_page
from monitoring.views.pages import XLSX
from phrases import _, joined, ngettext

MOST_DELIVERIES = 5_000


def account(item_page: ItemPage) -> dict[str, Any]:
    """What a fuel's page shows above its questions."""
    span, burnt = item_page.answer_set.span, item_page.node.answers.get("quantity")
    inside = (d for d in item_page.answer_set.deliveries.get(item_page.node.id, ()) if d.day >= span.start)
    return {
        "deliveries": [{**described(delivery, item_page.node), "id": delivery.id} for delivery in inside],
        "tables": deliveries.tables(item_page.item, span.start, span.end),
        "unconfirmed": awaiting_confirmation(item_page.answer_set, [item_page.node]),
        "elsewhere": inventory.elsewhere(item_page.item, span),
        "balance": burnt and burnt.working,
        "burnt": item_page.node["quantity"],
        "unit": written(item_page.node["unit"]),
    }


def _like_the_last(item_page: ItemPage) -> dict[str, Any]:
    last = item_page.item.deliveries.order_by("created_at").last()
    usual = ("supplier", "unit", "calorific_unit", "basis", "is_imported")
    return {name: getattr(last, name) for name in usual} if last else {"unit": item_page.node["unit"]}


def _saved(request: HttpRequest, item_page: ItemPage, form: DeliveryForm) -> HttpResponse:
    delivery, span = form.delivery(), item_page.answer_set.span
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
        return redirect(item_page.url("delivery-add", **same))
    return redirect(item_page.home)


@fuel_page
def edit(request: HttpRequest, item_page: ItemPage, delivery_id: UUID | None = None) -> HttpResponse:
    held = find(item_page.item.deliveries.all(), id=delivery_id) if delivery_id else None
    initial, seen = (
        DeliveryForm.showing(held) if held else _like_the_last(item_page),
        deliveries.revision(item_page.item),
    )
    initial |= {name: request.GET[name] for name in ("document", "page") if name in request.GET}
    form = DeliveryForm(
        posted(request),
        request.FILES,
        fuel=item_page.node,
        documents=item_page.answer_set.documents,
        initial={**initial, "seen": seen},
    )
    form.take_upload(lambda files: item_page.keep(files, Evidence.Kind.INVOICE))
    period = item_page.answer_set.period
    if form.is_valid() and form.confirms(typos.in_delivery(period, item_page.item, form.delivery(), held)):
        with form.showing_refusals():
            deliveries.save_delivery(
                *item_page.ids, form.delivery(), seen=form.cleaned_data["seen"], replacing=delivery_id
            )
            return _saved(request, item_page, form)
        form.renew(seen=seen)
    context = item_page.context(
        form=form,
        title=_("Change a delivery") if held else _("Enter a delivery"),
        intro=_("Copy the figures as the invoice gives them. The next page shows each conversion."),
        remove_url=delivery_id and item_page.url("delivery-remove", delivery_id),
    )
    return render(request, "monitoring/paper_form.html", context)


@fuel_page
def remove(request: HttpRequest, item_page: ItemPage, delivery_id: UUID) -> HttpResponse:
    delivery, seen = (
        find(item_page.item.deliveries.all(), id=delivery_id),
        deliveries.revision(item_page.item),
    )
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            deliveries.remove_delivery(*item_page.ids, delivery_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The delivery is removed."))
            return redirect(item_page.home)
        form.renew(seen=seen)
    context = item_page.context(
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
def remove_table(request: HttpRequest, item_page: ItemPage, file_id: UUID) -> HttpResponse:
    rows, seen = deliveries.from_table(item_page.item, file_id), deliveries.revision(item_page.item)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            deliveries.remove_table(*item_page.ids, file_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The deliveries from {file} are removed.").format(file=rows[0].file))
            return redirect(item_page.home)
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
    context = item_page.context(
        form=form,
        title=_("Remove this table's deliveries?"),
        intro=joined(" ", [removes, stays]),
        button=_("Remove the deliveries"),
        is_destructive=True,
    )
    return render(request, "form_page.html", context)


@fuel_page
def upload(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    form = TableForm(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            return redirect(
                item_page.url("delivery-file", *item_page.keep(form.uploads(), Evidence.Kind.INVOICE))
            )
    blanks = [(_("one row a delivery"), item_page.url("delivery-blank"))]
    context = item_page.context(form=form, title=_("Upload a table of deliveries"), blanks=blanks)
    return render(request, "monitoring/upload.html", context)


@fuel_page
def blank(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    unit = written(item_page.node["unit"])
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


def read_table(item_page: ItemPage, document: Evidence, form: DeliveryMappingForm) -> dict[str, Any]:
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
    if faults := deliveries.faults_in(new, item_page.node):
        raise Refused(*faults)
    span, change = (
        item_page.answer_set.span,
        deliveries.change_for(item_page.item, new, are_further=form.are_further),
    )
    if change.has_other_days:
        form.ask_about_dates()
    if change.rest:
        form.ask_about_the_rest((old.file for old in change.rest), change.rest[0].day, change.rest[-1].day)
    if slips := list(typos.in_table(item_page.answer_set.period, item_page.item, new, change)):
        found = {**found, "warnings": [*found["warnings"], *slips]}
    listed = [described(delivery, item_page.node) for delivery in new]
    return {
        "new": new,
        "found": found,
        "deliveries": listed,
        "bought": formats.total([delivery["quantity"] for delivery in listed]),
        "outside": sum(not span.start <= delivery.day <= span.end for delivery in new),
        "change": change,
        "replaced": [[described(delivery, item_page.node) for delivery in pair] for pair in change.replaced],
        "removed": [described(delivery, item_page.node) for delivery in change.removed],
        "rest": [described(delivery, item_page.node) for delivery in change.rest],
        "kept": [described(delivery, item_page.node) for delivery in change.kept],
    }


@fuel_page
def file(request: HttpRequest, item_page: ItemPage, file_id: UUID) -> HttpResponse:
    document = find(item_page.answer_set.project.documents.select_related("blob"), id=file_id)
    form = DeliveryMappingForm((request.POST or request.GET).dict(), fuel=item_page.node)
    context = item_page.context(
        title=document.name,
        form=form,
        unit=written(item_page.node["unit"]),
        seen=deliveries.revision(item_page.item),
        upload_url=item_page.url("delivery-upload"),
    )
    try:
        with form.showing_refusals():
            context |= read_table(item_page, document, form) if form.is_valid() else {}
            if request.method == "POST" and "new" in context:
                seen = request.POST.get("seen", "")
                deliveries.import_deliveries(
                    *item_page.ids,
                    context["new"],
                    seen=seen,
                    are_further=form.are_further,
                    rest=form.fate_of_the_rest,
                )
                messages.success(
                    request, _("The deliveries in {document} are saved.").format(document=document)
                )
                return redirect(item_page.home)
    except Pending as pending:
        context["scan"] = pending.scan
    except importer.FileRefused as refusal:
        explain(form, refusal)
    return render(request, "monitoring/delivery_file.html", context)
