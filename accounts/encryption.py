"""Secrets at rest: hashed where they need only be recognised, and encrypted where they must be read again."""

import base64
import hashlib

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _cipher(secret: str | None = None) -> Fernet:
    key = salted_hmac("accounts", "", secret=secret, algorithm="sha256").digest()
    return Fernet(base64.urlsafe_b64encode(key))


def encrypt(text: str, secret: str | None = None) -> str:
    """Whatever is stored encrypted must be known to `accounts.reencryption`."""
    return _cipher(secret).encrypt(text.encode(errors="replace")).decode()


def decrypt(encrypted: str) -> str:
    return _cipher().decrypt(encrypted).decode()
