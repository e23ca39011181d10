"""The registry enters a made-up methodology on the pages alone.

Baseline = bricks fired × the old kiln's coal for each brick × 2.4 tCO2/t. The project emits 10 g of CO2 for
each brick. So 1,000,000 bricks at 0.15 kg give 360 t less 10 t, and no tool is called.
"""

from tests.browser.person import document

CODE, VERSION, TITLE = "EX KILN 001", "1.0", "Efficient brick kilns"
SUMMARY = "It fires bricks in a kiln that burns farm waste in place of coal."
BRICKS, COAL = "Bricks fired", "Coal that the old kiln burnt for each brick"
TESTED, DECLARED = "The old kiln burnt at least 0.1 kg of coal for each brick", "The old kiln was demolished"
CONSTANT = "A constant"
PARAMETERS = [
    ("EF_coal", "CO2 from burning coal", CONSTANT, "tCO2/t", {"Value": "2.4"}),
    ("EF_fan", "CO2 from the new kiln's fans", CONSTANT, "kgCO2/bricks", {"Value": "0.01"}),
    ("SC_min", "Least coal for each brick", CONSTANT, "kg/bricks", {"Value": "0.1"}),
    ("SC", COAL, "Fixed in the design", "kg/bricks", {"Evidence": "The old kiln's coal invoices."}),
    ("N", BRICKS, "Monitored", "bricks", {"Evidence": "The sales register."}),
]


def fill(person, fields):
    for label, text in fields.items():
        person.fill(label, text, within=person.page.locator("main form").first)


def enter_kilns(registry, look=lambda name: None):
    """Enters, tries, publishes and confirms it. `look` is called with a name at each kind of page."""
    registry.follow("Methodologies", "Start a draft")
    registry.press("Start the draft")
    about = {"Code": CODE, "Version": VERSION, "Title": TITLE, "What a project does": SUMMARY}
    fill(registry, about | {"Units of its own": "bricks"})
    registry.choose("Industries")
    look("methodology-particulars")
    registry.press("Save")

    registry.follow("Add a parameter")
    for symbol, label, given, unit, more in PARAMETERS:
        registry.choose(given)
        fill(registry, {"Symbol": symbol, "Label": label, "Unit": unit, "Clause": "para 5", **more})
        registry.press("Save" if symbol == PARAMETERS[-1][0] else "Save and add another")

    registry.follow("Add an equation")
    registry.choose("Baseline emissions")
    baseline = {"Symbol": "BE_kiln", "Label": "Coal not burnt", "Unit": "tCO2e", "Clause": "eq. 1"}
    fill(registry, baseline | {"Formula": "N * SC"})
    registry.press("Save")
    registry.sees("There is a problem", "tCO2e")
    assert registry.page.locator("#field-formula mark").inner_text() == "N * SC"
    look("methodology-unit-mistake")
    fill(registry, {"Formula": "N * SC * EF_coal"})
    registry.press("Save and add another")
    registry.choose("Project emissions")
    project = {"Symbol": "PE_fans", "Label": "The new kiln's fans", "Unit": "tCO2e", "Clause": "eq. 2"}
    fill(registry, project | {"Formula": "N * EF_fan"})
    registry.press("Save")

    registry.follow("Add a condition")
    fill(registry, {"Short name": "coal", "Label": TESTED, "Test": "SC >= SC_min", "Clause": "para 3"})
    registry.press("Save and add another")
    declared = {"Short name": "demolished", "Label": DECLARED, "Evidence": "The demolition certificate."}
    fill(registry, declared | {"Clause": "para 4"})
    registry.press("Save")
    look("methodology-draft")

    registry.follow("Try values")
    fill(registry, {COAL: "0.15", BRICKS: "1,000,000"})
    registry.press("Try these values")
    registry.sees("350 tCO₂e", "Met")
    fill(registry, {"Expected BE_kiln": "360.0", "Expected PE_fans": "10.0", "Name": "A million bricks"})
    look("methodology-tried")
    registry.press("Keep the example")

    registry.follow("Publish")
    registry.press(f"Publish {CODE}")
    registry.sees("Unconfirmed")
    registry.follow("Confirm this version")
    registry.upload("Official text", document("kilns.pdf", TITLE))
    fill(registry, {"How did you check it?": "Line by line, against version 1.0."})
    registry.tick("I compared")
    look("methodology-confirming")
    registry.press("Confirm this version")
    registry.sees("This version is confirmed.")
    look("methodology-confirmed")
