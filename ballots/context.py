"""Renders a voter's page."""

from datetime import datetime
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.utils.html import format_html

from elections import zones
from elections.models import Election


def render_page(
    page: str, context: dict[str, Any], status: int = 200, *, folder: str = "ballots"
) -> HttpResponse:
    # Without the request, a template cannot reach the session or the signed-in user.
    context = context | {"page": page, "assets": settings.STATIC_URL}
    return HttpResponse(render_to_string(f"{folder}/{page}.html", context), status=status)


def moment(election: Election, when: datetime | None) -> str:
    """A time in the election's zone, as markup to which the browser adds the voter's own."""
    if when is None:
        return ""
    text = zones.in_full(when, election.zone)
    exact = when.astimezone(election.zone).isoformat(timespec="seconds")
    return format_html('<time datetime="{}">{}</time>', exact, text)
