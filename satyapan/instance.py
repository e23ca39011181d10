"""The data folder of an embedded instance, and the secrets kept in it."""

import os
import secrets
from pathlib import Path

DATA_DIR_VARIABLE = "SATYAPAN_DATA_DIR"
DEFAULT_DATA_DIR = "data"
ADDRESS_FILE = "address"  # where it was last served, for commands that print a link
DATABASE_FILE, SECRET_FILE = "satyapan.sqlite3", "secret-key"
DEMO_FILE = "demo-accounts.json"
UNFINISHED_FILE = "unfinished"  # while it is there, the folder's parts may not agree; it says what to run


class CannotStart(Exception):
    """Its words say what the operator must put right."""


def data_dir() -> Path:
    """It is made only if something is to be kept in it."""
    folder = Path(os.environ.get(DATA_DIR_VARIABLE) or DEFAULT_DATA_DIR).resolve()
    if not all(os.environ.get(name) for name in ("DATABASE_URL", "REDIS_URL", "S3_BUCKET")):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def write_private(path: Path, text: str) -> None:
    """Whole or not at all, and for this account's eyes only."""
    partial = path.with_suffix(f".{os.getpid()}.partial")
    partial.touch(mode=0o600)
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def secret_key(folder: Path) -> str:
    path = folder / SECRET_FILE
    if not path.exists():
        write_private(path, secrets.token_urlsafe(50))
    return path.read_text().strip()


def secret() -> str:
    """With PostgreSQL, other hosts need the same one, so none is made up."""
    if given := os.environ.get("SECRET_KEY"):
        return given
    if os.environ.get("DATABASE_URL") and not (data_dir() / SECRET_FILE).exists():
        raise CannotStart(
            "Set SECRET_KEY, to the same value on every host. For a new instance, make one with "
            "`openssl rand -hex 32`, and keep a copy: a backup cannot be restored without it."
        )
    return secret_key(data_dir())
