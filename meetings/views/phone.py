"""A member's one page for the evening, on their own phone or on a device that members share."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from ballots import casting, sql
from ballots.casting import CannotVote, Standing, Status, WrongKey
from ballots.context import render_page
from ballots.decorators import fall_back_on, voter_page
from ballots.forms import Choice, answers_of
from ballots.views import ballot, key_entry
from elections import rules
from elections.exceptions import Refused
from elections.models import Election, State
from meetings import attendance
from meetings.models import Room
from meetings.seat import MembersBallot, Seat, is_settled, short_id
from results.declaration import Declaration
from voters import eligibility, holders
from voters.keys import Key
from voters.models import Voter


@require_safe
def pulse(request: HttpRequest, meeting_id: UUID) -> HttpResponse:
    """The gateway repeats this reply for a moment, so most phones' requests never get here."""
    counters = Room.objects.filter(pk=meeting_id).values_list("pulse", flat=True).first()
    if counters is None:
        raise Http404
    return HttpResponse(counters, "text/plain", headers={"Cache-Control": "no-store"})


@voter_page
def phone(request: HttpRequest, key: str) -> HttpResponse:
    typed = Key.typed(key)
    member = sql.voter_of(typed)
    if member and not member.election.is_meeting:
        return redirect("ballots:ballot", typed.text)
    with suppress(WrongKey):
        if member:
            return Visit(request, typed, member).answer()
    return key_entry.wrong_link(request)


@voter_page
def shared_device(request: HttpRequest) -> HttpResponse:
    """The key travels in the form, so that the browser's history never holds it."""
    if "key" not in request.POST or request.POST.get("step") == "finish":
        return render_page("shared_key", {}, folder="meetings")
    key = Key.pasted(request.POST["key"][:300])
    member = sql.voter_of(key)
    with suppress(WrongKey):
        if member and member.election.is_meeting:
            return Visit(request, key, member, is_shared=True).answer()
    context = {"typed": request.POST["key"][:300], "problem": key_entry.what_is_wrong(key)}
    return render_page("shared_key", context, 400, folder="meetings")


def _id(text: str | None) -> UUID | None:
    try:
        return UUID(text) if text else None
    except ValueError:
        raise WrongKey from None


