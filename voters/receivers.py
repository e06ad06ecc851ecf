"""Checks the roll before opening, and queues the email that follows each change to an election."""

from datetime import datetime
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from accounts import mail_server
from accounts.models import User
from elections import lifecycle
from elections import signals as election_signals
from elections.background import dispatch
from elections.models import Contest, Election, Electorate, State
from voters import eligibility, holders, proxies, section_checks, sections, signals, tasks, weights
from voters.mail import deadline_notices, outbox, proxy_notices, queue, status
from voters.models import Delivery, Kind, ProxyRequest, Voter


@receiver(election_signals.checking_readiness)
def check_roll(election: Election, **kwargs: Any) -> list[str]:
    if (
        election.electorate == Electorate.ROLL
        and not election.meeting_id  # its voters come from the meeting
        and not election.voters.exists()
        and not lifecycle.is_unopposed(election)
    ):
        return [_("Nobody can vote: add voters, or use an open link.")]
    return weights.problems(election)


@receiver(election_signals.election_opened)
def invite_everyone(election: Election, **kwargs: Any) -> None:
    queue.add(election, Kind.INVITATION, election.voters.filter(holders.has_ballot_left()))


@receiver([signals.voters_added, signals.address_corrected])
def invite_newcomers(election: Election, voters: list[Voter], **kwargs: Any) -> None:
    if election.state == State.OPEN or (election.is_meeting and election.invites_early):
        newcomers = election.voters.filter(position__range=(voters[0].position, voters[-1].position))
        turn = queue.AT_ONCE if len(voters) == 1 else None
        queue.add(election, Kind.INVITATION, newcomers, turn=turn)


@receiver(signals.removing_voter)
def end_proxies(election: Election, voter: Voter, by: User, **kwargs: Any) -> None:
    if election.max_proxies:
        proxies.end_for_leaver(voter, by=by)


@receiver(signals.voters_erased)
def erase_proxy_requests(election: Election, **kwargs: Any) -> None:
    """Each holds a name or an address, as it was typed."""
    ProxyRequest.objects.filter(principal__election=election).delete()


@receiver(signals.voter_voted)
def confirm(election: Election, voter: Voter, **kwargs: Any) -> None:
    queue.add_confirmation(election, voter)


@receiver(signals.paper_taken_back)
def invite_again(election: Election, voter: Voter, **kwargs: Any) -> None:
    """Handing out the paper dropped any invitation that waited, and may have told them of a proxy's vote."""
    voter.mail.filter(kind__in=[Kind.CONFIRMATION, Kind.WITHDRAWAL]).delete()
    if election.takes_votes:
        queue.add(election, Kind.INVITATION, status.uninvited(election).filter(pk=voter.pk), turn=queue.SOON)
        if voter.holder_id:
            proxy_notices.tell(election, {voter.pk, voter.holder_id})


@receiver(election_signals.candidate_withdrawn)
def tell_of_withdrawal(election: Election, contest: Contest, **kwargs: Any) -> None:
    voted = eligibility.voters_of(contest).filter(voted=True)
    queue.add(election, Kind.WITHDRAWAL, outbox.reachable(election) & voted)


@receiver(election_signals.checking_notice)
def check_notice(election: Election, closes_at: datetime, **kwargs: Any) -> list[str]:
    return deadline_notices.warnings(election, closes_at)


@receiver(election_signals.deadline_brought_forward)
def tell_of_deadline(election: Election, **kwargs: Any) -> None:
    deadline_notices.tell(election)


@receiver(election_signals.election_closed)
def drop_late_invitations(election: Election, **kwargs: Any) -> None:
    queue.drop_keyed(election.mail.all())


@receiver(election_signals.election_cancelled)
def tell_of_cancellation(election: Election, **kwargs: Any) -> None:
    never_heard = status.invitation_is(Delivery.WAITING)
    told = outbox.reachable(election).exclude(never_heard, voted=False)
    queue.add(election, Kind.CANCELLATION, told)
    election.mail.filter(kind__in=[Kind.CONFIRMATION, Kind.WITHDRAWAL]).delete()
    queue.drop_keyed(election.mail.all())


@receiver(election_signals.sweeping)
def send_what_waits(**kwargs: Any) -> None:
    outbox.remind_due()
    if mail_server.is_set_up() and status.due().exists():
        dispatch.enqueue(tasks.send_mail)


@receiver(election_signals.checking_readiness)
def check_sections(election: Election, **kwargs: Any) -> list[str]:
    return section_checks.problems(election)


@receiver(signals.voters_erased)
def forget_sections(election: Election, **kwargs: Any) -> None:
    sections.erase(election)
