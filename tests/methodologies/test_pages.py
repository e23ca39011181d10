"""Editing a draft on its forms."""

import re
from html.parser import HTMLParser

import pytest
from django.urls import reverse

from methodologies import drafting, selectors
from methodologies.comparing import differences
from methodologies.models import Draft
from methodologies.sections import SECTIONS
from tests.methodologies.made_up import KILNS, drafted, published
from tests.pages import client_of, send, text_of

HOSTILE = "\"'><x-hostile>{{7*7}}{0}%s"


class Fields(HTMLParser):
    """What a browser would send from a page's first form in `main`."""

    def __init__(self, response):
        super().__init__()
        self.sent, self.open = {}, None
        self.feed(re.search(r"<main.*?(<form.*?</form>)", response.text, re.S)[1])

    def handle_starttag(self, tag, attributes):
        has = dict(attributes)
        if tag in ("textarea", "select"):
            self.open = tag, has["name"]
        elif tag == "option" and "selected" in has:
            self.sent[self.open[1]] = [has["value"]]
        elif tag == "input" and (has["type"] not in ("radio", "checkbox") or "checked" in has):
            self.sent.setdefault(has["name"], []).append(has.get("value", "on" if "checked" in has else ""))

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.sent[self.open[1]], self.open = [data.replace("\n", "\r\n")], None


@pytest.fixture
def registrar(tenants):
    return tenants["registry"]["admin"]


@pytest.fixture
def client(registrar):
    return client_of(registrar)


def address(draft, section, index=None):
    if index is None:
        return reverse("methodology-entry-new", args=[draft.id, section])
    return reverse("methodology-entry", args=[draft.id, section, draft.document[section][index]["key"]])


def resend(client, url, **typed):
    return client.post(url, Fields(client.get(url)).sent | typed, follow=True)


def saved(draft):
    return drafting.as_file(Draft.objects.get(id=draft.id))


def test_saving_a_form_untouched_changes_nothing(registrar, client):
    draft = drafting.start_draft(registrar, selectors.shipped("BM WA03.002"))
    before = saved(draft)
    resend(client, reverse("methodology-particulars", args=[draft.id]))
    for section, indices in {"parameters": (1, 5, 7), "equations": (0, 2), "conditions": (0,)}.items():
        for index in indices:
            resend(client, address(draft, section, index))
    resend(client, address(draft, "examples", 1), keep="")
    assert saved(draft) == before and Draft.objects.get().revision == 9


@pytest.mark.parametrize(
    ("code", "section", "index", "field", "value", "words"),
    [
        ("BM IN02.001", "", None, "capped_baseline", "on", "electricity comes from output"),
        ("BM EN01.001", "equations", 3, "held_against", "import", "cannot be more than the import"),
        ("BM EN01.002", "parameters", 9, "held_against", "project_consumption", "agree with the electricity"),
    ],
)
def test_what_holds_a_methodology_to_its_tool_is_set_on_a_form_shown_and_compared(
    registrar, client, code, section, index, field, value, words
):
    draft = drafting.start_draft(registrar, selectors.shipped(code))
    url = address(draft, section, index) if section else reverse("methodology-particulars", args=[draft.id])
    before = saved(draft)
    assert Fields(client.get(url)).sent[field] == [value]
    assert words not in text_of(resend(client, url, **{field: ""}))
    [[change]] = (each.changes for each in differences(before, saved(draft)))
    assert words in change.field + change.before and not change.after
    assert words in text_of(resend(client, url, **{field: value})) and saved(draft) == before


def test_a_fault_is_saved_and_marked_in_its_formula_on_the_form_and_in_the_list(registrar, client):
    draft = drafted(registrar)
    form = resend(client, address(draft, "equations", 0), formula="N * EF_odl")
    for page in (form, client.get(draft.get_absolute_url())):
        assert "N * <mark>EF_odl</mark>" in page.text and "Did you mean EF_old?" in page.text
    for url in (reverse("methodology-publish", args=[draft.id]), address(draft, "examples")):
        assert "Equation “BE”" in text_of(client.get(url))


def test_a_stale_edit_is_refused_and_keeps_what_was_typed_while_another_entry_is_free(registrar, client):
    draft = drafted(registrar)
    first, second = (address(draft, "parameters", index) for index in (0, 1))
    opened, other = Fields(client.get(first)).sent, Fields(client.get(second)).sent
    resend(client, first, label="Theirs", position="2")
    assert client.post(second, other | {"value": "1,000.5"}).status_code == 302
    refused = client.post(first, opened | {"label": "Mine"})
    assert "It is now saved as “Theirs”" in text_of(refused)
    assert "changed after you opened" in text_of(client.post(first, opened | {"remove": ""}, follow=True))
    client.post(first, Fields(refused).sent)
    assert [(each.get("label"), each.get("value")) for each in saved(draft)["parameters"]] == [
        (None, "1000.5"),
        ("Mine", None),
    ]


