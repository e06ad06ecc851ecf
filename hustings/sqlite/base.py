"""SQLite makes a waiting writer sleep and try again, so in a rush of casts one can lose for seconds on end.

Here writers queue before they ask, and each is woken when its turn comes. The queue is only for fairness:
SQLite's own lock is what keeps two writers apart.
"""

import os
import sys
import threading
from contextlib import ExitStack, suppress
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

_threads = threading.Lock()


class DatabaseWrapper(base.DatabaseWrapper):
    _turn: ExitStack | None = None

    def _start_transaction_under_autocommit(self) -> None:
        with ExitStack() as turn:
            if not _threads.acquire(timeout=self.settings_dict["OPTIONS"]["timeout"]):
                raise OperationalError("database is locked")
            turn.callback(_threads.release)
            self._wait_for_other_processes(turn)
            super()._start_transaction_under_autocommit()  # type: ignore[misc]
            self._turn = turn.pop_all()

    def _wait_for_other_processes(self, turn: ExitStack) -> None:
        if sys.platform != "win32":  # where `serve` is one process
            import fcntl

            # Not the database's own file: closing that would drop SQLite's locks on it.
            with suppress(OSError):
                file = os.open(f"{self.settings_dict['NAME']}-queue", os.O_RDWR | os.O_CREAT, 0o600)
                turn.callback(os.close, file)
                fcntl.flock(file, fcntl.LOCK_EX)

    def _end_turn(self) -> None:
        if turn := self._turn:
            self._turn = None
            turn.close()

    def _commit(self) -> Any:
        # A commit that fails is followed by a rollback.
        super()._commit()  # type: ignore[misc]
        self._end_turn()

    def _rollback(self) -> Any:
        try:
            super()._rollback()  # type: ignore[misc]
        finally:
            self._end_turn()

    def _close(self) -> Any:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            self._end_turn()
