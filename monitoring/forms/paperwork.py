"""Forms for what documents say: a bill's figures, a delivery's, and what a document supports."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django import forms

from calc.deliveries import CALORIFIC_UNITS, COALS, written
from calc.questions.fuels import UNITS, is_liquid
from calc.questions.model import Node, Question
from common.errors import Refused
from common.forms import DayField, FilesField, Form, NumberField, PageField, SeenForm
from evidence.models import Evidence
from monitoring.forms.confirming import ConfirmingForm
from monitoring.forms.readings import offer_units, sole_unit
from monitoring.fuel import deliveries
from monitoring.metering.bills import Bill
from monitoring.metering.typed_units import billed_unit, typed_units, unit_of_bills
from monitoring.models import BILLS, Delivery, Series
from monitoring.records.citations import CitableParameter
from phrases import _

PAPERS = _("Choose them, or drop them on the box: PDFs, photos or sheets, up to 256 MB each.")
BILL_KINDS = [(series.value, series.label) for series in BILLS]


class DropForm(Form):
    documents = FilesField(label=_("Documents"), help_text=PAPERS)


class DropBillsForm(DropForm):
    series = forms.ChoiceField(
        label=_("What are they?"), choices=BILL_KINDS, widget=forms.RadioSelect, initial=Series.INVOICE
    )


class DocumentsForm(DropForm):
    kind = forms.ChoiceField(
        label=_("What are they?"), choices=Evidence.Kind.choices, initial=Evidence.Kind.OTHER
    )


class PaperForm(ConfirmingForm, SeenForm):
    """The figures of a document, which is shown beside them."""

    def ask_for_document(self, documents: Mapping[str, Evidence]) -> None:
        self.documents = dict(documents)
        choices = [("", _("None")), *((key, document.name) for key, document in documents.items())]
        self.fields["document"] = forms.ChoiceField(label=_("Document"), choices=choices, required=False)
        self.fields["upload"] = FilesField(label=_("Or upload it"), required=False, several=False)
        self.fields["page"] = PageField(label=_("Page"))

    def take_upload(self, keep: Callable[[list[Any]], list[str]]) -> None:
        """Keep the file at once, so that a fault elsewhere in the form does not lose it."""
        if not (upload := self.files.get("upload")):
            return
        try:
            key = keep([upload])[0]
        except Refused as refusal:
            self.add_error(None, refusal.message)
        else:
            self.ask_for_document({**self.documents, key: Evidence.objects.get(id=key)})
            self.renew(document=key)

    @property
    def viewed(self) -> dict[str, Any] | None:
        key, page = self["document"].value(), str(self["page"].value() or "")
        return {"id": key, "page": page} if key in self.documents else None


class BillForm(PaperForm):
    series = forms.ChoiceField(label=_("What is it?"), choices=BILL_KINDS, widget=forms.RadioSelect)
    number = forms.CharField(label=_("Its number"), max_length=100, required=False)
    first_day = DayField(label=_("First day billed"))
    last_day = DayField(
        label=_("Last day billed"),
        help_text=_("Both days count. If the next bill starts on this one's end date, enter the day before."),
    )
    unit = forms.ChoiceField(label=_("Unit"), widget=forms.RadioSelect)

    def __init__(
        self, *args: Any, questions: Sequence[Question], documents: Mapping[str, Evidence], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.directions = [question.direction for question in questions]
        self.units = typed_units(questions[0])
        offer_units(self, self.units, billed_unit(questions[0]))
        for question in questions:
            alone = _("The quantity billed, not its price.") if question.is_amount else _("Not kVAh.")
            about = _("Leave it blank if the bill does not state it.") if questions[1:] else alone
            self.fields[question.direction] = NumberField(
                label=question.label, unit=sole_unit(question), help_text=about, required=False
            )
        self.ask_for_document(documents)

    @staticmethod
    def showing(bill: Bill, question: Question) -> dict[str, Any]:
        unit = unit_of_bills(question)
        return {**vars(bill), **{way: unit.shown(figure) for way, figure in bill.mwh.items()}}

    def bill(self) -> Bill:
        given = self.cleaned_data
        stated = (way for way in self.directions if given[way] is not None)
        mwh = {way: self.units[given["unit"]].stored(given[way]) for way in stated}
        cited = (given["document"], given["page"]) if given["document"] else ()
        return Bill(given["series"], given["first_day"], given["last_day"], mwh, given["number"], *cited)


class DeliveryForm(PaperForm):
    day = DayField(label=_("Date of delivery"))
    number = forms.CharField(label=_("Invoice number"), max_length=100, required=False)
    supplier = forms.CharField(label=_("Supplier"), max_length=200, required=False)
    quantity = NumberField(label=_("Quantity"))
    unit = forms.ChoiceField(
        label=_("Its unit"), choices=[(unit, name.capitalize()) for unit, name in UNITS.items()]
    )
    density = NumberField(label=_("Density"), unit="kg/m³", required=False)
    calorific_value = NumberField(
        label=_("Calorific value"), help_text=_("If the invoice states one."), required=False
    )
    calorific_unit = forms.ChoiceField(
        label=_("The calorific value's unit"),
        choices=[("", _("Choose one")), *((unit, written(unit)) for unit in CALORIFIC_UNITS)],
        required=False,
    )
    basis = forms.ChoiceField(
        label=_("Is it gross or net?"),
        help_text=_(
            "Most Indian invoices state the gross calorific value (GCV). The net value (NCV) leaves out the "
            "heat lost with the water vapour, and is worked out for you."
        ),
        choices=[("gcv", _("Gross (GCV)")), ("ncv", _("Net (NCV)"))],
        widget=forms.RadioSelect,
        required=False,
    )
    is_imported = forms.BooleanField(label=_("This coal is imported"), required=False)
    ef = NumberField(
        label=_("CO₂ emission factor"),
        unit="tCO₂/GJ",
        help_text=_("If the invoice states one."),
        required=False,
    )

    def __init__(self, *args: Any, fuel: Node, documents: Mapping[str, Evidence], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if fuel["fuel"] in COALS:
            del self.fields["density"]
        else:
            del self.fields["is_imported"]
            litres = " " + _("For 0.83 kg a litre, enter 830.") if is_liquid(fuel) else ""
            self.fields["density"].help_text = _("It turns volume into mass.{litres}").format(litres=litres)
        self.ask_for_document(documents)

    @staticmethod
    def showing(delivery: Delivery) -> dict[str, Any]:
        return {
            **deliveries.stated(delivery),
            "document": str(delivery.document_id or ""),
            "page": delivery.page,
        }

    def delivery(self) -> Delivery:
        given = self.cleaned_data
        cited = {"document_id": given["document"], "page": given["page"]} if given["document"] else {}
        return deliveries.new_delivery(
            **{name: given[name] for name in deliveries.STATED if name in given}, **cited
        )


class CitationsForm(SeenForm):
    template_name = "monitoring/citations_form.html"

    def __init__(
        self, *args: Any, citables: Sequence[CitableParameter], document_id: str, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.citables, self.document_id = citables, document_id
        for citable in citables:
            name = f"{citable.heading}: {citable.question.label}"
            tick = forms.BooleanField(label=name, required=False, initial=document_id in citable.pages)
            page = PageField(
                label=_("Page for {name}").format(name=name), initial=citable.pages.get(document_id)
            )
            tick.widget.attrs["aria-label"], page.widget.attrs["aria-label"] = name, page.label
            self.fields |= {citable.key: tick, f"{citable.key}-page": page}

    def grid(self) -> Iterator[dict[str, Any]]:
        for citable in self.citables:
            is_implied = self.document_id in citable.documents - citable.pages.keys()
            yield {
                "citable": citable,
                "tick": self[citable.key],
                "page": self[f"{citable.key}-page"],
                "is_implied": is_implied,
            }

    def pages(self) -> dict[str, int | None]:
        """A page typed beside a parameter that was not attached attaches it, ticked or not."""
        given = self.cleaned_data
        return {
            citable.key: given[f"{citable.key}-page"]
            for citable in self.citables
            if given[citable.key] or (given[f"{citable.key}-page"] and self.document_id not in citable.pages)
        }
