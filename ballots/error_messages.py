"""Tells a voter why their marks would be invalid."""

from collections.abc import Mapping
from typing import Any

from counting.ballots.validity import Reason
from counting.methods.registry import METHODS
from counting.wording.language import gettext as _
from counting.wording.language import ngettext


def explain(fault: Reason, options: Mapping[str, Any]) -> str:
    approves = METHODS[options["method"]].ballot == "approve"
    match fault:
        case Reason.EQUAL_RANKS:
            return _("Two candidates have the same rank. Give each a different one.")
        case Reason.GAP:
            return _("Number your preferences 1, 2, 3 and so on, without a gap.")
        case Reason.TOO_FEW:
            return rank_at_least(options["min_preferences"])
        case Reason.TOO_MANY if approves:
            return tick_at_most(options["max_approvals"])
        case Reason.TOO_MANY | Reason.NO_FIRST_CHOICE:
            return _("Choose one only.")
        case Reason.NOT_AN_APPROVAL:
            return _("Each mark must be 0 or 1.")
        case Reason.SCORE_TOO_HIGH:
            return _("The highest score is %d.") % options["max_score"]
        case Reason.OVER_BUDGET:
            return share_out(options["budget"])
        case Reason.ONLY_RECUSALS:
            return _("Mark at least one candidate with whom you have no conflict of interest, or abstain.")
        case _:
            return unreadable()


def rank_at_least(count: int) -> str:
    return ngettext("Rank at least %d candidate.", "Rank at least %d candidates.", count) % count


def tick_at_most(count: int) -> str:
    return ngettext("Tick no more than %d candidate.", "Tick no more than %d candidates.", count) % count


def share_out(points: float) -> str:
    text = ngettext("Give no more than %d point in all.", "Give no more than %d points in all.", int(points))
    return text % points


def all_zeros(*, has_reopen: bool) -> str:
    text = _("A score of 0 for everyone is an abstention. Tick “Abstain”, or give someone a higher score.")
    other = _("To reject every candidate, give a score to “Re-open nominations”.")
    return f"{text} {other}" if has_reopen else text


def unreadable() -> str:
    return _("These marks could not be read. Make your choices again.")
