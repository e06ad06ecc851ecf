from django.apps import AppConfig


class ResultsConfig(AppConfig):
    name = "results"

    def ready(self) -> None:
        import results.announcing
        import results.receivers  # noqa: F401
