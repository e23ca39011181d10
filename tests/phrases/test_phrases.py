"""A phrase is English wherever it is kept, and translated only where it is shown."""

import copy
import json
import pickle
from pathlib import Path
from symtable import symtable

import pytest
from django.template import Context, Template
from django.utils import translation

from phrases import _, joined, ngettext, translated
from tests.pseudo import LANGUAGE, pseudo


@pytest.fixture(autouse=True)
def in_another_language(pseudo_catalogue):
    with translation.override(LANGUAGE):
        yield


def printed(source, text):
    return Template(source).render(Context({"text": text}))


def test_a_phrase_is_english_to_all_but_a_template():
    phrase = _("Meter {name}").format(name="X1")
    assert phrase == str(phrase) == f"{phrase}" == pickle.loads(pickle.dumps(phrase)) == "Meter X1"
    assert json.dumps({phrase: phrase}) == '{"Meter X1": "Meter X1"}'
    assert printed("{{ text }}", copy.deepcopy(phrase)) == f"{pseudo('Meter')} X1"


def test_phrases_inside_a_phrase_are_translated_and_other_values_are_not():
    rows = ngettext("{number} row", "{number} rows", 2).format(number=2)
    whole = "Mill: " + _("Needs {things}.").format(things=joined("; ", [rows, _("Title").lower(), "Title"]))
    assert whole == "Mill: Needs 2 rows; title; Title."
    assert translated(whole) == f"Mill: {pseudo('Needs 2 rows; title')}; Title."


@pytest.mark.parametrize("filters", ["", "|capfirst", "|lower", "|readable", "|symbol"])
def test_a_persons_text_inside_a_phrase_stays_text(filters):
    phrase = _("Meter {name}").format(name='<b a="{name}">')
    shown = printed("{{ text" + filters + " }}", phrase)
    assert shown.lower() == pseudo("meter") + " &lt;b a=&quot;{name}&quot;&gt;"


def shadowed_in(scope):
    """Functions that call `_` where it names a value that was thrown away."""
    if scope.get_type() == "function" and "_" in scope.get_identifiers():
        name = scope.lookup("_")
        if name.is_referenced() and not name.is_global():
            yield f"{scope.get_name()}, line {scope.get_lineno()}"
    for inner in scope.get_children():
        yield from shadowed_in(inner)


def test_no_function_hides_the_mark_behind_a_variable():
    assert list(shadowed_in(symtable("def f():\n a, _ = g()\n _('x')", "", "exec"))) == ["f, line 1"]
    packages = [
        init.parent for init in Path(__file__).parents[2].glob("*/__init__.py") if init.parent.name != "tests"
    ]
    sources = {path: path.read_text() for package in packages for path in package.rglob("*.py")}
    marking = {path: source for path, source in sources.items() if "from phrases import" in source}
    found = {path: list(shadowed_in(symtable(source, path.name, "exec"))) for path, source in marking.items()}
    assert len(found) > 100
    assert {path: places for path, places in found.items() if places} == {}
