"""Decorators for voters' pages: the voter's language, no caching, and a page for database failures."""

import logging
from contextlib import suppress
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import translation
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from ballots.casting import Unconfirmed
from ballots.context import render_page
from ballots.forms import carried_fields
from elections.models import Election
from elections.permissions import View

COOKIE_SECONDS = 365 * 24 * 3600


def _chosen(request: HttpRequest) -> str | None:
    asked = request.GET.get("lang", "")
    return asked if asked in dict(settings.LANGUAGES) else None


def wanted_language(request: HttpRequest) -> str | None:
    """The language that the reader chose, or else their browser's. None if we have none of those."""
    header = request.META.get("HTTP_ACCEPT_LANGUAGE", "")
    accepted = [code for code, weight in parse_accept_lang_header(header) if weight]
    for code in (_chosen(request), request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME), *accepted):
        with suppress(LookupError):
            return translation.get_supported_language_variant(code or "")
    return None


def fall_back_on(election: Election, request: HttpRequest) -> None:
    """For a view that is `in_voters_language`, as soon as it knows its election."""
    if wanted_language(request) is None:
        request.LANGUAGE_CODE = election.locale
        translation.activate(election.locale)


def in_voters_language(view: View) -> View:
    """`?lang=fr` switches language, and a cookie remembers it.

    Where the reader wants no language that we have, a view that is given its election is in the election's.
    """

    @wraps(view)
    def translated(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        # Kept on the request for the error pages, which are made after the view has gone.
        request.LANGUAGE_CODE = wanted_language(request) or settings.LANGUAGE_CODE
        with translation.override(request.LANGUAGE_CODE):
            if args and isinstance(args[0], Election):
                fall_back_on(args[0], request)
            response = view(request, *args, **kwargs)
        response["Content-Language"] = request.LANGUAGE_CODE
        if chosen := _chosen(request):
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


logger = logging.getLogger(__name__)


def voter_page(view: View) -> View:
    """The key is the credential, so these pages need no CSRF token."""

    @wraps(view)
    def guarded(request: HttpRequest, **kwargs: Any) -> HttpResponseBase:
        try:
            return view(request, **kwargs)
        except Unconfirmed:
            return _unavailable(request)
        except Error as error:
            logger.error("A voter's page could not use the database: %s", type(error).__name__)
            return _unavailable(request)

    allowed = require_http_methods(["GET", "HEAD", "POST"])(guarded)
    return csrf_exempt(never_cache(in_voters_language(allowed)))


def _unavailable(request: HttpRequest) -> HttpResponse:
    """Made from the request alone, so that it keeps the choices while the database is down."""
    step = request.POST.get("step")
    context = {"fields": carried_fields(request.POST), "step": step if step in ("cast", "edit") else "review"}
    return render_page("unavailable", context, 503)
