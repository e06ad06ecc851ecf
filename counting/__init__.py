"""Count the ballots of an election. See docs/library.md."""

from typing import TYPE_CHECKING, Any

from counting.ballots import Ballots
from counting.errors import BallotFileError, OptionError
from counting.options import OPTIONS, Option
from counting.registry import METHODS, Method

if TYPE_CHECKING:
    from counting.formats import read_ballots

__all__ = [
    "METHODS",
    "OPTIONS",
    "BallotFileError",
    "Ballots",
    "Method",
    "Option",
    "OptionError",
    "read_ballots",
]


def __getattr__(name: str) -> Any:
    # The file readers are loaded on first use: a count of stored ballots needs none of them.
    if name == "read_ballots":
        from counting.formats import read_ballots

        return read_ballots
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
