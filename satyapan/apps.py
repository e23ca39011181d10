from django.apps import AppConfig
from django.utils import translation

import phrases


class SatyapanConfig(AppConfig):
    name = "satyapan"

    def ready(self) -> None:
        # Any process may queue a job, and must dispatch it to this instance's broker.
        import satyapan.celery  # noqa: F401
        from satyapan import hooks

        hooks.connect()
        phrases.translate_with(translation)
