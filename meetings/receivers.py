"""Keeps a meeting's votes, its roll and its screens in step."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Sum
from django.dispatch import receiver
from django.utils.translation import gettext as _

from accounts.models import User
from elections import signals as election_signals
from elections.exceptions import Conflict
from elections.models import Election, State
from elections.models.election import MEETING_FACTS_FORMAT
from meetings import agenda, attendance, electorate, lifecycle, presentation, pulse
from meetings.models import Room
from results import signals as result_signals
from voters import eligibility
from voters import signals as voter_signals
from voters.models import Voter


def _for_votes(function: Any) -> Any:
    def receive(election: Election, **kwargs: Any) -> Any:
        if election.meeting_id:
            return function(election, Election.objects.get(pk=election.meeting_id), **kwargs)
        return None

    return receive


@receiver(election_signals.election_opening)
@_for_votes
def take_the_roll(vote: Election, meeting: Election, by: User | None, at: datetime, **kwargs: Any) -> None:
    if _obstacles(vote, meeting):
        return
    lifecycle.invite(meeting, by=by)
    electorate.fill(vote, at)
    whole_roll = vote.item.whole_roll
    vote.max_proxies, vote.proxies_in_quorum = meeting.max_proxies, meeting.proxies_in_quorum
    if whole_roll and not (vote.quorum_percent or vote.quorum_voters):
        for name in ("quorum_percent", "quorum_voters", "quorum_by_weight"):
            setattr(vote, name, getattr(meeting, name))
    vote.meeting_facts = {
        "format": MEETING_FACTS_FORMAT,
        "title": meeting.title,
        "attendance": None if whole_roll else attendance.figures(meeting),
        "roll_weights": {},
        "earlier_contests": [],
    }


def _obstacles(vote: Election, meeting: Election, **kwargs: Any) -> list[str]:
    if meeting.state == State.CLOSED:
        return [_("The meeting has closed.")]
    if vote.item.whole_roll:
        return (
            [] if meeting.voters.filter(has_vote=True).exists() else [_("Nobody is on the meeting's roll.")]
        )
    if meeting.state == State.DRAFT:
        return [_("This vote is for those who are present: open the meeting first.")]
    found = attendance.figures(meeting)
    return [] if found["present"] or found["by_proxy"] else [_("Nobody is checked in.")]


check_meeting = receiver(election_signals.checking_readiness)(_for_votes(_obstacles))


@receiver(election_signals.election_opened)
@_for_votes
def put_the_question(vote: Election, meeting: Election, **kwargs: Any) -> None:
    if not vote.item.whole_roll:
        presentation.show(meeting, vote, by=None)
    pulse.wake(meeting.pk)


@receiver(election_signals.election_closed)
@_for_votes
def settle_facts(vote: Election, meeting: Election, **kwargs: Any) -> None:
    """The count may come much later, after papers or a casting vote, and must see things as they are now."""
    assert vote.meeting_facts
    found = list(vote.contests.all())
    vote.meeting_facts["roll_weights"] = {
        str(each.pk): eligibility.voters_of(each, meeting.pk).aggregate(all=Sum("weight", default=0))["all"]
        for each in found
        if each.options.get("of") == "roll"
    }
    if any(each.exclude_winners for each in found):
        vote.meeting_facts["earlier_contests"] = list(map(str, agenda.earlier_contests(vote)))
    vote.save(update_fields=["meeting_facts"])
    # A deadline that passes must not take the screen from the chair.
    if meeting.state == State.OPEN and not (vote.item.whole_roll and vote.past_deadline):
        presentation.show(meeting, vote, by=None)
    pulse.note_close(meeting.pk)


@receiver(result_signals.election_counted)
@_for_votes
def give_the_result(vote: Election, meeting: Election, **kwargs: Any) -> None:
    is_showing = Room.objects.filter(pk=meeting.pk, showing=vote).exists()
    if is_showing:
        presentation.show(meeting, vote, by=None)
    elif meeting.state == State.CLOSED or (not vote.item.whole_roll and len(presentation.steps(vote)) == 1):
        presentation.announce(vote, by=None)


@receiver(result_signals.finding_other_offices)
@_for_votes
def name_other_offices(vote: Election, meeting: Election, **kwargs: Any) -> list[UUID]:
    return agenda.earlier_contests(vote)


@receiver(
    [
        election_signals.election_cancelled,
        election_signals.result_published,
        election_signals.candidate_withdrawn,
        election_signals.deadline_brought_forward,
    ]
)
@_for_votes
def tell_phones(vote: Election, meeting: Election, **kwargs: Any) -> None:
    pulse.wake(meeting.pk)


@receiver(voter_signals.paper_taken_back)
@_for_votes
def follow_again(vote: Election, meeting: Election, voter: Voter, **kwargs: Any) -> None:
    """While the paper was out, their copy kept its holder, whatever became of the proxy."""
    assert voter.member_id
    electorate.follow_roll(meeting, [voter.member_id])


@receiver(voter_signals.emptying_roll)
def keep_voters(election: Election, **kwargs: Any) -> None:
    if election.is_meeting and election.votes.filter(state=State.OPEN).exists():
        raise Conflict(_("One of the meeting's votes is open, so its roll cannot be emptied."))


@receiver(voter_signals.proxy_changed)
def keep_the_limit(election: Election, voters: Sequence[Voter], **kwargs: Any) -> None:
    if election.is_meeting:
        electorate.check_proxy_limit(election, {each.holder_id for each in voters if each.holder_id})


@receiver([voter_signals.voters_added, voter_signals.proxy_changed])
def follow_members(election: Election, voters: Sequence[Voter], **kwargs: Any) -> None:
    follow_changes(election, [voter.pk for voter in voters])


@receiver(voter_signals.voters_changed)
def follow_changes(election: Election, ids: Sequence[UUID], **kwargs: Any) -> None:
    if election.is_meeting:
        electorate.follow_roll(election, ids)
