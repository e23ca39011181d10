import sys

from satyapan.settings import environment

_LEVEL = environment.one_of("LOG_LEVEL", ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL"), "WARNING")
_QUIET = {
    "ERROR": ("django.request", "waitress.queue", "fontTools", "gunicorn.access"),
    # They log each flaw of a PDF that is being checked, which the verdict gives in words.
    "CRITICAL": ("pyhanko", "pyhanko_certvalidator"),
    # Below this they tell of every step, and may quote what they send.
    "WARNING": ("celery", "kombu", "weasyprint", "botocore", "boto3", "s3transfer", "urllib3"),
}
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "satyapan.logs.Json"}, "plain": {"()": "satyapan.logs.Plain"}},
    "handlers": {
        "stderr": {"class": "logging.StreamHandler", "formatter": "plain" if sys.stderr.isatty() else "json"}
    },
    "root": {"handlers": ["stderr"], "level": _LEVEL},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "gunicorn.error": {"handlers": [], "propagate": True},
        **{name: {"level": level} for level, names in _QUIET.items() for name in names},
    },
}
