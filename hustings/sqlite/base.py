"""SQLite makes a waiting writer sleep and try again, so in a rush of casts one can lose for seconds on end.

Here the threads of one process queue before they ask. SQLite's own lock still decides between processes.
"""

import threading
from typing import Any

from django.db import OperationalError
from django.db.backends.sqlite3 import base

_queue = threading.Lock()


class DatabaseWrapper(base.DatabaseWrapper):
    _writing = False

    def _start_transaction_under_autocommit(self) -> None:
        if not _queue.acquire(timeout=self.settings_dict["OPTIONS"]["timeout"]):
            raise OperationalError("database is locked")
        self._writing = True
        try:
            super()._start_transaction_under_autocommit()  # type: ignore[misc]
        except BaseException:
            self._leave_queue()
            raise

    def _leave_queue(self) -> None:
        if self._writing:
            self._writing = False
            _queue.release()

    def _commit(self) -> Any:
        # A commit that fails is followed by a rollback.
        super()._commit()  # type: ignore[misc]
        self._leave_queue()

    def _rollback(self) -> Any:
        try:
            super()._rollback()  # type: ignore[misc]
        finally:
            self._leave_queue()

    def _close(self) -> Any:
        try:
            super()._close()  # type: ignore[misc]
        finally:
            self._leave_queue()
