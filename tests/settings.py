"""The real settings, over a data folder that is thrown away."""

import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="satyapan-tests-")
os.environ["SATYAPAN_DATA_DIR"] = _folder.name

from satyapan.settings import *  # noqa: E402, F403

EMAIL_URL = ""
# Hashing for real would take most of the time of each test that makes accounts.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
