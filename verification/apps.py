from importlib import import_module

from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "verification"

    def ready(self) -> None:
        # These register job handlers, guards and what follows a move.
        for module in (
            "access",
            "corrections",
            "gate",
            "invoices.search",
            "reports",
            "rendering",
            "rotation",
            "signing",
            "weights",
        ):
            import_module(f"verification.{module}")
