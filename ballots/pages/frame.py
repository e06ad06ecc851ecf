"""What all voters' pages have in common: no cache, no session, and an answer when the database has none."""

import logging
from datetime import datetime
from functools import wraps
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.template.loader import render_to_string
from django.utils import dateformat
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from ballots.casting import Unconfirmed
from ballots.pages.choices import carried_fields
from ballots.pages.language import in_voters_language
from elections.models import Election
from elections.permissions import View

logger = logging.getLogger(__name__)


def show(page: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
    # Without the request, a template cannot reach the session or the signed-in user.
    context = context | {"page": page, "languages": settings.LANGUAGES, "assets": settings.STATIC_URL}
    return HttpResponse(render_to_string(f"ballots/{page}.html", context), status=status)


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
    return show("unavailable", context, 503)


def moment(election: Election, when: datetime | None) -> str:
    """A time in the election's zone, as markup to which the browser adds the voter's own."""
    if when is None:
        return ""
    local = when.astimezone(election.zone)
    # Translators: a Django date format, such as "Friday 5 March 2027, 17:00".
    text = dateformat.format(local, _("l j F Y, H:i"))
    zone = local.tzname() or ""
    return format_html(
        '<time datetime="{}">{} {}</time>',
        local.isoformat(timespec="seconds"),
        text,
        zone if zone.isalpha() else f"UTC{zone}",
    )
