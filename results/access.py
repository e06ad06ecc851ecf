"""Guards the result pages."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.core import signing
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from accounts.client_address import client_address
from ballots.casting import WrongKey, standing_of
from ballots.pages.entry import WRONG_KEYS
from ballots.pages.language import in_voters_language
from elections.models import Audience, Election
from elections.permissions import View, granted
from results.publishing import TEAM_SIGHT, Sight, published_sight
from voters.keys import Key

# Says that this browser showed a key of the election. It does not say which.
PASS_COOKIE = "voter"
PASS_SECONDS = 30 * 24 * 3600


def _signer() -> signing.TimestampSigner:
    return signing.TimestampSigner(salt="results.access")


def _has_pass(request: HttpRequest, election: Election) -> bool:
    try:
        return _signer().unsign(request.COOKIES.get(PASS_COOKIE, ""), PASS_SECONDS) == str(election.pk)
    except signing.BadSignature:
        return False


def sight_of(request: HttpRequest, election: Election) -> Sight | None:
    request.permissions = granted(request.user, election)  # type: ignore[attr-defined]
    if request.permissions:  # type: ignore[attr-defined]
        return TEAM_SIGHT
    if election.published_at and (election.audience == Audience.PUBLIC or _has_pass(request, election)):
        return published_sight(election)
    return None


def shows(part: str | None = None) -> Callable[[View], View]:
    """Guard a result page whose URL holds `election_id`; `part` is a field of Sight that it needs.

    The view gets the election and the reader's Sight instead, and runs in the election's time zone.
    Only the team gets through before the election is counted.
    """

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, election_id: UUID, **kwargs: Any) -> HttpResponseBase:
            election = get_object_or_404(Election, pk=election_id)
            sight = sight_of(request, election)
            if sight is None:
                return _turn_away(request, election)
            if part and not getattr(sight, part):
                raise PermissionDenied(_("This part of the result has not been published."))
            with timezone.override(election.zone):
                return view(request, election, sight, **kwargs)

        return never_cache(guarded)

    return guard


@in_voters_language
def _turn_away(request: HttpRequest, election: Election, wrong_key: bool = False) -> HttpResponseBase:
    context = {
        "election_id": election.pk,
        "for_voters": election.published_at is not None,
        "wrong_key": wrong_key,
        "sign_in": redirect_to_login(f"/results/{election.pk}/")["Location"],
    }
    return render(request, "results/not_published.html", context, status=403)


@csrf_exempt
@never_cache
def admit_voter(request: HttpRequest, election_id: UUID) -> HttpResponseBase:
    """Trade a posted voting key, or link, for a pass to a result that is published to voters."""
    election = get_object_or_404(Election, pk=election_id)
    path = f"/results/{election.pk}/"
    response = redirect(path)
    if request.method != "POST":
        return response
    try:
        if standing_of(Key.pasted(request.POST.get("key", ""))).election != election:
            raise WrongKey
    except WrongKey:
        refusal = _turn_away(request, election, wrong_key=True)
        if not WRONG_KEYS.allows(client_address(request)):
            refusal.status_code = 429
        return refusal
    response.set_cookie(
        PASS_COOKIE,
        _signer().sign(str(election.pk)),
        path=path,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response
