"""Made-up bills, fuel invoices and certificates, and the table in which they are confirmed."""

from calendar import monthrange
from io import BytesIO

from django.core.files.base import ContentFile
from django.urls import reverse
from pypdfium2 import PdfDocument

from jobs.queue import perform_queued
from monitoring.papers.kinds import Bills
from monitoring.papers.reading import drop_papers
from monitoring.periods.answer_set import answer_set_for
from satyapan.demo.papers import paper
from tests.pages import client_of

SUPPLIER = "Fictional Power Distribution Ltd"


def bill(month, *lines, export=None, imported=900, name=None, year=2025):
    days = f"01/{month:02}/{year} to {monthrange(year, month)[1]}/{month:02}/{year}"
    energies = [f"{way}: {kwh:,} kWh" for way, kwh in (("Export", export), ("Import", imported)) if kwh]
    stated = (f"Bill No: EB-{year}{month:02}", f"Billing period: {days}", *energies, *lines)
    return paper(name or f"bill-{year}-{month:02}.pdf", SUPPLIER, *stated)


def bundle(name, *files):
    whole, content = PdfDocument.new(), BytesIO()
    for file in files:
        whole.import_pages(PdfDocument(file.read()))
    whole.save(content)
    return ContentFile(content.getvalue(), name=name)


def photo(file):
    content = BytesIO()
    PdfDocument(file.read())[0].render(scale=2.5, grayscale=True).to_pil().save(content, "JPEG", quality=80)
    return ContentFile(content.getvalue(), name=file.name.replace(".pdf", ".jpg"))


def drop_bills(steps, period, name, *files):
    answer_set, item = answer_set_for(period, period.vintages[0].label), steps.item(name)
    node = answer_set.node(str(item.id))
    questions = [question for question in answer_set.questions(node) if question.direction]
    dropped = drop_papers(steps.preparer, Bills(period, item, node, questions), files, "invoice")
    perform_queued()
    return dropped


class Table:
    """As a browser would send it: each field as shown, but for what `send` is told."""

    def __init__(self, steps, period, name):
        self.client, self.item = client_of(steps.preparer), steps.item(name)
        self.route = [period.id, period.vintages[0].label, self.item.id]

    def url(self, name, *more):
        return reverse(name, args=[*self.route, *more])

    def drop(self, *files, read=True):
        sent = self.client.post(self.url("papers-drop"), {"documents": files, "series": "invoice"})
        assert sent.url == self.url("papers")
        if read:
            perform_queued()
        return self.open()

    def open(self, query=""):
        self.response = self.client.get(self.url("papers") + query)
        return self

    @property
    def form(self):
        return self.response.context["form"]

    @property
    def papers(self):
        return [row.paper for row in self.form.rows()]

    @property
    def shown(self):
        return [[cell.field.value() for cell in row.cells] for row in self.form.rows()]

    def point(self, row, column, text):
        """What clicking that figure on the page would send."""
        page = self.client.get(self.url("paper", self.papers[row].id), {"column": column})
        position = next(each["position"] for each in page.context["choices"] if each["text"] == text)
        return {(row, column): text, (row, f"{column}_at"): position}

    def send(self, changes=(), **more):
        data = {field.name: field.value() for field in self.form}
        data |= {
            f"{column}-{self.papers[row].id.hex}": value for (row, column), value in dict(changes).items()
        }
        data = {
            name: value for name, value in (data | more).items() if value is not None and value is not False
        }
        self.response = self.client.post(self.url("papers"), data)
        return self.response
