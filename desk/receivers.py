from typing import Any

from django.dispatch import receiver

from desk.elections.files import pending
from elections import signals


@receiver(signals.sweeping)
def expire_uploads(**kwargs: Any) -> None:
    pending.expire()
