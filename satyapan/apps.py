from django.apps import AppConfig
from django.utils import translation

import phrases


class SatyapanConfig(AppConfig):
    name = "satyapan"

    def ready(self) -> None:
        # Any process may queue a job, and must ring this instance's broker.
        import satyapan.celery  # noqa: F401

        phrases.translate_with(translation)
