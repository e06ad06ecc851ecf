from celery import shared_task

from elections import purging, schedule, signals
from elections.background import doorbell, heartbeat
from elections.models import PendingPurge


@shared_task
def sweep() -> None:
    """Open and close what is due, then let every app queue the work that waits in its rows."""
    failures = []
    # A fault in one step must not stop the other elections from being closed and counted.
    for step in (schedule.open_due, schedule.close_due, _ring_for_waiting_work):
        try:
            step()
        except Exception as error:
            failures.append(error)
    if failures:
        raise failures[0]
    heartbeat.beat()


def _ring_for_waiting_work() -> None:
    signals.sweeping.send_robust(None)
    if PendingPurge.objects.exists():
        doorbell.ring(purge)


@shared_task
def purge() -> None:
    purging.purge()
