"""Translation without Django. Messages are English until a server hands over its own gettext.

Both functions take the values of a message's named placeholders as keywords.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from gettext import NullTranslations

from counting.wording.chosen import reworded


@dataclass(frozen=True)
class Catalogue:
    gettext: Callable[[str], str]
    ngettext: Callable[[str, str, int], str]


_ENGLISH = Catalogue(NullTranslations().gettext, NullTranslations().ngettext)
_installed = _ENGLISH
_override: ContextVar[Catalogue | None] = ContextVar("catalogue", default=None)


def install(catalogue: Catalogue) -> None:
    global _installed
    _installed = catalogue


@contextmanager
def english() -> Iterator[None]:
    """For what is stored or exported, which must not depend on who happens to be reading."""
    token = _override.set(_ENGLISH)
    try:
        yield
    finally:
        _override.reset(token)


def gettext(message: str, /, **values: object) -> str:
    text = (_override.get() or _installed).gettext(reworded(message))
    return text % values if values else text


def ngettext(singular: str, plural: str, amount: int, /, **values: object) -> str:
    text = (_override.get() or _installed).ngettext(reworded(singular), reworded(plural), amount)
    return text % values if values else text


def gettext_noop(message: str) -> str:
    """Marks a message that is translated later."""
    return message
