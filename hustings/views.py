"""The health check and the error pages."""

from django.conf import settings
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from ballots.decorators import wanted_language


def healthz(request: HttpRequest) -> HttpResponse:
    """200 when the database answers."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
    except Error:
        return HttpResponse("The database cannot be reached.\n", status=503, content_type="text/plain")
    return HttpResponse("ok\n", content_type="text/plain")


def language_of(request: HttpRequest) -> str:
    """That of the page that failed. If it had none, the reader's, unless they have signed in to organise."""
    is_organiser = settings.SESSION_COOKIE_NAME in request.COOKIES
    wanted = None if is_organiser else wanted_language(request)
    return getattr(request, "LANGUAGE_CODE", None) or wanted or settings.LANGUAGE_CODE


def error_page(
    request: HttpRequest, status: int, heading: str | Promise, advice: str | Promise
) -> HttpResponse:
    with translation.override(language_of(request)):
        # No request is passed, so that a page about a broken database does not need one.
        page = render_to_string("error.html", {"heading": heading, "advice": advice})
    return HttpResponse(page, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _(
        "It was damaged, was over 50 MB, or used an address other than this server's HUSTINGS_URL. "
        "Go back and try again."
    )
    return error_page(request, 400, _("This request could not be read"), advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(
        request, 403, _("You cannot do that"), str(exception) or _("Ask the owner of the election.")
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = _("Check that the whole address was copied. If it is an election's, you may not be on its team.")
    return error_page(request, 404, _("Page not found"), advice)


def server_error(request: HttpRequest) -> HttpResponse:
    advice = _("The fault is the server's. Go back and try again in a moment.")
    return error_page(request, 500, _("Something went wrong"), advice)


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = _("Nothing was changed. Go back, copy what you typed, reload the page and send it again.")
    return error_page(request, 403, _("This form has expired"), advice)
