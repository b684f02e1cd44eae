from importlib import import_module

from django.apps import AppConfig


class RacesConfig(AppConfig):
    name = "races"

    def ready(self) -> None:
        for room in ("history", "entering", "hearings", "notices", "subscriptions"):
            import_module(f"races.{room}.receivers")
