"""Voters' pages speak the voter's language: the one they chose, or else their browser's."""

from functools import wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import translation

from elections.permissions import View

COOKIE_SECONDS = 365 * 24 * 3600


def in_voters_language(view: View) -> View:
    """`?lang=fr` switches language, and a cookie remembers it."""

    @wraps(view)
    def translated(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        asked = request.GET.get("lang", "")
        chosen = asked if asked in dict(settings.LANGUAGES) else None
        language = chosen or translation.get_language_from_request(request)
        with translation.override(language):
            response = view(request, *args, **kwargs)
        response["Content-Language"] = language
        if chosen:
            response.set_cookie(
                settings.LANGUAGE_COOKIE_NAME,
                chosen,
                max_age=COOKIE_SECONDS,
                secure=settings.LANGUAGE_COOKIE_SECURE,
                httponly=True,
                samesite="Lax",
            )
        return response

    return translated
