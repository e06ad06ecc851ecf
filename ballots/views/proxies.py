"""A voter's own page for proxies: asking and revoking, accepting and handing back, and a holder's ballots."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.throttling import Throttle
from ballots import sql
from ballots.context import moment, render_page
from ballots.decorators import fall_back_on, voter_page
from ballots.proxy_context import ballots_of
from ballots.views import key_entry
from elections.exceptions import Refused
from elections.validation import one_line
from voters import holders, proxies, proxy_requests, roll
from voters.keys import Key
from voters.models import ProxyRequest, Voter
from voters.proxies import BrokenRule, Fault

# Each may send somebody an email.
REQUESTS = Throttle("proxy requests of a voter", limit=5, seconds=3600)
LONGEST_NAME = 254


@voter_page
def manage(request: HttpRequest, key: str) -> HttpResponse:
    typed_key = Key.typed(key)
    voter = sql.voter_of(typed_key)
    if voter is None:
        return key_entry.wrong_link(request)
    fall_back_on(voter.election, request)
    if not voter.election.max_proxies:
        return redirect("ballots:ballot", typed_key.text)
    if request.method != "POST":
        return _page(voter, typed_key, {"done": request.GET.get("done")})
    action = request.POST.get("action", "")
    typed = one_line(request.POST.get("holder", "").replace("\0", ""))
    if action == "ask" and (mistake := _mistake(voter, typed)):
        return _page(voter, typed_key, {"typed": typed, "mistake": mistake[0]}, mistake[1])
    try:
        _act(action, voter, typed, request.POST.get("principal", ""))
    except BrokenRule as broken:
        place = "mistake" if broken.faults[0] == Fault.ONESELF else "problem"
        return _page(voter, typed_key, {"typed": typed, place: _in_words(broken.faults[0], action)}, 400)
    except Refused:
        problem = _("That can no longer be done. This page shows how things stand now.")
        return _page(sql.voter_of(typed_key) or voter, typed_key, {"problem": problem}, 409)
    return redirect(f"{request.path}?done={action}")


def _mistake(voter: Voter, typed: str) -> tuple[str, int] | None:
    if not typed or len(typed) > LONGEST_NAME:
        return _("Enter their email address or their full name."), 400
    if not REQUESTS.allows(str(voter.pk)):
        return _("You have asked too many times. Try again in an hour, or ask the organisers."), 429
    return None


def _act(action: str, voter: Voter, typed: str, principal_id: str) -> None:
    def principal() -> Voter:
        """Only one whom the page lists, so that the reply to a guessed id says nothing."""
        listed = holders.principals_of(voter) if action == "hand_back" else holders.asking(voter)
        try:
            return listed.get(pk=UUID(principal_id))
        except (ValueError, Voter.DoesNotExist):
            raise Refused(principal_id) from None

    actions: dict[str, Callable[[], object]] = {
        "ask": lambda: proxy_requests.ask(voter, typed),
        "withdraw": lambda: proxy_requests.withdraw(voter),
        "revoke": lambda: proxies.end(voter, by=None),
        "accept": lambda: proxy_requests.accept(voter, principal()),
        "decline": lambda: proxy_requests.decline(principal(), by=None, holder=voter),
        "hand_back": lambda: proxies.end(principal(), by=None, holder=voter),
    }
    if action not in actions:
        raise Refused(action)
    actions[action]()


def _in_words(fault: Fault, action: str) -> str:
    if fault == Fault.ONESELF:
        return _(
            "That is your own name or address. If you share an address, enter their full name. "
            "If you share a name, enter their address."
        )
    if fault == Fault.TOO_MANY:
        return _("You already hold as many proxies as one person may.")
    if fault == Fault.PRINCIPAL_HOLDS and action == "accept":
        return _("They now hold a proxy themselves, so they cannot give one.")
    return _("Nobody can both give a proxy and hold one.")


def _page(voter: Voter, key: Key, context: dict[str, Any], status: int = 200) -> HttpResponse:
    election = voter.election
    can_change = roll.can_change(election)
    context = context | {
        "election": election,
        "key": key.text,
        "owner": voter,
        "can_change": can_change,
        "lines": ballots_of(voter, key),
        "asking": list(holders.asking(voter)) if can_change else [],
        "own_request": ProxyRequest.objects.filter(principal=voter).first(),
        "opens": moment(election, election.opens_at),
    }
    return render_page("proxies", context, status)
