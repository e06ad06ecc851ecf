"""The open link, which gives a ballot to each browser that has not voted."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from ballots import voted_cookie
from ballots.context import moment, render_page
from ballots.decorators import fall_back_on, voter_page
from ballots.views.key_entry import wrong_link
from elections.models import Election, Electorate, State
from voters import keys
from voters.keys import Key


@voter_page
def follow(request: HttpRequest, code: str) -> HttpResponse:
    """Each visit gets a key of its own. Nothing is stored until that key casts."""
    elections = Election.objects.filter(electorate=Electorate.OPEN_LINK)
    election = elections.filter(open_code=keys.as_meant(code)).exclude(open_code="").first()
    if election is None:
        return wrong_link(request)
    fall_back_on(election, request)
    # Someone who had begun a ballot keeps its key, and so their draft.
    begun = Key.typed(request.POST.get("key", ""))
    key = begun if keys.open_election(begun) == election else keys.open_key(election)
    receipt = "" if election.state == State.CANCELLED else voted_cookie.receipt_in(request, election)
    if receipt and "someone_else" not in request.POST:
        return already_voted(election, receipt, key)
    response = redirect("ballots:ballot", key.text)
    if receipt:
        voted_cookie.remember(response, election, receipt, next_key=key)
    return response


def already_voted(election: Election, receipt: str, unused: Key, *, posted: bool = False) -> HttpResponse:
    context = {
        "election": election,
        "receipt": receipt,
        "key": unused.text,
        "posted": posted,
        "closes": moment(election, election.closes_at),
    }
    return render_page("already_voted", context, 409 if posted else 200)
