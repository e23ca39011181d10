"""Secrets at rest: hashed where they need only be recognised, and sealed where they must be read again."""

import base64
import hashlib

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _cipher(secret: str | None = None) -> Fernet:
    key = salted_hmac("accounts", "", secret=secret, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))


def seal(text: str, secret: str | None = None) -> str:
    """Whatever is stored sealed must be known to `accounts.resealing`."""
    return _cipher(secret).encrypt(text.encode(errors="replace")).decode()


def unseal(sealed: str) -> str:
    return _cipher().decrypt(sealed).decode()
