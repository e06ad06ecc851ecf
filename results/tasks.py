from celery import shared_task

from elections import locks
from results import official, progress
from results.dashboard import tasks as what_if_tasks  # noqa: F401  (so that workers know them)


@shared_task
def count_election(election_id: str) -> None:
    with locks.alone(f"count {election_id}") as free:
        if free and (election := progress.unfinished().filter(pk=election_id).first()):
            official.finish(election)
