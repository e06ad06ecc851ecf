from typing import Any

from django.dispatch import receiver

from ballots import sealing
from elections import signals
from elections.background import doorbell
from elections.models import Election
from results import progress, tasks


@receiver([signals.election_closed, signals.election_cancelled])
def queue_count(election: Election, **kwargs: Any) -> None:
    doorbell.ring(tasks.count_election, election.pk)


@receiver(signals.sweeping)
def queue_missed_counts(**kwargs: Any) -> None:
    for election in progress.unfinished():
        if not sealing.awaits_papers(election):
            queue_count(election)
