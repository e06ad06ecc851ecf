"""Limits how often something may be tried.

The counts live in each process's memory, so no address or time of voting reaches the database.
With several web processes the limit is that many times higher.
"""

import hashlib
from dataclasses import dataclass

from django.core.cache import cache


@dataclass(frozen=True)
class Throttle:
    """At most `limit` attempts in the `seconds` that follow the first."""

    name: str
    limit: int
    seconds: int

    def _slot(self, who: str) -> str:
        return hashlib.sha256(f"{self.name}:{who}".encode(errors="replace")).hexdigest()

    def allows(self, who: str) -> bool:
        """Count one more attempt by `who`, and say whether it is within the limit."""
        slot = self._slot(who)
        cache.add(slot, 0, self.seconds)
        try:
            return cache.incr(slot) <= self.limit
        except ValueError:  # expired in between
            return True

    def spent(self, who: str) -> bool:
        """Whether `who` has used up the limit. It counts nothing."""
        return cache.get(self._slot(who), 0) >= self.limit
