"""A fuel's deliveries: one at a time, or from a table."""

from typing import Any
from uuid import UUID

from rest_framework import serializers

from api.calls import Call, accepted, without
from api.request_serializers import Seen, field_like, optional, request_serializer, seen
from api.resources import finders, tables
from api.resources.bills import CITING
from api.resources.readings import confirmed_field, require_confirmation
from api.response_serializers import ResponseSerializer, decimal, seen_token, text, whole
from api.routing import Routes
from calc.questions.model import Node
from common.errors import Refused, find
from importers import errors as importer
from monitoring import models
from monitoring.forms.files import DeliveryMappingForm
from monitoring.forms.paperwork import DeliveryForm
from monitoring.fuel import deliveries
from monitoring.fuel.account import described
from monitoring.records import typos
from monitoring.views.deliveries import read_table
from monitoring.views.item_page import ItemPage
from snapshots.words import delivery_with_words

routes = Routes("Fuel deliveries", amends=True)


class StatedDelivery(ResponseSerializer):
    """In its invoice's own figures."""

    day = serializers.DateField()
    number = text()
    supplier = text()
    quantity = decimal()
    unit = serializers.CharField()
    density = decimal("In kg/m³.", allow_null=True)
    calorific_value = decimal(allow_null=True)
    calorific_unit = text()
    basis = text()
    is_imported = serializers.BooleanField()
    ef = decimal("In tCO₂/GJ.", allow_null=True)
    document = serializers.UUIDField(source="document_id", allow_null=True)
    page = serializers.IntegerField(allow_null=True)
    file = serializers.UUIDField(source="file_id", allow_null=True, help_text="The table that it came from.")
    row = serializers.IntegerField(allow_null=True, help_text="Of the table that it came from.")
    converted = serializers.DictField(help_text="To the fuel's own unit, with each step.")


class Delivery(StatedDelivery):
    id = serializers.UUIDField(help_text="It changes when the delivery does.")


class Deliveries(whole(Delivery)):  # type: ignore[misc]
    seen = seen_token()


def _presented(found: list[models.Delivery], fuel: Node) -> list[dict[str, Any]]:
    return [
        vars(one)
        | {name: getattr(one, name) or None for name in deliveries.FIGURES}
        | {"converted": delivery_with_words(described(one, fuel))}
        for one in found
    ]


listing = routes.at(f"{finders.ITEM_ROUTE}deliveries/", "deliveries-list", finders.fuel)
one = routes.at(f"{finders.ITEM_ROUTE}deliveries/<uuid:delivery>/", "deliveries-detail", finders.fuel)
NewDelivery = request_serializer("NewDelivery", DeliveryForm, **CITING, confirmed=confirmed_field())


