from importlib import import_module

from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "registry"

    def ready(self) -> None:
        # These register job handlers, guards and what follows a move.
        for module in ("credits.acceptance", "credits.issuance", "double_counting.overlaps"):
            import_module(f"registry.{module}")
