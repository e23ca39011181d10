"""Settings for signing in, and for mail."""

import os

from satyapan.settings import environment

EMAIL_URL = environment.address(
    "EMAIL_URL", "smtp+tls://user:password@mail.example:587", ("smtp", "smtp+tls", "smtps")
)
EMAIL_FROM = os.environ.get("EMAIL_FROM", "")

# In the database, so that every process counts the same attempts. A migration makes the table.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
PASSWORD_HASHERS = ["accounts.sign_in.hashers.PasswordHasher"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "account_login"
MESSAGE_STORAGE = "common.messages.TranslatingStorage"
ACCOUNT_ADAPTER = "accounts.sign_in.adapter.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_SESSION_REMEMBER = False
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
# By account, never by network address: behind a proxy, one person's failures would lock everyone out.
ACCOUNT_RATE_LIMITS = {
    "login": None,
    "login_failed": "5/5m/key,20/h/key",
    "mail_link": "5/h/key",
    "sign_ups": "200/h/key",  # in all, since each mails a stranger or waits for the registry
}
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}", "OPTIONS": options}
    for name, options in (
        ("MinimumLengthValidator", {"min_length": 10}),
        ("CommonPasswordValidator", {}),
        ("NumericPasswordValidator", {}),
    )
]
MFA_ADAPTER = "accounts.sign_in.adapter.MFAAdapter"
MFA_FORMS = {"authenticate": "accounts.forms.identity.SecondStepForm"}
MFA_TOTP_ISSUER = "Satyapan"
MFA_TOTP_TOLERANCE = 1  # a phone's clock may be half a minute out
