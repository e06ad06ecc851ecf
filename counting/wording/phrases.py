"""Small pieces that messages, tables and stories share."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from typing import Literal

from counting.result_types import Stored, rounds_of
from counting.wording.language import gettext as _


def listed(items: Iterable[str], last: Literal["and", "or"] = "and") -> str:
    """Join names as in a sentence: Ash, Elm and Fir."""
    *rest, final = list(items) or [_("nobody")]
    if not rest:
        return final
    pair = _("%(others)s and %(last)s") if last == "and" else _("%(others)s or %(last)s")
    return pair % {"others": ", ".join(rest), "last": final}


def labelled(label: str, text: str) -> str:
    """French puts a space before the colon."""
    return _("%(label)s: %(text)s", label=label, text=text)


def in_quotes(name: str) -> str:
    return _('"%(name)s"', name=name)


def single_stops(text: str) -> str:
    """Where a name such as "Ash Jr." ends a sentence, its full stop serves for both."""
    return re.sub(r"(?<!\.)\.\.(?= |$)", ".", text)


def counted(number: int, noun: str) -> str:
    """For messages that are never translated."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word[:200], list(known), 1)
    return f' Did you mean "{close[0]}"?' if close else ""


def quoted(value: object) -> str:
    """Part of a value that was refused, safe to put in a message whatever it is."""
    if not isinstance(value, str):
        return "That value"
    return '"' + value[:60].encode(errors="replace").decode() + '"'


def round_name(result: Stored, number: int) -> str:
    """What the method calls its round of this number, from 1: "count 3", or under ERS97 "stage 2"."""
    stage = rounds_of(result)[number - 1].get("stage")
    return _("count %(number)s", number=number) if stage is None else _("stage %(number)s", number=stage)
