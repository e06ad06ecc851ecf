"""Holds back voting until nominations are settled, and follows changes to the roll."""

from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elections import bulk
from elections import signals as election_signals
from elections.exceptions import Conflict
from elections.models import Election
from nominations import calls, states
from nominations.models import Nomination, Proposal, Stage
from nominations.states import State
from voters import signals as voter_signals
from voters.mail import queue
from voters.models import Kind, Voter


@receiver(election_signals.checking_readiness)
def check_nominations(election: Election, **kwargs: Any) -> list[str]:
    if (call := calls.call_of(election)) is None:
        return []
    problems = [_("Nominations are still open.")] if call.is_open else []
    found = states.statuses(states.nominations_of(election))
    if undecided := sum(each.state == State.AWAITING_DECISION for each in found):
        text = ngettext(
            "%d nomination has yet to be accepted or rejected.",
            "%d nominations have yet to be accepted or rejected.",
            undecided,
        )
        problems.append(text % undecided)
    text = _(
        '%(name)s was accepted for "%(title)s", but can no longer vote in it. '
        "Correct the roll, or reject the nomination."
    )
    return problems + [
        text % {"name": each.nomination.name, "title": each.nomination.contest.title}
        for each in found
        if each.state == State.ACCEPTED and not each.is_eligible
    ]


@receiver(election_signals.election_opened)
def drop_late_calls(election: Election, **kwargs: Any) -> None:
    if election.invites_early:
        calls.drop_waiting_calls(election)


@receiver([voter_signals.voters_added, voter_signals.address_corrected])
def call_newcomers(election: Election, voters: list[Voter], **kwargs: Any) -> None:
    if (call := calls.call_of(election)) and call.is_open:
        newcomers = calls.uncalled(election).filter(position__range=(voters[0].position, voters[-1].position))
        queue.add(election, Kind.CALL, newcomers, turn=queue.AT_ONCE if len(voters) == 1 else None)


@receiver(voter_signals.emptying_roll)
def keep_nominees(election: Election, **kwargs: Any) -> None:
    if election.invites_early and election.voters.filter(nominations__stage=Stage.STANDING).exists():
        message = _(
            "Members are standing, and emptying the roll would void their nominations and supporters. "
            "Import the new list to update the roll, or reject the nominations first."
        )
        raise Conflict(message)


@receiver(voter_signals.voters_erased)
def erase_nominations(election: Election, **kwargs: Any) -> None:
    """The candidates stay, as part of the result."""
    bulk.delete(Nomination.objects.filter(contest__election=election))
    bulk.delete(Proposal.objects.filter(contest__election=election))
