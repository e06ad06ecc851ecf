"""The Help link: a template tag, and the middleware that tells it which page is being shown."""

from contextvars import ContextVar
from functools import cache

from django import template
from django.http import HttpRequest, HttpResponse
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from hustings.manual import pages
from hustings.manual.parts import part_for
from hustings.middleware import View

register = template.Library()

# Voters' pages and error pages are rendered without the request, so that they cannot reach a session.
_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def note_request(view: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        token = _request.set(request)
        try:
            return view(request)
        finally:
            _request.reset(token)

    return middleware


@register.simple_tag(takes_context=True)
def help_link(context: template.Context) -> SafeString:
    request = _request.get()
    if request is None or request.resolver_match is None:
        return _link(pages.CONTENTS, get_language(), new_tab=True)
    match = request.resolver_match
    on_team = bool(getattr(request, "permissions", None))
    state = getattr(context.get("election"), "state", "") if on_team else ""
    part = part_for(match.view_name, case=match.kwargs.get("subject", state), on_team=on_team)
    # A new tab leaves a half-marked ballot, or any other form, as it is.
    return _link(part, get_language(), new_tab=match.namespace != "manual")


@cache
def _link(part: str, language: str, *, new_tab: bool) -> SafeString:
    name, _hash, anchor = part.partition("#")
    address = pages.address(pages.in_language(name, language), anchor)
    if not new_tab:
        return format_html('<a class="help" href="{}">{}</a>', address, _("Help"))
    return format_html(
        '<a class="help" href="{}" target="_blank" rel="noreferrer">'
        '{}<span class="visually-hidden"> {}</span></a>',
        address,
        _("Help"),
        _("(opens in a new tab)"),
    )
