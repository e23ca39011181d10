"""What the quick ways of listing and paging rest on."""

from django.urls import reverse

from activity.notifications import tell
from monitoring.lifecycle import TRANSITIONS
from monitoring.models import Status
from projects.models import Project
from projects.services import create_project
from registry.dashboard.statistics import project_charts
from registry.registration import return_project
from satyapan.demo import projects
from tests.pages import client_of, text_of


def test_a_period_is_a_draft_exactly_until_it_is_submitted():
    """`periods_visible_to` shows the registry whatever is not a draft."""
    assert [name for name, move in TRANSITIONS.items() if Status.DRAFT in move.sources] == ["submit"]
    assert Status.DRAFT not in {move.target for move in TRANSITIONS.values()}


def test_a_backlog_of_notifications_is_paged_to_its_end(tenants):
    member, browser = tenants["mill"]["admin"], client_of(tenants["mill"]["admin"])
    for number in range(101):
        tell([member], f"Message {number}.", "/")
    first, last, beyond, odd = (
        text_of(browser.get(reverse("notifications"), {"page": page})) for page in (1, 5, 99, "-²")
    )
    assert "Notifications (99+)" in first and "Message 100." in first and "Older" in first
    assert "Message 0." in last and "Message 1." not in last and "Older" not in last
    assert (beyond, odd) == (last, first)


def test_a_long_to_do_list_is_paged_to_its_end_with_the_longest_wait_first(tenants):
    member, browser = tenants["mill"]["preparer"], client_of(tenants["mill"]["preparer"])
    about = {"rulebook": "bm-t-003", "activity": "solar", "state": "Goa", "parent_methodology": "Example"}
    titles = [create_project(member, title=f"Plant {number}", **about).title for number in range(27)]
    assert "See all that waits" in text_of(browser.get(reverse("home")))
    pages = [browser.get(reverse("all-work"), {"page": number}) for number in (1, 2)]
    assert [task.title for page in pages for _, task in page.context["tasks"]] == titles
    assert ["Next page" in text_of(page) for page in pages] == [True, False]


def test_a_long_desk_is_paged_and_an_approval_keeps_its_page(pumps, in_review, monkeypatch):
    monkeypatch.setattr("verification.views.parameters.PARAMETERS_PER_PAGE", 15)
    standings, browser = pumps.review(in_review).standings, client_of(pumps.acva["verifier"])
    pages = [
        reverse("parameters", args=[in_review.id], query={"page": n + 1})
        for n in range(0, (len(standings) + 14) // 15)
    ]
    shown = [entry["row"]["key"] for page in pages for entry in browser.get(page).context["entries"]]
    assert len(pages) > 1 and shown == [standing.row["key"] for standing in standings]
    ticked = {"parameter": f"{shown[-1]} {standings[-1].seen}", "method": "document"}
    assert browser.post(pages[-1], ticked).url == pages[-1]
    assert pumps.review(in_review).standings[-1].state == "approved"


def test_a_lists_cells_keep_text_as_text(parties):
    projects.pumps(*parties, '<b title="x">Pumps & fans</b>')
    page = client_of(parties[0]["admin"]).get(reverse("projects")).content.decode()
    assert "&lt;b title=&quot;x&quot;&gt;Pumps &amp; fans&lt;/b&gt;</a>" in page


def test_a_returned_project_is_listed_and_counted_in_the_state_that_was_sent(parties):
    steps, registrar = projects.pumps(*parties), parties[2]["admin"]
    steps.send_for_registration()
    return_project(registrar, steps.project.id, seen=1, reason="Which state?")
    Project.objects.update(state="Goa")
    assert [(bar.label, bar.value) for bar, _ in project_charts(registrar)["by_state"]] == [("Tamil Nadu", 1)]
    assert 'data-label="State">Tamil Nadu<' in client_of(registrar).get(reverse("projects")).content.decode()
