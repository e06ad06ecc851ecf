"""Runs the web application under Granian."""

import gc
import ipaddress
import multiprocessing
import os
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import connections
from django.urls import reverse
from granian import Granian
from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels

# Each holds a connection to the database, and is taken up for as long as a request's body is arriving.
THREADS = 12


def warm_up() -> None:
    """Import every view now, so that the first voter does not wait and forked processes share the memory."""
    reverse("healthz")
    connections.close_all()
    gc.freeze()


def run(address: str, port: int, *, when_ready: Callable[[], None]) -> None:
    """Serve until SIGINT or SIGTERM."""
    server = Granian(
        "hustings.wsgi:application",
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=settings.WEB_PROCESSES,
        blocking_threads=THREADS,
        blocking_threads_idle_timeout=600,
        respawn_failed_workers=True,
        workers_kill_timeout=8,
        log_access=False,
        log_level=LogLevels.error,
        log_dictconfig=settings.LOGGING | {"loggers": dict(settings.LOGGING["loggers"])},
    )
    server.on_startup(threading.Thread(target=_announce, args=(address, port, when_ready), daemon=True).start)
    server.serve(target_loader=_load, wrap_loader=False)


def _load() -> Any:
    threading.Thread(target=_die_with_parent, daemon=True).start()
    from hustings.wsgi import application

    return application


def _die_with_parent() -> None:
    """A process that outlived a killed `serve` would keep the port, and go on running the old version."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _announce(address: str, port: int, when_ready: Callable[[], None]) -> None:
    listening = ipaddress.ip_address(address)
    family, loopback = (socket.AF_INET, "127.0.0.1") if listening.version == 4 else (socket.AF_INET6, "::1")
    while True:
        time.sleep(0.05)
        with suppress(OSError), socket.socket(family) as probe:
            probe.connect((loopback if listening.is_unspecified else address, port))
            probe.sendall(b"GET /healthz HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
            if probe.recv(4096):
                break
    when_ready()
