"""The same ballots under other rules.

Each answer has the `method`, its `title` and `options`, who is `elected`, whether those are the `same` people
as in the result, who is `gained` and `lost`, `lot_used`, and a `sentence`.
"""

from itertools import takewhile
from typing import Any, TypedDict, cast

from counting.ballots import ranks
from counting.ballots.matrix import Ballots
from counting.ballots.prepared import Poll
from counting.ballots.validity import correct, fill_recusals
from counting.engine import count, count_checked
from counting.methods.registry import METHODS, Method
from counting.options.validation import with_defaults
from counting.result import FORMAT, Result
from counting.result_types import (
    Outcome,
    Stored,
    reopen_names,
)
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.phrases import listed, single_stops


class Recount(TypedDict):
    format: int
    method: str
    title: str
    options: dict[str, Any]
    elected: list[str]
    same: bool
    gained: list[str]
    lost: list[str]
    lot_used: bool
    sentence: str


class Comparisons(TypedDict):
    """The recounts that every contest gets without being asked."""

    tie_rule: Recount | None
    groups: Recount | None
    methods: list[Recount]


def other_tie_rule(ballots: Ballots, result: Stored) -> Recount | None:
    """With ties broken backwards instead of forwards, or the reverse. None if the method has no choice."""
    if "ties" not in result["options"]:
        return None
    other = "backwards" if result["options"]["ties"] == "forwards" else "forwards"
    recount = count_checked(ballots, {**result["options"], "ties": other})
    return _compared(recount, result)


def without_groups(ballots: Ballots, result: Stored) -> Recount | None:
    """With no reserved seats or limits. None if there were none."""
    if not result["options"].get("groups"):
        return None
    recount = count_checked(ballots, {**result["options"], "groups": []})
    return _compared(recount, result)


def other_methods(ballots: Ballots, result: Stored) -> list[Recount]:
    """Under each other method that fills as many seats and can read every ballot that was valid.

    None of them applies the groups. Approvals, scores and motions mean nothing to another method.
    """
    if METHODS[result["method"]].ballot not in ("ranked", "choose") or not result["valid"]:
        return []
    result = cast(Stored, {**result, "options": with_defaults(result["options"])})
    rankings = _valid_rankings(ballots, result)
    if METHODS[result["method"]].ballot == "choose" and rankings.marks.max() == 1:
        return []
    has_equal_ranks = bool(ranks.has_equal_marks(rankings.marks.T).any())
    wanted = {"seats": result["seats"], "seed": result["options"]["seed"], "equal_ranks": has_equal_ranks}
    wanted |= {
        name: result["options"][name] for name in ("tie_order", "unranked") if name in result["options"]
    }
    wanted["tie_order"] = [name for name in wanted["tie_order"] if name in rankings.candidates]
    wanted["reopen"] = next(iter(reopen_names(result)), None)
    recounts = []
    for method in METHODS.values():
        # ERS97 would cut a ballot short at its equal ranks, rather than refuse it.
        cuts_short = has_equal_ranks and method.defaults.get("repair") == "truncate"
        if _might_read(method, rankings, result) and not cuts_short:
            options = {name: value for name, value in wanted.items() if name in method.options}
            recount = count(rankings, method.name, **options)
            if not recount.to_dict()["invalid"]:
                recounts.append(_compared(recount, result))
    return recounts


def _might_read(method: Method, rankings: Ballots, result: Stored) -> bool:
    return (
        method.name != result["method"]
        and method.ballot in ("ranked", "choose")
        and ("seats" in method.options or result["seats"] == 1)
        and not (method.whole_weights and rankings.weights is not None and (rankings.weights % 1).any())
    )


def _valid_rankings(ballots: Ballots, result: Stored) -> Ballots:
    """Just what the official count counted, so that only the method differs."""
    poll = Poll(ballots, dict(result["options"]))
    standing = [ballots.candidates.index(name) for name in poll.names]
    marks = correct(
        fill_recusals(ballots.marks.T, poll.options)[0].compress(poll.faults == 0, axis=1), poll.options
    )[standing]
    lot_names = [ballots.lot_names[index] for index in standing]
    return Ballots.from_matrix(poll.names, ranks.renumber(marks).T, poll.weights, lot_names=lot_names)


def _compared(recount: Result, result: Stored) -> Recount:
    other = recount.to_dict()
    facts = {
        "format": FORMAT,
        "method": other["method"],
        "title": METHODS[other["method"]].title,
        "options": other["options"],
        "lot_used": other["lot_used"],
    }
    return restated(cast(Recount, facts | _difference(other["elected"], result["elected"])), result)


def in_office(recount: Recount, outcome: Outcome, reopen: str) -> Recount:
    """Restated for a contest under release 1.0.0's rule, where nobody after Re-open takes office."""
    winners = list(takewhile(lambda name: name != reopen, recount["elected"]))
    return restated(cast(Recount, recount | _difference(winners, outcome["winners"])), outcome["result"])


def _difference(elected: list[str], official: list[str]) -> dict[str, Any]:
    gained = [name for name in elected if name not in official]
    lost = [name for name in official if name not in elected]
    return {"elected": elected, "same": not gained and not lost, "gained": gained, "lost": lost}


def restated(recount: Recount, result: Stored) -> Recount:
    """With its `title` and `sentence` in the words now in force, whatever was stored."""
    title, ties = _(METHODS[recount["method"]].title), recount["options"].get("ties")
    if recount["method"] != result["method"]:
        text = _("Under %(method)s, %(outcome)s.")
    elif ties == result["options"].get("ties"):
        text = _("Without the reserved seats and limits, %(outcome)s.")
    elif ties == "backwards":
        text = _("With ties broken backwards, %(outcome)s.")
    else:
        text = _("With ties broken forwards, %(outcome)s.")
    sentence = single_stops(text % {"method": title, "outcome": _outcome(recount, result["seats"])})
    return {**recount, "title": title, "sentence": sentence}


def _outcome(recount: Recount, seats: int) -> str:
    gained, lost = recount["gained"], recount["lost"]
    if not recount["elected"]:
        text = _("nobody would have been elected")
    elif gained and lost:
        text = ngettext(
            "%(gained)s would have been elected instead of %(lost)s",
            "%(gained)s would have been elected instead of %(lost)s",
            len(gained),
        )
    elif gained:
        text = ngettext(
            "%(gained)s would have been elected", "%(gained)s would have been elected", len(gained)
        )
    elif lost:
        text = ngettext(
            "%(lost)s would not have been elected", "%(lost)s would not have been elected", len(lost)
        )
    else:
        text = ngettext("the winner would have been the same", "the winners would have been the same", seats)
    return text % {"gained": listed(gained), "lost": listed(lost)}


def comparisons_of(ballots: Ballots, result: Stored) -> Comparisons:
    if not result["valid"]:
        return {"tie_rule": None, "groups": None, "methods": []}
    return {
        "tie_rule": other_tie_rule(ballots, result),
        "groups": without_groups(ballots, result),
        "methods": other_methods(ballots, result),
    }
