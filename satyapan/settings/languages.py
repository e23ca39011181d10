"""The languages of the pages: English, and each that has a compiled catalogue."""

from pathlib import Path

from django.conf import global_settings
from django.utils.translation import to_language

_CATALOGUES = Path(__file__).resolve().parent.parent / "locale"
_CODES = sorted(to_language(path.parts[-3]) for path in _CATALOGUES.glob("*/LC_MESSAGES/django.mo"))

USE_I18N = True
LANGUAGE_CODE = "en-gb"
LOCALE_PATHS = [_CATALOGUES]
# With Django's own list, a Hindi browser would get Django's few words in Hindi among ours in English.
LANGUAGES = [(code, dict(global_settings.LANGUAGES).get(code, code)) for code in (LANGUAGE_CODE, *_CODES)]
