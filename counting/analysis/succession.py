"""Finds who takes the seat of a winner who resigns."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any, TypedDict

from counting.ballots.matrix import Ballots
from counting.engine import count_checked
from counting.errors import OptionError
from counting.groups.constraints import describe, reachable_groups
from counting.options.validation import with_defaults
from counting.options.value_checks import checked_names
from counting.result import FORMAT
from counting.result_types import (
    Stored,
    is_head_to_head,
    is_motion,
)
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.phrases import listed


class Successors(TypedDict):
    format: int
    resigned: list[str]
    sitting: list[str]
    successors: list[str]
    unfilled: int
    eased: list[dict[str, Any]]
    lot_used: bool
    sentence: str
    recount: Stored


def successors(
    ballots: Ballots, result: Stored, resigned: Sequence[str], sitting: Sequence[str] | None = None
) -> Successors:
    """Recount without those who have `resigned`, and say who fills their seats. Nobody sitting loses theirs.

    `sitting` defaults to the other winners. After an earlier replacement, give everyone who sits now, and
    as `resigned` everyone who has left or declined. The answer has the `successors`, how many seats stay
    `unfilled`, the groups that had to be `eased`, `lot_used`, a `sentence`, and the whole `recount`.
    """
    resigned, sitting = _checked(result, resigned, sitting)
    options = with_defaults({**result["options"], "withdrawn": [*result["withdrawn"], *resigned]})
    eased = []
    if "groups" in options:
        groups = reachable_groups(ballots.candidates, {**options, "reopen": None}, sitting)
        pairs = zip(options["groups"], groups, strict=True)
        eased = [new for old, new in pairs if (old["min"], old["max"]) != (new["min"], new["max"])]
        members = {"name": "Sitting members", "members": sitting, "min": len(sitting), "max": None}
        options["groups"] = [*groups, members] if sitting else groups
    recount = count_checked(ballots, options, sitting=sitting).to_dict()
    vacancies = len(result["elected"]) - len(sitting)
    # Where the groups have kept the sitting members in, the others who are elected are the successors.
    placed = recount["elected"] if "groups" in options else recount["ranking"]
    waiting = [name for name in placed if name not in sitting] if recount["valid"] else []
    chosen = list(takewhile(lambda name: name != options["reopen"], waiting))[:vacancies]
    return {
        "format": FORMAT,
        "resigned": resigned,
        "sitting": sitting,
        "successors": chosen,
        "unfilled": vacancies - len(chosen),
        "eased": eased,
        "lot_used": recount["lot_used"] or _level_on_wins(recount, waiting),
        "sentence": succession_sentence(resigned, chosen, eased),
        "recount": recount,
    }


def _checked(
    result: Stored, resigned: Sequence[str], sitting: Sequence[str] | None
) -> tuple[list[str], list[str]]:
    if is_motion(result):
        raise OptionError("A motion has no seats to fill.", "method")
    gone = checked_names(resigned, result["candidates"], "Those who have resigned", "resigned")
    if sitting is None:
        sitting = [name for name in result["elected"] if name not in gone]
    staying = checked_names(sitting, result["candidates"], "The sitting members", "sitting")
    if both := [name for name in gone if name in staying]:
        raise OptionError(f"{listed(both)} cannot both resign and keep a seat.", "sitting")
    if len(staying) >= len(result["elected"]):
        raise OptionError("No seat is free. Name a winner who has resigned.", "resigned")
    return gone, staying


def _level_on_wins(recount: Stored, waiting: list[str]) -> bool:
    """A Condorcet count that elects nobody ranks by wins and then by lot, and here that fills a seat."""
    if not is_head_to_head(recount) or recount["elected"] or len(waiting) < 2:
        return False
    return bool(recount["wins"][waiting[0]] == recount["wins"][waiting[1]])


def succession_sentence(resigned: list[str], following: list[str], eased: list[dict[str, Any]]) -> str:
    if following:
        text = ngettext(
            "In a recount without %(gone)s, %(names)s is next.",
            "In a recount without %(gone)s, %(names)s are next.",
            len(following),
        )
    else:
        text = _("In a recount without %(gone)s, nobody can be elected.")
    note = _('The limits of "%(group)s" could not be met, and became: %(limits)s.')
    notes = (note % {"group": group["name"], "limits": describe(group)} for group in eased)
    return " ".join([text % {"gone": listed(resigned), "names": listed(following)}, *notes])
