"""What a command does before it works on an instance."""

import atexit
import logging
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from satyapan import instance
from satyapan.instance import CannotStart

logger = logging.getLogger(__name__)

FONTS = ("Noto Sans Devanagari", "DejaVu Sans")
MIGRATION_LOCK = 0x5A7A  # any number that nothing else locks in this database


def load(folder: Path, *, even_unfinished: bool = False) -> None:
    import django
    from django.db import connections

    if not even_unfinished and os.access(note := folder / instance.UNFINISHED_FILE, os.R_OK):
        raise CannotStart(note.read_text())
    os.environ[instance.DATA_DIR_VARIABLE] = str(folder.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "satyapan.settings"
    try:
        django.setup()
    except PermissionError as error:
        raise CannotStart(
            f"Cannot keep data in {folder} ({error.strerror}). Choose another --data-dir."
        ) from error
    atexit.register(connections.close_all)  # SQLite then folds its log into the database's file


def connect() -> None:
    from django.db import Error, connection

    from satyapan.logs import without_secrets

    try:
        connection.ensure_connection()
    except Error as error:
        cause = without_secrets(" ".join(str(error).split()))
        raise CannotStart(f"The database cannot be reached ({cause}). Check DATABASE_URL.") from error


@contextmanager
def _one_host_at_a_time() -> Iterator[None]:
    from django.db import connection

    if connection.vendor == "postgresql":
        connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
    try:
        yield
    finally:
        connection.close()


def _check_roots() -> None:
    from verification.signing.roots import trust_pem

    try:
        trust_pem()
    except (OSError, ValueError) as error:
        raise CannotStart(f"FURTHER_ROOTS must name a readable file of root certificates. {error}") from error


def prepare() -> None:
    """Make or migrate the tables, and make the signing root. It is safe to repeat."""
    from django.conf import settings
    from django.core.management import call_command

    from satyapan.celery import create_broker_tables

    connect()
    with _one_host_at_a_time():
        call_command("migrate", verbosity=0)
        _check_roots()
    if not settings.REDIS_URL:
        create_broker_tables()


def require_migrated() -> None:
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    connect()
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        raise CannotStart("The database is empty, or is an earlier release's. Run `satyapan prepare` first.")


def _check_folder() -> None:
    from django.conf import settings

    if os.environ.get("S3_BUCKET"):
        return
    files = settings.STORAGES["default"]["OPTIONS"]["location"]
    place = files if os.access(files, os.F_OK) else settings.DATA_DIR
    if not (os.access(place, os.W_OK | os.X_OK) and place.is_dir()):
        raise CannotStart(
            f"This account cannot keep files in {place}. Make it a folder that the account owns."
        )


def require_ready() -> None:
    from verification.signing.roots import secret_opens_root

    _check_folder()
    require_migrated()
    _check_roots()
    if not secret_opens_root():
        raise CannotStart("SECRET_KEY is not this instance's secret: it does not open the signing root.")


def first_step() -> str:
    from accounts.organisations.first_start import new_link

    link = new_link()
    return link and f"\nTo make the first admin, open this link. It works once, for a day:\n{link}"


def open_for_service(folder: Path) -> None:
    """For `web`, `worker` and `scheduler`, which log their work and leave migrating to `prepare`."""
    os.environ.setdefault("LOG_LEVEL", "INFO")
    load(folder)
    require_ready()


def require_instance(folder: Path) -> None:
    """Loading the settings would make a new instance of a mistyped folder, or make up a lost secret."""
    if os.environ.get("DATABASE_URL"):
        return
    if not (folder / instance.DATABASE_FILE).is_file():
        if (note := folder / instance.UNFINISHED_FILE).is_file():
            raise CannotStart(note.read_text())
        raise CannotStart(f"No instance has been served from {folder}. Name its folder with --data-dir.")
    if not (os.environ.get("SECRET_KEY") or (folder / instance.SECRET_FILE).is_file()):
        raise CannotStart(f"{folder} holds no secret. Set SECRET_KEY as it is set for the server.")


def open_existing(folder: Path) -> None:
    """For a command beside the server."""
    require_instance(folder)
    if (address := folder / instance.ADDRESS_FILE).is_file():
        os.environ.setdefault("PUBLIC_URL", address.read_text())
    load(folder)
    require_migrated()


def warn_of_missing_fonts() -> None:
    """pip cannot install them, and a report would only show their lack once it was signed."""
    listed = subprocess.getoutput("fc-list : family")
    if missing := [font for font in FONTS if font not in listed]:
        way_out = "On Debian, install fonts-noto-core, fonts-dejavu-core and libpangoft2-1.0-0."
        logger.warning("Reports need fonts that are missing: %s. %s", ", ".join(missing), way_out)


def warn_of_demo() -> None:
    """Whatever serves pages is warned by `satyapan.wsgi`."""
    from accounts import demo

    demo.announce()


def warn_of_wrong_secret() -> None:
    """An embedded instance whose secret is lost can still show what it holds."""
    from verification.signing.roots import secret_opens_root

    if not secret_opens_root():
        logger.error("The secret is not this instance's, so signing and authenticators fail. Set SECRET_KEY.")