@listing.get(Deliveries)
def listed(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """List a fuel's deliveries in the vintage."""
    token, span = deliveries.revision(item_page.item), item_page.answer_set.span
    inside = item_page.item.deliveries.filter(day__range=(span.start, span.end))
    return {"results": _presented(list(inside), item_page.node), "seen": token}


def _save(call: Call, item_page: ItemPage, replacing: UUID | None = None) -> dict[str, Any]:
    form = call.form(DeliveryForm, fuel=item_page.node, documents=item_page.answer_set.documents)
    before = find(item_page.item.deliveries.all(), id=replacing) if replacing else None
    call.has_seen(deliveries.revision(item_page.item), "This fuel's deliveries")
    require_confirmation(
        call, typos.in_delivery(item_page.answer_set.period, item_page.item, form.delivery(), before)
    )
    deliveries.save_delivery(*item_page.ids, form.delivery(), seen=call.given["seen"], replacing=replacing)
    return listed(call, item_page)


@listing.post(NewDelivery, Deliveries, status=201)
def add(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Enter a delivery.

    The reply is the list, with the `seen` for the next one.
    """
    return _save(call, item_page)


@one.put(NewDelivery, Deliveries)
def change(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Replace a delivery."""
    return _save(call, item_page, call.route["delivery"])


@one.delete(Seen)
def remove(call: Call, item_page: ItemPage) -> None:
    """Remove a delivery."""
    deliveries.remove_delivery(*item_page.ids, call.route["delivery"], seen=call.given["seen"])


class DeliveriesChange(ResponseSerializer):
    added = StatedDelivery(many=True)
    removed = StatedDelivery(many=True, help_text="With those that a row of the file corrects.")
    unchanged = serializers.IntegerField()
    rest = StatedDelivery(many=True, help_text="What is left of an earlier table that this one corrects.")
    has_other_days = serializers.BooleanField(
        help_text="An invoice is saved under another date. See `further`."
    )


class DeliveryFilePreview(tables.Preview):
    columns = serializers.DictField(child=text(), default=dict, help_text="What each heading was read as.")
    change = DeliveriesChange(default=None, allow_null=True)


ASKED = DeliveryMappingForm({}, fuel=Node("", "fuel", "")).fields
OPTIONS = {
    **{name: field_like(field) for name, field in ASKED.items()},
    "is_imported": optional(serializers.BooleanField, help_text="Of coal."),
    "rest": tables.rest_field(),
    "further": optional(
        serializers.BooleanField, help_text="The rows are further loads, and correct no saved one's date."
    ),
}
table = routes.at(f"{finders.ITEM_ROUTE}delivery-files/<uuid:file>/", "delivery-file", finders.fuel)


def _read(call: Call, item_page: ItemPage) -> dict[str, Any]:
    document, form = tables.file_of(call, item_page), DeliveryMappingForm(call.given, fuel=item_page.node)
    accepted(form, without(call.given, "seen", "further", "rest"))
    try:
        read = read_table(item_page, document, form)
        is_open = read["change"].rest and not form.fate_of_the_rest
        return {
            **read,
            "questions": [tables.question(form, "rest", str(form["rest"].label))] if is_open else [],
        }
    except importer.FileRefused as refusal:
        return {"questions": tables.questions_in(form, refusal.problems)}
    except Refused as refusal:
        return {"questions": [tables.question(form, "", reason) for reason in refusal.reasons]}


@table.get(DeliveryFilePreview, request_serializer("DeliveryFileOptions", **OPTIONS), reads_file=True)
def preview(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """See how an uploaded table of deliveries reads, and what saving it would change."""
    token, read = deliveries.revision(item_page.item), _read(call, item_page)
    if "change" not in read:
        return {**read, "seen": token}
    change = read["change"]
    added = _presented(change.added + [new for _, new in change.replaced], item_page.node)
    removed = _presented(change.removed + [old for old, _ in change.replaced], item_page.node)
    changed = {**vars(change), "added": added, "removed": removed, "unchanged": change.unchanged}
    changed["rest"] = _presented(change.rest, item_page.node)
    return {**read["found"], "questions": read["questions"], "change": changed, "seen": token}


@table.post(
    request_serializer("DeliveryFile", seen=seen("the preview"), **OPTIONS), Deliveries, reads_file=True
)
def save(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Save a table's deliveries: all of them, or none."""
    tables.file_of(call, item_page)
    call.has_seen(deliveries.revision(item_page.item), "This fuel's deliveries")
    read = _read(call, item_page)
    tables.refuse_if_asked(read["questions"])
    how = {"are_further": call.given.get("further", False), "rest": call.given.get("rest", "")}
    deliveries.import_deliveries(*item_page.ids, read["new"], seen=call.given["seen"], **how)
    return listed(call, item_page)


@table.delete(Seen)
def undo(call: Call, item_page: ItemPage) -> None:
    """Remove every delivery that a table gave.

    A typed delivery that it replaced comes back.
    """
    tables.file_of(call, item_page)
    deliveries.remove_table(*item_page.ids, call.route["file"], seen=call.given["seen"])
