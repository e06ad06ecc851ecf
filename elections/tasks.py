from celery import shared_task

from elections import purging, schedule, signals
from elections.background import doorbell, heartbeat
from elections.models import PendingPurge


@shared_task
def sweep() -> None:
    """Open and close what is due, then let every app queue the work that waits in its rows."""
    schedule.open_due()
    schedule.close_due()
    signals.sweeping.send_robust(None)
    if PendingPurge.objects.exists():
        doorbell.ring(purge)
    heartbeat.beat()


@shared_task
def purge() -> None:
    purging.purge()
