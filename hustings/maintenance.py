"""Holds a new version back until the installer has found it healthy.

Until then the upgrade may be undone, so nothing may happen that undoing it would lose: no ballot, no change
by an organiser, and no email with a key. The hold is a file, so that it outlasts a reboot.
"""

import threading
import time
from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

from hustings.install.layout import ON_HOLD
from hustings.middleware import View, refusal


def on_hold() -> bool:
    return (settings.DATA_DIR / ON_HOLD.name).exists()


def refuse_while_on_hold(view: View) -> View:
    if not on_hold():  # a hold begins only while the server is stopped
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info == "/healthz" or not on_hold():
            return view(request)
        return refusal(request, 503)

    return middleware


def after_hold(start: Callable[[], object]) -> None:
    def wait() -> None:
        while on_hold():
            time.sleep(0.2)
        start()

    if on_hold():
        threading.Thread(target=wait, daemon=True).start()
    else:
        start()
