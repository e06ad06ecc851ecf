"""Removes what deleted rows leave behind in the database's files."""

from django.db import connection, transaction

from elections import locks
from elections.models import PendingPurge


def purge_on_commit() -> None:
    """Purge as soon as this transaction commits, or failing that at a later sweep."""
    PendingPurge.objects.create()
    transaction.on_commit(purge, robust=True)


def purge() -> None:
    with locks.alone("purge") as free:
        pending = list(PendingPurge.objects.values_list("pk", flat=True)) if free else []
        if pending and _vacuum():
            PendingPurge.objects.filter(pk__in=pending).delete()


def _vacuum() -> bool:
    with connection.cursor() as cursor:
        # On SQLite too: secure_delete misses the copies that splitting a page leaves in its unused space.
        cursor.execute("VACUUM")
        if connection.vendor != "sqlite":
            return True
        cursor.execute("PRAGMA busy_timeout")
        (patience,) = cursor.fetchone()
        # The checkpoint shuts out writers while it waits for readers, so it must not wait long.
        cursor.execute("PRAGMA busy_timeout=1000")
        try:
            cursor.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            return not cursor.fetchone()[0]
        finally:
            cursor.execute(f"PRAGMA busy_timeout={patience}")
