"""Changing the instance's secret, with everything that it protects."""

import os
import secrets
from contextlib import ExitStack
from pathlib import Path

from satyapan import instance, maintenance, startup
from satyapan.instance import CannotStart
from satyapan.server import claim

NEXT_FILE = f"{instance.SECRET_FILE}.next"
SHORTEST = 50  # as `check --deploy` asks
UNFINISHED = "A change of the secret was interrupted. Run `satyapan change-secret` again."


def _given() -> str:
    new = os.environ.get("NEW_SECRET_KEY", "")
    if new or os.environ.get("SECRET_KEY"):
        if len(new) < SHORTEST or len(set(new)) < 5 or new != new.strip():
            raise CannotStart(
                f"Set NEW_SECRET_KEY to {SHORTEST} random characters or more, such as `openssl rand -hex 32` "
                "gives, and keep a copy."
            )
        if new == os.environ.get("SECRET_KEY"):
            raise CannotStart("NEW_SECRET_KEY is the same as SECRET_KEY. Give the old one and the new one.")
    return new


def _move_to(new: str) -> None:
    from cryptography.fernet import InvalidToken
    from django.db import transaction

    from accounts.reencryption import reencrypt_under
    from verification.signing.roots import current_root, opens
    from verification.signing.rotation import encrypt_keys_under

    if opens(current_root().key, new):
        return  # an earlier attempt got this far
    try:
        with transaction.atomic():
            encrypt_keys_under(new)
            reencrypt_under(new)
    except (InvalidToken, TypeError, ValueError):
        raise CannotStart(
            "The present secret does not open everything, so nothing was changed. Set SECRET_KEY as it is "
            "for the server. If it is, `satyapan doctor` names what does not open."
        ) from None


def _replace_file(folder: Path, given: str) -> None:
    """The new secret is on the disk before the database depends on it."""
    waiting, note = folder / NEXT_FILE, folder / instance.UNFINISHED_FILE
    if not (note.exists() and waiting.exists()):
        maintenance.write_durably(waiting, given or secrets.token_urlsafe(50))
    maintenance.write_durably(note, UNFINISHED)
    try:
        _move_to(waiting.read_text())
    except CannotStart:
        note.unlink()
        waiting.unlink()
        raise
    waiting.replace(folder / instance.SECRET_FILE)
    maintenance.flush(folder)
    note.unlink()


def change_secret(folder: Path) -> Path | None:
    """Gives the file that holds the new secret, unless the environment holds it."""
    from django.db import connection

    startup.require_instance(folder)
    given, note = _given(), folder / instance.UNFINISHED_FILE
    is_resumed = note.is_file() and note.read_text() == UNFINISHED
    if is_resumed and os.environ.get("SECRET_KEY"):
        raise CannotStart("An interrupted change began without SECRET_KEY. Unset it, and run this again.")
    with ExitStack() as stack:
        if not os.environ.get("DATABASE_URL"):
            stack.enter_context(claim(folder))
            maintenance.require_unopened(folder / instance.DATABASE_FILE)
        startup.load(folder, even_unfinished=is_resumed)
        startup.require_migrated()
        if connection.vendor == "postgresql":
            maintenance.require_no_other_session()
        if os.environ.get("SECRET_KEY"):
            _move_to(given)
            return None
        _replace_file(folder, given)
        return folder / instance.SECRET_FILE
