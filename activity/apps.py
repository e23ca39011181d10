from importlib import import_module

from django.apps import AppConfig


class ActivityConfig(AppConfig):
    name = "activity"

    def ready(self) -> None:
        # These register listeners, and a job handler.
        for module in ("turns", "overlaps", "reminders"):
            import_module(f"activity.{module}")
