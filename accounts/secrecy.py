"""Secrets at rest: hashed where they need only be recognised, and sealed where they must be read again."""

import base64
import hashlib

from cryptography.fernet import Fernet
from django.utils.crypto import salted_hmac


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _cipher() -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("accounts", "", algorithm="sha256").digest()))


def seal(text: str) -> str:
    return _cipher().encrypt(text.encode(errors="replace")).decode()


def unseal(sealed: str) -> str:
    return _cipher().decrypt(sealed).decode()
