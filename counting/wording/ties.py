"""Sentences about the ties that only the last resort could settle."""

from counting.result_types import (
    DecidingTie,
    Round,
    Stored,
    has_rounds,
    has_totals,
    is_head_to_head,
    is_motion,
    reopen_names,
)
from counting.wording.language import gettext as _
from counting.wording.numbers import figure, precision
from counting.wording.phrases import listed, round_name, single_stops


def level(result: Stored, tie: DecidingTie, *, head_to_head: bool = True) -> str:
    """Such as "Ash and Elm tied 6–6". `head_to_head` is whether such figures may be given."""
    tied, votes, places = tie["tied"], tie["votes"], precision(result)
    if is_head_to_head(result) and head_to_head and len(tied) == 2:
        one, other = result["pairwise"][tied[0]][tied[1]], result["pairwise"][tied[1]][tied[0]]
        votes = one if figure(one, places) == figure(other, places) else None
    elif is_head_to_head(result):
        votes = None
    when = round_name(result, tie["count"]) if tie["count"] else ""
    if votes is None:
        text = _("%(names)s tied at %(when)s") if when else _("%(names)s tied")
    elif len(tied) == 2:
        text = (
            _("%(names)s tied %(votes)s–%(votes)s at %(when)s")
            if when
            else _("%(names)s tied %(votes)s–%(votes)s")
        )
    else:
        text = (
            _("%(names)s tied on %(votes)s each at %(when)s")
            if when
            else _("%(names)s tied on %(votes)s each")
        )
    return text % {"names": listed(tied), "votes": figure(votes or 0, places), "when": when}


def tie_sentence(result: Stored, tie: DecidingTie, *, head_to_head: bool = True) -> str:
    if tie["by"] == "reopen":
        text = _("%(tie)s, and in a tie a candidate goes ahead of %(reopen)s.")
    elif tie["by"] == "order":
        text = _("%(tie)s, and a casting vote settled it.")
    elif tie["certain"]:
        text = _("%(tie)s, and the lot decided who is elected.")
    else:
        text = _("%(tie)s, and the lot may have decided who is elected.")
    reopen = [*reopen_names(result), "Re-open"][0]
    return single_stops(text % {"tie": level(result, tie, head_to_head=head_to_head), "reopen": reopen})


def deciding_ties(result: Stored) -> list[DecidingTie]:
    """Release 1.0.0 did not store these, so for its results they are the lots that a winner was in."""
    if "deciding_ties" in result or is_motion(result) or not result["lot_used"]:
        return result.get("deciding_ties", [])
    if not has_rounds(result):
        votes = result["totals"][result["tied"][0]] if has_totals(result) else None
        return [{"tied": result["tied"], "by": "lot", "certain": True, "count": None, "votes": votes}]
    return [
        {
            "tied": tied,
            "by": "lot",
            "certain": len(count["totals"]) == 2,
            "count": number,
            "votes": count["totals"][tied[0]],
        }
        for number, count in enumerate(result["rounds"], 1)
        if count["tie"].endswith("s")
        and 0 < len(set(tied := count["tied"]) & set(result["elected"])) < len(tied)
    ]


def tie_sentences(result: Stored, *, head_to_head: bool = True) -> list[str]:
    ties = [] if is_motion(result) else result.get("deciding_ties", [])
    return [tie_sentence(result, tie, head_to_head=head_to_head) for tie in ties]


def settled_by(count: Round) -> str:
    """What settled a round's tie at the last resort."""
    by = count["tie_break"].get("by", "lot") if count["tie_break"] else "lot"
    return {
        "lot": _("the lot decides"),
        "order": _("a casting vote decides"),
        "reopen": _("Re-open gives way"),
    }[by]
