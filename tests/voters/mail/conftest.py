from datetime import timedelta

import pytest
from django.utils import timezone

from tests.smtp import smtp  # noqa: F401
from voters.models import Mail


@pytest.fixture
def retry(work):
    """Call it to skip to the next try. It returns how many seconds away that was."""

    def skip_the_wait():
        waiting = Mail.objects.exclude(retry_at=None)
        wait = (min(waiting.values_list("retry_at", flat=True)) - timezone.now()).total_seconds()
        waiting.update(retry_at=timezone.now() - timedelta(seconds=1))
        work()
        return wait

    return skip_the_wait
