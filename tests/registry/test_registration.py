import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from common.errors import Refused, Stale
from projects import registration, services
from registry.registration import register_project, return_project
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.replay import replayed


@replayed
def sent(parties):
    steps = projects.pumps(*parties)
    steps.send_for_registration()
    return steps


def retitle(steps, title):
    project = steps.project
    project.refresh_from_db()
    rest = {"description": "", "state": project.state, "parent_methodology": project.parent_methodology}
    services.describe(steps.preparer, project.id, seen=services.revision(project), title=title, **rest)
    project.refresh_from_db()


def test_projects_are_numbered_in_the_order_of_registration(pumps, factory):
    assert (pumps.project.reference, factory.project.reference) == ("P-00001", "P-00002")


def test_a_project_is_registered_once(pumps):
    with pytest.raises(Refused, match="not awaiting registration"):
        register_project(pumps.registry["admin"], pumps.project.id, seen=1)


def test_the_registry_never_sees_the_changes_to_a_returned_project(sent):
    admin = sent.registry["admin"]
    return_project(admin, sent.project.id, seen=1, reason="Name the dye house.")
    retitle(sent, "Unsent title")
    sent.add("source", "Unsent source", "Dye house", role="leakage")
    url = sent.project.get_absolute_url()
    for page in ("/", url, "/api/v1/projects/", reverse("project-register", args=[sent.project.id])):
        assert "Unsent" not in text_of(client_of(admin).get(page))
    assert "Name the dye house." in text_of(client_of(sent.preparer).get(url))

    sent.send_for_registration()
    assert "Unsent source" in text_of(client_of(admin).get(url))
    with pytest.raises(Stale):
        register_project(admin, sent.project.id, seen=1)


def test_the_signatory_sends_only_what_was_shown(parties):
    steps = projects.pumps(*parties)
    with pytest.raises(Stale):
        registration.submit_project(steps.entity["signatory"], steps.project.id, seen="an older page")


def test_the_home_page_says_who_acts_next_on_every_period(sent, pumps, in_review):
    page = text_of(client_of(pumps.registry["admin"]).get("/"))
    assert "Waiting for you Register the project or return it" in page
    assert "In review 219 Specimen Assurance LLP, to finish the review" in page
    assert "Nothing is waiting" in text_of(client_of(pumps.preparer).get("/"))
    assert "Waiting for you Go on with the review" in text_of(client_of(pumps.acva["verifier"]).get("/"))


@pytest.mark.parametrize("url", ["/", "/api/v1/projects/", "/api/v1/periods/", "/api/v1/evidence/"])
@pytest.mark.long
def test_lists_make_no_more_queries_for_more_projects(pumps, in_review, parties, url):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert client.get(url).status_code == 200
        return len(captured)

    client = client_of(pumps.acva["verifier"])
    few = queries()
    for _ in range(2):
        more = projects.pumps(*parties)
        more.register()
        more.submit(projects.pumps_period(more))
    assert queries() == few
