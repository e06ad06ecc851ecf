"""The words of a contest that elects nobody: its options are chosen, for places.

Messages are written once, for an election. Within `choosing`, each is reworded before it is translated and
before any name is put into it, so translators see both forms as whole sentences.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar

_WORDS = {
    "a candidate": "an option",
    "a further candidate": "a further option",
    "candidate": "option",
    "candidates": "options",
    "elect": "choose",
    "elects": "chooses",
    "elected": "chosen",
    "seat": "place",
    "seats": "places",
    "nobody": "no option",
    "nobody else": "no other option",
    "anyone": "any option",
    "everyone": "every option",
    "someone": "an option",
    "whoever": "whichever option",
    "all who are": "all that are",
    "who is": "which is",
    "who are": "which are",
    "who get": "which get",
    "who holds": "that holds",
    "who reaches": "that reaches",
    "who withdrew": "now withdrawn",
    "someone else": "another option",
    "who did": "that did",
    "nobody voted": "nobody voted",
    "that they do not": "that it does not",
    "and their votes": "and its votes",
    "help them": "help it",
    "harms them": "harms it",
    "put below them": "put below it",
    "beside them": "beside it",
    "put them": "put it",
    "again without them": "again without it",
    "whom": "which",
    "those who": "those that",
    "decided who is": "decided what is",
    "stood": "were offered",
}
# A placeholder's name is left alone.
_PATTERN = re.compile(
    rf"(?<!%\()(?<!{{)\b(?:{'|'.join(sorted(_WORDS, key=len, reverse=True))})\b", re.IGNORECASE
)
_is_choosing = ContextVar("is_choosing", default=False)


class Worded(Protocol):
    @property
    def says_chosen(self) -> bool: ...


P = ParamSpec("P")
T = TypeVar("T")
W = TypeVar("W", bound=Worded)


@lru_cache(maxsize=2048)
def as_chosen(message: str) -> str:
    def swap(found: re.Match[str]) -> str:
        word = _WORDS[found[0].lower()]
        return word.capitalize() if found[0][0].isupper() else word

    return _PATTERN.sub(swap, message)


def reworded(message: str) -> str:
    """The message in the words now in force. It must hold no user's text."""
    return as_chosen(message) if _is_choosing.get() else message


@contextmanager
def choosing(says_chosen: bool = True) -> Iterator[None]:
    token = _is_choosing.set(says_chosen)
    try:
        yield
    finally:
        _is_choosing.reset(token)


def says_chosen(outcome: Mapping[str, Any]) -> bool:
    return outcome.get("wording") == "chosen"


def in_its_words(function: Callable[Concatenate[W, P], T]) -> Callable[Concatenate[W, P], T]:
    """Run a function, or a method, in the words of its first argument."""

    @wraps(function)
    def worded(subject: W, /, *args: P.args, **kwargs: P.kwargs) -> T:
        with choosing(subject.says_chosen):
            return function(subject, *args, **kwargs)

    return worded
