"""The locks that order casts, closes and counts.

On SQLite every transaction begins by taking the one write lock, which orders them already.
On PostgreSQL an election's lock is an advisory one rather than FOR SHARE on its row: a row that is
shared lets new sharers jump the queue, so a steady stream of casts could hold off the close for ever.
A meeting and its votes have one lock between them.
"""

import hashlib
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import TypeVar

from django.conf import settings
from django.db import Error, connection
from django.http import Http404
from django.utils.translation import gettext as _

from elections.exceptions import Conflict
from elections.models import Election, State

Item = TypeVar("Item")
BATCH = 1000


def _number(name: object) -> int:
    return int.from_bytes(hashlib.sha256(str(name).encode()).digest()[:7])


def _hold(function: str, name: object) -> None:
    assert connection.in_atomic_block, "an election can only be locked inside a transaction"
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {function}(%s)", [_number(name)])


def share(election: Election) -> None:
    """Keep the election as it is until the transaction ends, alongside other casts. Read it afterwards."""
    _hold("pg_advisory_xact_lock_shared", election.event_id)


def one_at_a_time(job: str) -> None:
    """Wait for any other transaction that is doing `job`."""
    _hold("pg_advisory_xact_lock", job)


def batches(items: Iterable[Item]) -> list[list[Item]]:
    """Each is few enough to be the values of one query."""
    listed = list(items)
    return [listed[start : start + BATCH] for start in range(0, len(listed), BATCH)]


def in_batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    """For long work that takes a lock for each batch. The pause lets in the casts that waited meanwhile."""
    for number, batch in enumerate(batches(items)):
        if number:
            time.sleep(0.02)
        yield batch


def lock(election: Election, *states: State) -> None:
    """Wait for casts under way, shut out new ones, and read the election afresh.

    With `states`, refuse unless it is in one of them.
    """
    _hold("pg_advisory_xact_lock", election.event_id)
    try:
        election.refresh_from_db()
    except Election.DoesNotExist:
        raise Http404(_("There is no such election.")) from None
    if states and election.state not in states:
        reasons: dict[str, str] = {
            State.DRAFT: _("That cannot be done before voting has opened."),
            State.OPEN: _("That cannot be done while voting is open."),
            State.CLOSED: _("That cannot be done now: voting has closed, and the result is not yet counted."),
            State.COUNTED: _("That cannot be done now: voting has closed, and the result is counted."),
            State.CANCELLED: _("That cannot be done: the election was cancelled."),
        }
        raise Conflict(reasons[election.state])


@contextmanager
def alone(job: str) -> Iterator[bool]:
    """Yield whether no other thread or process is doing `job`. The claim dies with its process."""
    with (_alone_on_postgresql if connection.vendor == "postgresql" else _alone_on_sqlite)(
        _number(job)
    ) as free:
        yield free


@contextmanager
def _alone_on_postgresql(number: int) -> Iterator[bool]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [number])
        (free,) = cursor.fetchone()
    try:
        yield free
    finally:
        if free:
            # A lost connection has released it already.
            with suppress(Error), connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [number])


@contextmanager
def _alone_on_sqlite(number: int) -> Iterator[bool]:
    # An empty database is a file lock that works the same on every system, and between threads.
    folder = settings.DATA_DIR / "locks"
    folder.mkdir(exist_ok=True)
    with closing(sqlite3.connect(folder / f"{number:x}", timeout=0, isolation_level=None)) as file:
        try:
            file.execute("PRAGMA journal_mode=OFF")
            file.execute("BEGIN IMMEDIATE")
            free = True
        except sqlite3.OperationalError:
            free = False
        yield free
