from importlib import import_module

from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        # These register job handlers and guards.
        for module in ("runs", "guards", "revised_plans", "rendering", "amendments.edits"):
            import_module(f"monitoring.{module}")
