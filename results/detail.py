"""The tables of preferences that are stored with a contest's outcome."""

from typing import Any

from counting import Result

DETAIL_FORMAT = 1


def detail_of(result: Result) -> dict[str, Any]:
    return {"format": DETAIL_FORMAT}
