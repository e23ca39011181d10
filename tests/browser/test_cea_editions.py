import pytest

from tests.browser import common_steps
from tests.importers.cea.made_up import block, title_cells, workbook

pytestmark = [pytest.mark.browser, pytest.mark.long]


def upload(person, content):
    person.follow("Add an edition")
    person.look("cea-upload")
    file = {"name": "cea-database.xlsx", "mimeType": "application/octet-stream", "buffer": content}
    person.page.get_by_label("Workbook").set_input_files(file)
    person.press("Read the workbook")


def test_the_registry_publishes_one_edition_as_read_and_another_as_typed(sign_in):
    """Both are older than edition 22, which other tests on this server expect to be the latest."""
    registry = sign_in(*common_steps.REGISTRY)
    registry.follow("Grid factors")
    years = ["2021-22", "2022-23", "2023-24"]
    figures = ([0.960459, 0.971016, 0.96], [0.868668, 0.866743, 0.55], [0.914564, 0.91888, 0.755])
    upload(registry, workbook(title_cells("20.0", "Dec 24") | block(10, 2, figures, years=years)))
    registry.sees("Edition 19.0", "Revised", "Edition 22.0 stays the latest")
    registry.look("cea-review")
    registry.press("Publish edition 20.0")

    upload(registry, workbook(title_cells()))
    registry.sees("could not be read")
    registry.look("cea-unreadable")
    registry.fill("Version", "18")
    registry.fill("Month of publication", "December 2022")
    for label, text in (
        ("Financial year", "2021-22"),
        ("Operating margin", "0.96"),
        ("Build margin", "0.87"),
        ("Combined margin", "0.715"),
    ):
        registry.fill(f"{label}, row 1", text)
    registry.press("Check the figures")
    registry.sees("the mean of the operating and build margins is 0.915000")
    registry.look("cea-mistyped")
    registry.fill("Combined margin, row 1", "0.915")
    registry.press("Check the figures")
    registry.press("Change the figures")
    registry.press("Check the figures")
    registry.press("Publish edition 18.0")
    registry.sees("Edition 22.0 Latest", "Typed by the registry from cea-database.xlsx")
    registry.look("cea-editions")
