"""The door: checking members in and out, by name or by their slip, and handing out papers."""

from dataclasses import dataclass
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.sessions import signed_in_user
from ballots import papers, sql
from counting.wording.outcome import quorum
from counting.wording.phrases import listed
from desk import roll_queries
from desk.views.meetings.decorators import meeting_page
from elections.error_display import shown_as_message
from elections.models import Election
from elections.permissions import Permission
from meetings import agenda, attendance
from voters import weights
from voters.keys import KEY_LENGTH, Key
from voters.models import Voter
from voters.models.roll import copy_id

ROWS = 25


@dataclass(frozen=True)
class Row:
    member: Voter
    is_present: bool
    may_have_paper: bool
    with_paper: UUID | None  # their id in the open vote, if they were handed its paper


@meeting_page(Permission.RUN)
def door(request: HttpRequest, meeting: Election) -> HttpResponse:
    """One box takes a name, or the key from a slip. It is posted, so that no address holds a key."""
    typed = request.POST.get("find", "").strip()[:300]
    key, as_typed = Key.pasted(typed), "as_typed" in request.POST
    member = sql.voter_of(key) if len(key.text) == KEY_LENGTH else None
    if member and member.election_id == meeting.pk and not as_typed:
        return _check_in(request, meeting, member)
    found = roll_queries.matching(meeting, str(member.pk) if member else typed)
    members = list(found.select_related("attendance", "holder").prefetch_related("principals")[: ROWS + 1])
    if request.method == "POST" and typed and len(members) == 1 and not as_typed:
        return _check_in(request, meeting, members[0])
    figures, vote = attendance.figures(meeting), agenda.open_in_room(meeting).last()
    context = {
        "election": meeting,
        "tab": "door",
        "typed": typed,
        "site_url": settings.SITE_URL,
        "rows": _rows(members[:ROWS], vote),
        "more": len(members) > ROWS,
        "vote": vote,
        "attendance": figures,
        "quorum": quorum(figures),
    }
    quiet = {"messages": ()} if as_typed or "live" in request.GET else {}
    return render(request, "desk/meetings/door.html", context | quiet)


def _rows(members: list[Voter], vote: Election | None) -> list[Row]:
    waiting, with_paper = set(), {}
    if vote and weights.allow_papers(vote):
        copies = vote.voters.filter(pk__in=[copy_id(vote.pk, each.pk) for each in members])
        waiting = set(copies.filter(voted=False, has_vote=True).values_list("member_id", flat=True))
        with_paper = dict(copies.filter(on_paper=True).values_list("member_id", "pk"))
    return [
        Row(
            each,
            hasattr(each, "attendance") and not each.attendance.left_at,
            each.pk in waiting,
            with_paper.get(each.pk),
        )
        for each in members
    ]


def _check_in(request: HttpRequest, meeting: Election, member: Voter) -> HttpResponse:
    with shown_as_message(request):
        again = meeting.voters.filter(attendance.PRESENT, pk=member.pk).exists()
        attendance.check_in(member, by=signed_in_user(request))
        text = (_("%s was already checked in.") if again else _("%s is checked in.")) % member
        if principals := [str(each) for each in member.principals.all()]:
            text += " " + _("They hold the proxy of %s.") % listed(principals)
        (messages.warning if again else messages.success)(request, text)
    return redirect("meeting:door", meeting.pk)


@meeting_page(Permission.RUN)
@require_POST
def at_door(request: HttpRequest, meeting: Election, voter_id: UUID) -> HttpResponse:
    member = get_object_or_404(meeting.voters, pk=voter_id)
    if "out" not in request.POST:
        return _check_in(request, meeting, member)
    with shown_as_message(request):
        attendance.check_out(member, by=signed_in_user(request))
        messages.success(request, _("%s is checked out.") % member)
    return redirect("meeting:door", meeting.pk)


@meeting_page(Permission.RUN)
def hand_out_paper(request: HttpRequest, meeting: Election, vote: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(vote.voters.select_related("holder"), pk=copy_id(vote.pk, voter_id))
    if request.method != "POST":
        return render(
            request, "desk/meetings/hand_out.html", {"election": meeting, "vote": vote, "voter": voter}
        )
    with shown_as_message(request):
        papers.hand_out(voter, by=signed_in_user(request), to_holder=voter.holder_id is not None)
        messages.success(request, _("%s now votes on paper.") % voter)
    return redirect("meeting:door", meeting.pk)
