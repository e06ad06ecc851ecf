"""Whether background work is being done at all."""

from datetime import datetime, timedelta

from django.utils import timezone

from elections.models import Heartbeat

# Each beat is a synced write, so most sweeps leave none.
INTERVAL = timedelta(seconds=10)
STALLED_AFTER = timedelta(seconds=45)


def last_beat() -> datetime | None:
    return Heartbeat.objects.values_list("at", flat=True).first()


def beat() -> None:
    last = last_beat()
    if last is None or abs(timezone.now() - last) >= INTERVAL:
        Heartbeat.objects.update_or_create(pk=1, defaults={"at": timezone.now()})


def stalled() -> bool:
    last = last_beat()
    return last is None or timezone.now() - last > STALLED_AFTER
