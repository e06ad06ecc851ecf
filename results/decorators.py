"""Decorators that decide who may open a result page."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib.auth.views import redirect_to_login
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from ballots.decorators import in_voters_language
from elections.models import Audience, Election, State
from elections.permissions import View, granted
from results.publication import TEAM_VISIBILITY, Visibility, published_visibility

# Says that this browser showed a key of the election. It does not say which.
PASS_COOKIE = "voter"
PASS_SECONDS = 30 * 24 * 3600


def pass_signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="results.access")


def _has_pass(request: HttpRequest, election: Election) -> bool:
    try:
        return pass_signer().unsign(request.COOKIES.get(PASS_COOKIE, ""), PASS_SECONDS) == str(election.pk)
    except signing.BadSignature:
        return False


def visibility_for(request: HttpRequest, election: Election) -> Visibility | None:
    request.permissions = granted(request.user, election)  # type: ignore[attr-defined]
    if request.permissions:  # type: ignore[attr-defined]
        return TEAM_VISIBILITY
    if election.published_at and (election.audience == Audience.PUBLIC or _has_pass(request, election)):
        return published_visibility(election)
    return None


def shows(part: str | None = None) -> Callable[[View], View]:
    """Guard a result page whose URL holds `election_id`; `part` is a field of Visibility that it needs.

    The view gets the election and the reader's Visibility instead, and runs in the election's time zone.
    The team reads it in English, like its other pages, and anyone else in their own language.
    Only the team gets through before the election is counted.
    """

    def guard(view: View) -> View:
        def if_published(
            request: HttpRequest, election: Election, visibility: Visibility, **kwargs: Any
        ) -> HttpResponseBase:
            if part and not getattr(visibility, part):
                raise PermissionDenied(_("This part of the result has not been published."))
            return view(request, election, visibility, **kwargs)

        @wraps(view)
        def guarded(request: HttpRequest, election_id: UUID, **kwargs: Any) -> HttpResponseBase:
            election = get_object_or_404(Election, pk=election_id)
            visibility = visibility_for(request, election)
            if visibility is None:
                return turn_away(request, election)
            with timezone.override(election.zone):
                page = if_published if visibility.team else in_voters_language(if_published)
                return page(request, election, visibility, **kwargs)

        return never_cache(guarded)

    return guard


@in_voters_language
def turn_away(request: HttpRequest, election: Election, wrong_key: bool = False) -> HttpResponseBase:
    context = {
        "election": election,
        "for_voters": election.published_at is not None,
        "wrong_key": wrong_key,
        "sign_in": redirect_to_login(f"/results/{election.pk}/")["Location"],
    }
    return render(request, "results/not_published.html", context, status=403)


def once_counted(view: View) -> Callable[..., HttpResponseBase]:
    """Until the count is done, send the reader to the page that says what it is waiting for."""

    @wraps(view)
    def guarded(request: HttpRequest, election: Election, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if election.state != State.COUNTED:
            return redirect("results:overview", election.pk)
        return view(request, election, *args, **kwargs)

    return guarded
