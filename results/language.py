"""A stored result in its reader's language."""

from typing import Any, TypeVar, cast

from django.contrib.humanize.templatetags.humanize import ordinal
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from counting.result_types import Stored, is_motion, reopen_names
from counting.wording.language import gettext_noop

T = TypeVar("T")
# The candidates whom Hustings itself names. A ballot translates these too.
_REOPEN = gettext_noop("Re-open nominations")
_ANSWERS = (gettext_noop("Yes"), gettext_noop("No"))


def is_english() -> bool:
    return (get_language() or "en").startswith("en")


def nth(number: int) -> str:
    """Such as "2nd". In other languages the ending depends on the noun, so the message supplies it."""
    return str(ordinal(number) if is_english() else number)


def own_name(name: str, *, in_motion: bool) -> str:
    return _(name) if name in (_ANSWERS if in_motion else [_REOPEN]) else name


def with_own_names(stored: T, result: Stored) -> T:
    """A copy of some JSON about the result, with Re-open, or a motion's answers, in the reader's language."""
    if is_english():
        return stored
    names = {name: own_name(name, in_motion=is_motion(result)) for name in result["candidates"]}
    names |= {name: name.replace(_REOPEN, _(_REOPEN)) for name in reopen_names(result)}
    changed = {old: new for old, new in names.items() if old != new and new not in names}
    return cast(T, _renamed(stored, changed)) if changed else stored


def _renamed(value: Any, names: dict[str, str]) -> Any:
    if isinstance(value, dict):
        return {names.get(key, key): _renamed(each, names) for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, names) for each in value]
    return names.get(value, value) if isinstance(value, str) else value
