from importlib import import_module

from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        # These register job handlers and guards.
        for module in (
            "results.runs",
            "workflow.guards",
            "workflow.revised_plans",
            "report.pdf_job",
            "amendments.edits",
        ):
            import_module(f"monitoring.{module}")
