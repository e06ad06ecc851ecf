"""The roll: searched, filtered and paged, or as a file."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from counting.formats.text import tidy
from desk.roll import selection
from desk.roll.frame import page
from elections.models import Election, Electorate
from elections.permissions import Permission, needs
from voters import erasing, weights
from voters.mail import status
from voters.turnout import turnout

PAGE_SIZE = 50


@needs(Permission.RUN)
def show(request: HttpRequest, election: Election) -> HttpResponse:
    if election.electorate != Electorate.ROLL:
        return redirect("roll:reach", election.pk)
    filters = selection.filters(election)
    query, chosen = tidy(request.GET.get("q", "")[:254]), request.GET.get("show", "")
    chosen = chosen if chosen in filters else ""
    voters = selection.listed(election, query, chosen)
    return page(
        request,
        election,
        "roll",
        section="roll",
        voters=Paginator(voters, PAGE_SIZE).get_page(request.GET.get("page")),
        turnout=turnout(election),
        query=query,
        chosen=chosen,
        filters=[(name, label) for name, (label, _condition) in filters.items()],
        weighted=weights.is_weighted(election),
        emails=bool(election.opened_at) and (not status.obstacle(election) or election.mail.exists()),
        can_erase=erasing.can_erase(election),
    )


@needs(Permission.RUN)
def export(request: HttpRequest, election: Election) -> HttpResponse:
    return selection.roll_file(election)
