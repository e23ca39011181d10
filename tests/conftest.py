import os
import runpy
import tempfile
from uuid import uuid4

import pytest
from django.db import connection, transaction
from django.test import Client
from django.utils.translation import trans_real

from accounts import demo
from satyapan import memory
from satyapan.demo import projects
from satyapan.demo.accounts import create_tenants
from tests import instances, pseudo, replay
from tests.access import world as worlds
from tests.documents.reports import HTML
from tests.frame_stack import pytest_runtest_protocol  # noqa: F401
from tests.mailbox import Mailbox
from tests.pages import client_of
from tests.replay import pytest_runtest_call, pytest_runtest_setup, replayed  # noqa: F401
from tests.selection import pytest_collection_modifyitems  # noqa: F401
from tests.services import shared_stack
from tests.snapshots.strict_templates import refuse_misspelt_fields


def pytest_configure(config):
    refuse_misspelt_fields()
    replay.install()
    memory.collect_seldom()
    if instances.RUN_FOLDER not in os.environ:
        folder = tempfile.TemporaryDirectory(prefix="satyapan-run-")
        os.environ[instances.RUN_FOLDER] = folder.name
        config.add_cleanup(folder.cleanup)


def pytest_collection_finish():
    memory.keep_what_is_loaded()


@pytest.fixture(scope="session")
def django_db_setup(django_test_environment, tmp_path_factory):
    """A copy of the run's empty instance, so that no process need migrate a database of its own."""
    folder = instances.empty(tmp_path_factory.mktemp("database") / "data")
    connection.close()
    connection.settings_dict["NAME"] = instances.database_of(folder)


@pytest.fixture(autouse=True)
def new_instance():
    """Each test has a database of its own."""
    demo.forget()


@replayed
def tenants(db):
    return create_tenants()[0]


@pytest.fixture
def parties(tenants):
    """An entity, its ACVA and the registry."""
    return tenants["mill"], tenants["specimen"], tenants["registry"]


@replayed
def pumps(parties):
    """A registered scenario A project, with its verifier appointed."""
    steps = projects.pumps(*parties)
    steps.register()
    return steps


@replayed
def factory(parties):
    """A registered scenario C project."""
    steps = projects.factory(*parties)
    steps.register()
    return steps


@replayed
def solar(parties):
    steps = projects.power_plant(*parties)
    steps.register()
    return steps


@replayed
def in_review(pumps):
    period = projects.pumps_period(pumps)
    pumps.submit(period)
    pumps.start_review(period)
    return period


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    """Records at every stage, with a browser and a program for each person."""
    with django_db_blocker.unblock(), transaction.atomic():
        world = worlds.build()
        world.browsers = {who: client_of(member) for who, member in world.members.items()}
        world.programs = {
            who: Client(headers={"Authorization": f"Bearer {t}"}) for who, t in world.tokens.items()
        }
        yield world
        transaction.set_rollback(True)


@pytest.fixture
def object_store(settings, monkeypatch):
    """In a run on the stack, files go to its S3 server."""
    if stack := shared_stack():
        for name, value in {"S3_PREFIX": uuid4().hex, **stack["s3"]}.items():
            monkeypatch.setenv(name, value)
        settings.STORAGES = runpy.run_module("satyapan.settings.stack")["STORAGES"]


@pytest.fixture
def plain_reports(monkeypatch):
    """Really rendered and signed, but one bare page: for tests of what happens to a report."""
    with replay.shared_patch("plain reports"):
        monkeypatch.setattr("verification.reports.pdf_job.report_html", lambda report, is_draft=False: HTML)


@pytest.fixture
def mailbox(settings):
    """A real mail server, which the settings name. `jobs.queue.perform_queued` sends what is waiting."""
    with Mailbox() as mailbox:
        settings.EMAIL_URL = mailbox.url
        yield mailbox


@pytest.fixture
def pseudo_catalogue(settings):
    """Offers the stand-in language of `tests.pseudo`."""
    settings.LANGUAGES = [*settings.LANGUAGES, (pseudo.LANGUAGE, "Pseudo")]
    trans_real._translations[pseudo.LANGUAGE] = pseudo.PseudoCatalogue()
    yield
    trans_real.deactivate()
