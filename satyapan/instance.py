"""The data folder of an embedded instance, and the secrets kept in it."""

import os
import secrets
from pathlib import Path

DATA_DIR_VARIABLE = "SATYAPAN_DATA_DIR"
DEFAULT_DATA_DIR = "data"
ADDRESS_FILE = "address"  # where it was last served, for commands that print a link


def data_dir() -> Path:
    folder = Path(os.environ.get(DATA_DIR_VARIABLE) or DEFAULT_DATA_DIR).resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def write_private(path: Path, text: str) -> None:
    """Whole or not at all, and for this account's eyes only."""
    partial = path.with_suffix(f".{os.getpid()}.partial")
    partial.touch(mode=0o600)
    partial.write_text(text, encoding="utf-8")
    partial.replace(path)


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        write_private(path, secrets.token_urlsafe(50))
    return path.read_text().strip()
