"""Keeps voting keys and one-time tokens out of the log."""

import logging
import re

SECRET_PATH = re.compile(r"/(v|o|accounts)/\S+")


class DiscreetFormatter(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def formatMessage(self, record: logging.LogRecord) -> str:
        return SECRET_PATH.sub(r"/\1/…", super().formatMessage(record))