@dataclass
class Visit:
    request: HttpRequest
    key: Key
    member: Voter
    is_shared: bool = False

    def answer(self) -> HttpResponse:
        fall_back_on(self.member.election, self.request)
        form = self.request.POST
        if "vote" in form:
            return self._take_step(form)
        try:
            if form.get("step") == "check_in":
                attendance.check_in_with_code(self.member, form.get("code", "")[:100])
            elif form.get("step") == "leave":
                attendance.check_out(self.member, by=None)
        except Refused as refusal:
            return self._present(problem=str(refusal), status=400)
        return self._present()

    def _seat(self) -> Seat:
        known = self.request.GET.get("known", "").split() if self.request.method != "POST" else None
        return Seat(self.key, self.member, known=None if self.is_shared else known)

    def _take_step(self, form: QueryDict) -> HttpResponse:
        standing = casting.standing_of(self.key, _id(form.get("for")), _id(form.get("vote")))
        if standing.status == Status.HAS_CAST or not ballot.is_current(standing, form):
            return self._present(just_cast=standing, outcome=casting.Outcome.ALREADY_STORED)
        if standing.status not in (Status.CAN_VOTE, Status.CAN_CHANGE):
            return self._refuse(CannotVote(standing))

        def cast(choices: list[Choice]) -> HttpResponse:
            try:
                done = casting.cast(self.key, answers_of(choices), standing)
            except CannotVote as refusal:
                return self._refuse(refusal)
            return ballot.forgetting(self.request, self._present(just_cast=standing, outcome=done.outcome))

        return self._ballot(standing, form, cast, {})

    def _refuse(self, refusal: CannotVote) -> HttpResponse:
        lost = _("These choices were not stored.")
        return self._present(problem=f"{refusal} {lost}", status=409)

    def _present(self, *, status: int = 200, **news: Any) -> HttpResponse:
        """Whatever comes next: a ballot, or the wait for one. `news` is what has just happened."""
        seat = self._seat()
        news["seat"] = seat
        if chosen := self._asked_for(seat) or seat.next_ballot(any_vote=self.is_shared):
            standing = casting.standing_of(self.key, chosen.claim.on_behalf_of, chosen.vote.pk)
            if standing.status in (Status.CAN_VOTE, Status.CAN_CHANGE):
                return self._ballot(standing, None, None, news)
        return self._waiting(seat, news, status)

    def _waiting(self, seat: Seat, news: dict[str, Any], status: int) -> HttpResponse:
        last = next((vote for vote in reversed(seat.votes) if _is_under_way(vote)), None)
        cast = [each for each in seat.ballots if each.voter.voted and (self.is_shared or each.vote == last)]
        facts = (seat.state, seat.is_present, seat.may_check_in, last and (last.pk, last.state), len(cast))
        context = self._frame(seat, last if last and last.state == State.OPEN else None) | news
        context |= {
            "election": seat.meeting,
            "under_way": last,
            "cast": cast,
            "state": " ".join(map(str, facts)),
        }
        return render_page("waiting", context, status, folder="meetings")

    def _asked_for(self, seat: Seat) -> MembersBallot | None:
        query = self.request.GET
        if self.request.method == "POST" or "vote" not in query:
            return None
        wanted = (_id(query["vote"]), _id(query.get("for")))
        for each in seat.ballots:
            if (each.vote.pk, each.claim.on_behalf_of) == wanted:
                return each if each.to_cast or (each.can_change and "change" in query) else None
        return None

    def _ballot(
        self, standing: Standing, form: QueryDict | None, cast: Any, news: dict[str, Any]
    ) -> HttpResponse:
        claim = standing.claim

        def render(page: str, context: dict[str, Any], status: int = 200) -> HttpResponse:
            asked = rules.asked(eligibility.contests_of(standing.election, standing.voter))
            context |= self._frame(news.get("seat") or self._seat(), standing.election) | news
            context |= {
                "claim": claim,
                "state": f"{claim.vote} {claim.on_behalf_of}",
                # One choice from a short list is its own review.
                "casts_at_once": len(asked) == 1 and asked[0].method.ballot in ("motion", "choose"),
                "has_own_title": [each.title for each in asked] != [standing.election.title],
                "draft": "" if self.is_shared else context["draft"],
            }
            return render_page(page, context, status, folder="meetings")

        return ballot.take_step_from(standing, form, cast=cast, render=render)

    def _frame(self, seat: Seat, on_screen: Election | None) -> dict[str, Any]:
        listed = (
            []
            if self.is_shared
            else [
                _entry(seat, vote, vote == on_screen)
                for vote in sorted(seat.votes, key=_last_news, reverse=True)
            ]
        )
        # Only when the link is opened: the phones' own requests come all at once.
        is_opening = self.request.method != "POST" and "known" not in self.request.GET
        may_be_asked = is_opening and seat.meeting.max_proxies and seat.state != State.CLOSED
        return {
            "seat": seat,
            "entries": listed,
            "shared": self.is_shared,
            "key": self.key.text,
            "asked_by": holders.asking(self.member) if may_be_asked else (),
        }


def _is_under_way(vote: Election) -> bool:
    """Whether the room is voting on it, or waiting for its result."""
    return not vote.item.whole_roll and not is_settled(vote)


def _last_news(vote: Election) -> int:
    """When it closed or, until then, opened."""
    moment = vote.closed_at or vote.opened_at
    return round(moment.timestamp() * 1000) if moment else 0


def _entry(seat: Seat, vote: Election, is_on_screen: bool) -> dict[str, Any]:
    ballots = [each for each in seat.ballots if each.vote is vote]
    facts = (vote.state, is_settled(vote), is_on_screen, [(each.query, each.to_cast) for each in ballots])
    return {
        "vote": vote,
        "id": short_id(vote),
        "state": " ".join(map(str, facts)),
        "at": str(_last_news(vote)),
        "settled": is_settled(vote),
        "hidden": is_on_screen,
        "ballots": ballots,
        "result": _result(vote, get_language()) if vote.published_at else "",
    }


@lru_cache(maxsize=256)
def _result(vote: Election, language: str | None) -> SafeString:
    """A stored result never changes."""
    return render_to_string(
        "meetings/result.html", {"declared": Declaration(vote, head_to_head=False), "vote": vote}
    )
