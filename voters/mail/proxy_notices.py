"""Queues the email that says where a voter's proxies stand. A later one takes the place of one that waits."""

from collections.abc import Collection
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from accounts.throttling import Throttle
from elections import locks
from elections.models import Election
from voters.mail import queue
from voters.models import Kind, Mail, Voter

NOTICES = Throttle("proxy notices to a voter", 4, 3600)


def tell(election: Election, voter_ids: Collection[UUID]) -> None:
    """Past the limit a notice is put off, not dropped, so the last word always arrives.

    Before links go out there is none: the invitation will say the same.
    """
    if not election.sends_links:
        return
    for pk in voter_ids:
        voter, waiting = Voter.objects.filter(pk=pk), Mail.objects.filter(voter=pk, kind=Kind.PROXY)
        if NOTICES.allows(str(pk)):
            queue.add(election, Kind.PROXY, voter, turn=queue.SOON)
            continue
        due = waiting.values_list("retry_at", flat=True).first()
        queue.add(election, Kind.PROXY, voter, turn=queue.SOON)
        waiting.update(retry_at=due or timezone.now() + timedelta(seconds=NOTICES.seconds))


def tell_all(election: Election, voter_ids: Collection[UUID]) -> None:
    """For a list that an organiser has imported."""
    for batch in locks.batches(voter_ids if election.sends_links else ()):
        queue.add(election, Kind.PROXY, Voter.objects.filter(pk__in=batch))
