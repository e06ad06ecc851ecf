"""Middleware that assumes HTTPS behind a proxy, refuses a bad body, and takes voters past the session."""

from collections.abc import Callable
from typing import cast

from django.conf import settings
from django.core.handlers.exception import convert_exception_to_response
from django.http import HttpRequest, HttpResponse
from django.urls import resolve
from django.utils import translation
from django.utils.translation import gettext as _

from desk.api.exceptions import Failure
from hustings.views import error_page, language_of

View = Callable[[HttpRequest], HttpResponse]

# Anyone may post to these. The largest possible ballot is half this size.
PUBLIC_PATHS = (
    *("/v/", "/m/", "/o/", "/lost/", "/support/", "/results/", "/accounts/"),
    *("/api/v1/vote/", "/api/v1/nominate/", "/api/v1/support/"),
)
PUBLIC_BYTES = 2_000_000
VOTING_PATHS = ("/v/", "/m/", "/api/v1/vote/")
# Where the gateway puts the status for a body that it gave up on.
BODY_FAULT = "hustings.body_fault"


def assume_https(view: View) -> View:
    """An https address means a proxy. One that does not name the scheme must not cause endless redirects."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.SECURE_SSL_REDIRECT:
            request.META.setdefault("HTTP_X_FORWARDED_PROTO", "https")
        return view(request)

    return middleware


def voting_needs_no_session(view: View) -> View:
    """The key is the credential, so voting skips the middleware after this, which is all about signing in."""

    def call_view(request: HttpRequest) -> HttpResponse:
        match = request.resolver_match = resolve(request.path_info)
        response = match.func(request, *match.args, **match.kwargs)
        return response.render() if hasattr(response, "render") else response

    straight_to_view = cast(View, convert_exception_to_response(call_view))

    def middleware(request: HttpRequest) -> HttpResponse:
        return (straight_to_view if request.path_info.startswith(VOTING_PATHS) else view)(request)

    return middleware


def largest_body(path: str) -> int:
    return PUBLIC_BYTES if path.startswith(PUBLIC_PATHS) else settings.DATA_UPLOAD_MAX_MEMORY_SIZE


def limit_body(view: View) -> View:
    """Refuse a body by its declared size, or because it did not all arrive."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if status := request.META.get(BODY_FAULT):
            return refusal(request, status)
        length = _length(request)
        # Django would read a chunked body as an empty one.
        if length is None and "HTTP_TRANSFER_ENCODING" in request.META:
            return refusal(request, 411)
        if length and length > largest_body(request.path):
            return refusal(request, 413)
        return view(request)

    return middleware


def _length(request: HttpRequest) -> int | None:
    declared = str(request.META.get("CONTENT_LENGTH") or "")
    return int(declared) if declared.isdecimal() else None


def refusal(request: HttpRequest, status: int) -> HttpResponse:
    if request.path.startswith("/api/"):
        return Failure(status, _advice(request, status)).reply()
    with translation.override(language_of(request)):
        heading = _("That is too large") if status == 413 else _("This request could not be read")
        return error_page(request, status, heading, _advice(request, status))


def _advice(request: HttpRequest, status: int) -> str:
    if status == 411:
        return _("Send the request again with a Content-Length header.")
    if status == 413:
        size, limit = _length(request) or 0, min(largest_body(request.path), settings.MAX_UPLOAD_BYTES)
        advice = _("You sent %(size).1f MB, and the limit is %(limit)d MB. Nothing was changed.")
        return advice % {"size": size / 1e6, "limit": limit / 1e6}
    cause = _("It did not all arrive in time.") if status == 408 else _("The server is busy.")
    return _("%s Nothing was changed. Send it again.") % cause