def test_an_entry_that_was_removed_meanwhile_can_be_put_back(registrar, client):
    draft = drafted(registrar)
    opened = Fields(client.get(url := address(draft, "conditions", 0))).sent
    send(client, url, remove="", seen=opened["seen"])
    assert "conditions" not in saved(draft) and client.get(url).status_code == 404
    refused = client.post(url, opened | {"label": "Mine"})
    assert "was removed after" in text_of(refused)
    client.post(url, Fields(refused).sent)
    assert saved(draft)["conditions"] == [{"id": "fired", "label": "Mine", "test": "N > 0"}]


def test_series_are_tried_and_kept_as_an_example(registrar, client):
    draft = drafting.start_draft(registrar, selectors.shipped("BM WA03.002"))
    url, april = address(draft, "examples"), "01/04/2025 30/04/2025"
    typed = {"value-use": "flare", "value-flare": "open", "value-V_flare": f"{april} 1,00,000"}
    lacking = text_of(resend(client, url, **typed, **{"value-w_CH4": "1 May"}))
    assert "Line 1: Give a first day" in lacking and "Needs w_CH4" in lacking
    assert "at most 1" in text_of(resend(client, url, **typed, **{"value-w_CH4": f"{april} 50"}))
    typed |= {"value-earlier": "no", "value-w_CH4": "1 Apr 2025\t30 Apr 2025\t0.5"}
    assert "Reductions 426.736 tCO₂e" in text_of(resend(client, url, **typed))
    resend(client, url, **typed, name="April", keep="")
    assert saved(draft)["examples"][2]["expected"]["PE_flare"] == "533.420000"
    wrong = resend(client, url, **typed, **{"expected-F_flare": "35.9"}, name="Wrong", keep="")
    assert "F_flare comes to 35.8, but the example expects 35.9" in text_of(wrong)


def test_an_empty_draft_and_empty_entries_can_be_saved_and_shown(client):
    form = send(client, reverse("methodology-new"))
    draft = Draft.objects.get()
    assert "There is a problem" not in client.get(form.url).text
    resend(client, form.url, grid_factors=[])
    for section in ("equations", "conditions"):
        assert "is saved" in text_of(resend(client, address(draft, section)))
    assert "Allow at least one grid factor" in text_of(client.get(draft.get_absolute_url()))
    assert (
        client.get(reverse("methodology-compare"), {"before": draft.id, "after": draft.id}).status_code == 200
    )
    client.post(reverse("methodology-discard", args=[draft.id]), {"seen": Draft.objects.get().revision})
    assert not Draft.objects.exists()


def test_long_lists_are_paged_searched_and_full_at_500(registrar, client):
    more = [{"symbol": f"P{n}", "value": "1"} for n in range(498)]
    draft = drafted(registrar, parameters=KILNS["parameters"] + more)
    assert client.get(draft.get_absolute_url()).text.count('<li id="entry-') == 50 + 3
    assert client.get(draft.get_absolute_url(), {"q": "p497"}).text.count('<li id="entry-') == 1
    assert "at most 500" in text_of(resend(client, address(draft, "parameters"), symbol="Q", unit="t"))
    listed = resend(client, address(draft, "parameters", 499), label="The last")
    assert "?parameters=10#entry-" in listed.redirect_chain[0][0] and "The last" in listed.text


def test_a_methodologys_text_stays_text(registrar, client):
    words = dict.fromkeys(("label", "help", "clause", "source"), HOSTILE)
    choice = {
        "symbol": "k",
        "choices": [HOSTILE, "<x-hostile>"],
        "choice_labels": {HOSTILE: HOSTILE},
        "evidence": HOSTILE,
    }
    hostile = {
        **dict.fromkeys(("code", "title", "summary", "basis"), HOSTILE),
        "units": ["bricks", "<x-hostile>"],
        "parameters": [each | words for each in (choice, *KILNS["parameters"])],
        "equations": [KILNS["equations"][0] | words],
        "conditions": [{"id": HOSTILE, "test": 'N > 0 or k == "<x-hostile>"', **words}],
        "examples": [KILNS["examples"][0] | {"name": HOSTILE, "values": {"N": "400000", "k": HOSTILE}}],
    }
    version, draft = published(registrar, **hostile), drafted(registrar, **hostile)
    pages = [reverse("methodologies"), reverse("methodology-new"), version.get_absolute_url()]
    pages += [f"{reverse('methodology-compare')}?before={selectors.offered()[-1].id}&after={draft.id}"]
    pages += [draft.get_absolute_url(), *(address(draft, section, 0) for section in SECTIONS)]
    shown = [client.get(url) for url in pages]
    shown += [resend(client, address(draft, "equations", 0), formula=HOSTILE, unit=HOSTILE)]
    for page in shown:
        assert "<x-hostile" not in page.text and "&lt;x-hostile" in page.text
