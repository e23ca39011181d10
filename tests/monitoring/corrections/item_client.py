"""One item's pages and API, as its preparer uses them."""

from django.urls import reverse

from monitoring.workflow.tasklist import DraftPeriod
from reference.vintages import months
from tests.api.programs import Program
from tests.pages import client_of, send, text_of

# In MWh. They add up to 1,312, against a baseline of 1,763.
BILLED = (110, 110, 110, 103, 110, 110, 110, 110, 110, 110, 109, 110)


class ItemClient:
    def __init__(self, steps, period, name):
        self.steps, self.period, self.item = steps, period, steps.item(name)
        self.client = client_of(steps.preparer)
        self.route = f"periods/{period.id}/data/{period.vintages[0].label}/{self.item.id}/"

    def url(self, name, *more):
        return reverse(name, args=[self.period.id, self.period.vintages[0].label, self.item.id, *more])

    def read(self, name, *more):
        return text_of(self.client.get(self.url(name, *more)))

    def send(self, name, *more, **typed):
        return send(self.client, self.url(name, *more), **typed)

    def confirm(self, response, **typed):
        """Send again the form that came back, with its box ticked."""
        form = response.context["form"]
        return self.client.post(response.request["PATH_INFO"], form.data.dict() | typed)

    def paste(self, page, cells):
        return self.client.post(self.url(page), {"pasted": cells}).url

    @property
    def program(self):
        return Program(self.steps.preparer)

    def main(self):
        return list(self.item.readings.filter(series="main").select_related("batch"))


def credits(period):
    period.refresh_from_db()
    return sum(vintage.result.credits for vintage in DraftPeriod(period).computed)


def row(period, field):
    period.refresh_from_db()
    return next(row for row in DraftPeriod(period).snapshot["parameters"] if row["field"] == field)


def billed_year(mill, year, billed=BILLED):
    for days, mwh in zip(months(year.start, year.end), billed, strict=True):
        mill.add_bill("New looms", *days, number=f"E-{days[0]:%m}", **{"import": mwh})
    item_client = ItemClient(mill, year, "New looms")
    item_client.send("bills-use")
    return item_client
