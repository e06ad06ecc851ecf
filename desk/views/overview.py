"""An election's overview page and its audit log."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.sessions import signed_in_user
from desk import example
from desk.checklist import checklist
from desk.contest_summary import summaries
from elections import audit_log
from elections.background import heartbeat
from elections.downloads import csv_file
from elections.error_display import shown_as_message
from elections.models import Election, Electorate, State
from elections.permissions import Permission, needs
from results.count_status import progress
from voters import keys, named_log
from voters.mail import outbox, status
from voters.turnout import Turnouts

LOG_PAGE_SIZE = 100


def _standing(election: Election) -> dict[str, Any]:
    """What can change while the page is being read. When `stage` does, the page is out of date."""
    waiting = progress(election)
    relies_on_worker = election.state == State.OPEN or (election.state == State.DRAFT and election.opens_at)
    stalled = bool(relies_on_worker) and heartbeat.stalled()
    turnouts = Turnouts(election, returned_only=True)
    figures = turnouts.whole
    everyone_voted = bool(figures.voted) and figures.voted == figures.eligible
    stage = (election.state, election.takes_votes, bool(election.opens_at), everyone_voted, waiting, stalled)
    return {
        "election": election,
        "turnout": figures,
        "sectional": turnouts.sectional,
        "everyone_voted": everyone_voted,
        "progress": waiting,
        "stalled": stalled,
        "stage": " ".join(map(str, stage)),
    }


@needs(Permission.READ)
def overview(request: HttpRequest, election: Election) -> HttpResponse:
    if election.is_meeting:
        return redirect("meeting:chair", election.pk)
    if election.meeting_id and election.state == State.DRAFT:
        return redirect("meeting:vote", election.meeting_id, election.pk)
    context = _standing(election) | {"tab": "overview", "summaries": summaries(election)}
    if election.state == State.DRAFT:
        context["checklist"] = checklist(election)
    if election.state == State.OPEN:
        context["example_voter"] = example.own_voter(election)
    if election.electorate == Electorate.OPEN_LINK:
        context["open_link"] = keys.open_link(election)
    context["emails"] = not status.obstacle(election)
    return render(request, f"desk/overview/{election.state}.html", context)


@needs(Permission.READ)
def live(request: HttpRequest, election: Election) -> HttpResponse:
    standing = _standing(election)
    figures = render_to_string("desk/overview/turnout.html", standing)
    return JsonResponse({"stage": standing["stage"], "turnout": figures})


@needs(Permission.RUN)
@require_POST
def send_trial(request: HttpRequest, election: Election) -> HttpResponse:
    user = signed_in_user(request)
    with shown_as_message(request):
        outbox.send_trial(election, by=user)
        messages.success(request, _("Sent a trial invitation to %s.") % user.email)
    return redirect("desk:overview", election.pk)


@needs(Permission.READ)
def log(request: HttpRequest, election: Election) -> HttpResponse:
    entries = audit_log.entries(election).select_related("election")
    with_names = Permission.RUN in request.permissions  # type: ignore[attr-defined]
    if "download" in request.GET:
        return _log_file(election, named_log.lines(election, list(entries), with_names=with_names))
    page = Paginator(entries.order_by("-id"), LOG_PAGE_SIZE).get_page(request.GET.get("page"))
    lines = named_log.lines(election, list(page), with_names=with_names)
    context = {"election": election, "tab": "log", "page": page, "lines": lines}
    return render(request, "desk/log.html", context)


def _log_file(election: Election, lines: list[named_log.Line]) -> HttpResponse:
    rows = (
        [
            line.entry.at.astimezone(election.zone).isoformat(" ", "seconds"),
            line.entry.actor or "Hustings",
            line.entry.election.title,
            line.text,
        ]
        for line in lines
    )
    return csv_file(election, "log", ["When", "Who", "Where", "What"], rows)
