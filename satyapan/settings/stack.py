"""The database, the broker and the file store: in the data folder, unless the environment names others."""

import os
import re
from typing import Any
from urllib.parse import parse_qsl, urlsplit

import dj_database_url

from satyapan import instance
from satyapan.settings import environment

DATA_DIR = instance.data_dir()
SECRET_KEY = instance.secret()

if os.environ.get("DATABASE_URL"):
    try:
        _database: Any = dj_database_url.config(conn_max_age=600, conn_health_checks=True)
    except ValueError:
        raise instance.CannotStart(
            "DATABASE_URL must look like postgres://user:password@host/name."
        ) from None
    if "postgresql" in _database["ENGINE"]:
        _database["OPTIONS"] = {"connect_timeout": 5} | _database.get("OPTIONS", {})
else:
    _database = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / instance.DATABASE_FILE,
        "CONN_MAX_AGE": 600,
        # A transaction that reads and then writes would fail at once if another were writing.
        "OPTIONS": {
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
            "init_command": "PRAGMA journal_mode=WAL",
            "cached_statements": 1000,  # one page can use up the default of 128
        },
    }
DATABASES = {"default": _database}

if os.environ.get("S3_BUCKET"):
    from botocore.config import Config

    _files: dict[str, Any] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": os.environ["S3_BUCKET"],
            "location": os.environ.get("S3_PREFIX", ""),
            "endpoint_url": environment.address("S3_ENDPOINT_URL", "https://s3.example") or None,
            # Otherwise the object takes whatever type the first uploader's browser claimed.
            "object_parameters": {"ContentType": "application/octet-stream"},
            "max_memory_size": 4 * 1024 * 1024,  # by default, a whole file is held in memory
            "client_config": Config(
                connect_timeout=3,
                read_timeout=30,
                retries={"total_max_attempts": 2, "mode": "standard"},
                # Not every S3-compatible server knows Amazon's newer checksums.
                request_checksum_calculation="when_required",
                response_checksum_validation="when_required",
            ),
        },
    }
else:
    _files = {"BACKEND": "evidence.disk.DurableStorage", "OPTIONS": {"location": DATA_DIR / "files"}}
STORAGES = {
    "default": _files,
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}

REDIS_URL = environment.address("REDIS_URL", "redis://:password@host:6379/0", ("redis", "rediss"))
# Celery's filesystem broker loses messages. Its own file keeps its writes clear of the application's lock.
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{DATA_DIR / 'broker.sqlite3'}"
if REDIS_URL:
    # A request must not wait for a broker that is down.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 2, "socket_timeout": 3}
_tls = {name: value for name, value in parse_qsl(urlsplit(REDIS_URL).query) if name.startswith("ssl_")}
if not re.fullmatch(
    "required|optional|none|CERT_(REQUIRED|OPTIONAL|NONE)", _tls.get("ssl_cert_reqs", "none")
):
    raise instance.CannotStart("In REDIS_URL, ssl_cert_reqs must be required, optional or none.")
if REDIS_URL.startswith("rediss:") and not _tls:
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": "required"}  # Celery would otherwise trust any certificate
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True  # it only stops a warning here
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_DB_REUSE_MAX = 1000  # or Celery would connect anew for every job
# A running job that its worker has not renewed for this long is given to another.
JOB_LEASE_SECONDS = environment.whole_number("JOB_LEASE_SECONDS", 30)
