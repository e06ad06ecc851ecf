"""Sends a new voting link to an address on the roll. The page is the same whoever is on it."""

from uuid import UUID

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from accounts import mail_server
from accounts.client_address import client_address
from accounts.throttling import Throttle
from ballots.context import render_page
from ballots.decorators import fall_back_on, voter_page
from elections.models import Election, Electorate, State
from voters.mail import outbox

REQUESTS = Throttle("lost-link-page", limit=30, seconds=600)
LONGEST_ADDRESS = 254
EARLY = Q(state=State.DRAFT, invites_early=True)


@voter_page
def ask(request: HttpRequest, election_id: UUID | None = None) -> HttpResponse:
    """A voter with no link seldom knows the election's id. Without it, every open roll is tried."""
    with_roll = Election.objects.filter(electorate=Electorate.ROLL, meeting=None)
    election = get_object_or_404(with_roll, pk=election_id) if election_id else None
    if election:
        fall_back_on(election, request)
    address = request.POST.get("email", "").strip()
    context = {
        "election": election,
        "address": address[:LONGEST_ADDRESS],
        "can_send": mail_server.is_set_up(),
        "not_open": election is not None and not election.sends_links,
    }
    if request.method != "POST" or not context["can_send"] or context["not_open"]:
        return render_page("lost_link", context)
    if not _could_be_address(address):
        problem = _("Enter an email address, such as name@example.org.")
        return render_page("lost_link", context | {"problem": problem}, 400)
    if not REQUESTS.allows(client_address(request)):
        problem = _("Too many links have been asked for from this network. Try again in ten minutes.")
        return render_page("lost_link", context | {"problem": problem}, 429)
    for each in [election] if election else with_roll.filter(Q(state=State.OPEN) | EARLY):
        outbox.send_lost_link(each, address)
    return render_page("lost_link", context | {"sent": True})


def _could_be_address(text: str) -> bool:
    """No stricter than this: the roll decides what an address is."""
    name, _at, domain = text.rpartition("@")
    return bool(name and domain) and text.isprintable() and len(text) <= LONGEST_ADDRESS
