from importlib import import_module

from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "verification"

    def ready(self) -> None:
        # These register job handlers, guards and what follows a move.
        for module in (
            "access",
            "reports.corrections",
            "reports.gate",
            "invoices.search",
            "reports.preparing",
            "reports.pdf_job",
            "signing.rotation",
            "signing.signing_steps",
            "review.sensitivity",
        ):
            import_module(f"verification.{module}")
