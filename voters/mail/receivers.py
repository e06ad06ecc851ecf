"""The email that follows from what happens to an election."""

from typing import Any

from django.conf import settings
from django.dispatch import receiver

from elections import signals as election_signals
from elections.background import doorbell
from elections.models import Election, State
from voters import signals, tasks
from voters.mail import outbox, queueing, status
from voters.models import Delivery, Kind, Voter


@receiver(election_signals.election_opened)
def invite_everyone(election: Election, **kwargs: Any) -> None:
    queueing.queue(election, Kind.INVITATION, election.voters.all())


@receiver([signals.voters_added, signals.address_corrected])
def invite_newcomers(election: Election, voters: list[Voter], **kwargs: Any) -> None:
    if election.state == State.OPEN:
        newcomers = election.voters.filter(position__range=(voters[0].position, voters[-1].position))
        turn = queueing.AT_ONCE if len(voters) == 1 else None
        queueing.queue(election, Kind.INVITATION, newcomers, turn=turn)


@receiver(signals.voter_voted)
def confirm(election: Election, voter: Voter, **kwargs: Any) -> None:
    queueing.queue_confirmation(election, voter)


@receiver(election_signals.election_closed)
def drop_late_invitations(election: Election, **kwargs: Any) -> None:
    queueing.drop_keyed(election.mail.all())


@receiver(election_signals.election_cancelled)
def tell_of_cancellation(election: Election, **kwargs: Any) -> None:
    never_heard = status.invitation_is(Delivery.WAITING)
    told = outbox.reachable(election).exclude(never_heard, voted=False)
    queueing.queue(election, Kind.CANCELLATION, told)
    election.mail.filter(kind=Kind.CONFIRMATION).delete()
    queueing.drop_keyed(election.mail.all())


@receiver(election_signals.sweeping)
def send_what_waits(**kwargs: Any) -> None:
    outbox.remind_due()
    if settings.MAIL_CONFIGURED and status.due().exists():
        doorbell.ring(tasks.send_mail)
