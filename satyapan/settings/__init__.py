"""Settings. With no environment, everything lives in the data folder."""

import os
from pathlib import Path

import django_stubs_ext

from satyapan.settings import environment
from satyapan.settings.accounts import *  # noqa: F403
from satyapan.settings.api import *  # noqa: F403
from satyapan.settings.languages import *  # noqa: F403
from satyapan.settings.logs import *  # noqa: F403
from satyapan.settings.security import *  # noqa: F403
from satyapan.settings.stack import *  # noqa: F403

django_stubs_ext.monkeypatch()

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
ASSETS = PACKAGE if (PACKAGE / "templates").is_dir() else PACKAGE.parent

OFFER_DEMO_ACCOUNTS = False  # `serve --demo` alone turns it on
DEMO_PASSWORDS: dict[str, str] = {}  # by email; likewise
# An RFC 3161 authority for the instance's signatures, and a PEM file of roots for signers' own certificates.
TIMESTAMP_URL = environment.address("TIMESTAMP_URL", "https://timestamps.example")
FURTHER_ROOTS = os.environ.get("FURTHER_ROOTS", "")

ROOT_URLCONF = "satyapan.urls"

INSTALLED_APPS = [
    "satyapan",
    "api",
    "activity",
    "registry",
    "verification",
    "monitoring",
    "projects",
    "methodologies",
    "reference",
    "evidence",
    "accounts",
    "jobs",
    "audit",
    "common",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_htmx",
    "drf_spectacular",
]

MIDDLEWARE = [
    "satyapan.middleware.observe",
    "satyapan.middleware.content_security_policy",
    "satyapan.middleware.mark_demo",
    "satyapan.middleware.limit_size",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "satyapan.middleware.PagesLanguage",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "accounts.middleware.AccountErrorMiddleware",
    "accounts.lakh_grouping.lakh_grouping_middleware",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "common.templatetags.wording",
                "common.templatetags.figures",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.messages.context_processors.messages",
                "accounts.acting.context",
                "satyapan.demo.accounts.context",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
# One upload may be 256 MB; a form may carry a few, and a larger one still gets a page that explains.
LARGEST_REQUEST = 1024**3
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000  # a tick for each parameter of a large period
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 1024 * 1024  # cells pasted from a spreadsheet
DATA_UPLOAD_MAX_NUMBER_FILES = 200  # each adds its id to the address of the page that enters them in turn

TIME_ZONE = "Asia/Kolkata"
