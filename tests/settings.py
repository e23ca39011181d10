"""The real settings, over a data folder that is thrown away, or over the stack that `tests.services` runs."""

import os
import tempfile

from tests.services import share_of, shared_stack

for _name in ("DATABASE_URL", "REDIS_URL", "S3_BUCKET"):
    os.environ.pop(_name, None)
if _stack := shared_stack():
    os.environ.update(share_of(_stack))
_folder = tempfile.TemporaryDirectory(prefix="satyapan-tests-")
os.environ["SATYAPAN_DATA_DIR"] = _folder.name

from satyapan.settings import *  # noqa: E402, F403

if not _stack:
    # A test is one long transaction, whose pages and savepoints would otherwise spill to the disk.
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA temp_store=MEMORY;PRAGMA cache_size=-64000"  # noqa: F405
EMAIL_URL = ""
WHITENOISE_AUTOREFRESH = True  # or each new client would list every static file
# Hashing for real would take most of the time of each test that makes accounts.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
