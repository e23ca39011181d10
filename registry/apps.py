from importlib import import_module

from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "registry"

    def ready(self) -> None:
        # It registers what follows the registry's moves.
        import_module("registry.acceptance")
