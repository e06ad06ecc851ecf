from django.apps import AppConfig
from django.utils.translation import gettext, ngettext

from counting.wording import language


class ResultsConfig(AppConfig):
    name = "results"

    def ready(self) -> None:
        import results.receivers
        import results.result_email  # noqa: F401

        language.install(language.Catalogue(gettext, ngettext))
