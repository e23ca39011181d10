"""A phrase is English wherever it is kept, and translated only where it is shown."""

import copy
import json
import pickle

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
