"""Keeps voting keys, one-time tokens and choices out of the log."""

import copy
import logging
import re
import traceback
from typing import Any

from django.core.exceptions import DisallowedHost, ImproperlyConfigured
from django.db import InterfaceError, OperationalError
from django.template import TemplateDoesNotExist, TemplateSyntaxError

SECRET_PATH = re.compile(r"/(v|o|m|n|accounts)/[^\s<]+")
# Any other exception's message may quote what it was given: a key, or a row of marks.
SAFE_TO_QUOTE = (
    *(OperationalError, InterfaceError, ConnectionError, ImproperlyConfigured),
    *(ImportError, NameError, TemplateDoesNotExist, TemplateSyntaxError),
)


def _described(error: BaseException) -> str:
    name = type(error).__name__
    return f"{name}: {str(error).partition(chr(10))[0]}" if isinstance(error, SAFE_TO_QUOTE) else name


class DiscreetFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        record = copy.copy(record)
        record.exc_text = None
        if record.exc_info and isinstance(record.exc_info[1], DisallowedHost):
            record.msg, record.args, record.exc_info = (
                "Refused a host name other than HUSTINGS_URL's.",
                (),
                None,
            )
        elif request := getattr(record, "request", None):
            view = getattr(getattr(request, "resolver_match", None), "view_name", "a request")
            record.msg, record.args = "%s for %s", (getattr(record, "status_code", "Error"), view)
        elif isinstance(record.args, tuple):
            record.args = tuple(_described(a) if isinstance(a, BaseException) else a for a in record.args)
        return super().format(record)

    def formatMessage(self, record: logging.LogRecord) -> str:
        return SECRET_PATH.sub(r"/\1/…", super().formatMessage(record))

    def formatException(self, ei: Any) -> str:
        """Where each exception in the chain was raised, and its kind."""
        chain: list[BaseException] = []
        error = ei[1]
        while error is not None and error not in chain:
            chain.append(error)
            error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        reports = ("".join(traceback.format_tb(each.__traceback__)) + _described(each) for each in chain)
        return "\nwhich came from\n".join(reports)
