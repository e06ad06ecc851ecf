"""Counts the contests of one election in order. The server and `hustings verify` both use this."""

import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Any

import numpy as np

from counting.ballots.matrix import Ballots
from counting.engine import count, count_checked
from counting.errors import OptionError
from counting.groups.allocation import Allocator
from counting.groups.constraints import checked_groups, describe, reachable_groups, without
from counting.options.validation import check_options
from counting.result import Result
from counting.result_types import CastingVote, Outcome, Stored, has_rounds, is_head_to_head, is_motion
from counting.wording.language import english
from counting.wording.numbers import figure, precision
from counting.wording.phrases import listed, single_stops
from counting.wording.ties import level

OUTCOME_FORMAT = 2
# What a motion's majority can be of, besides the engine's choices. Both become a number at the close.
OF_ALL_VOTERS = ("eligible", "roll")


@dataclass(frozen=True)
class Contest:
    ballots: Ballots  # with the title, the withdrawn and the names for the lot
    options: Mapping[str, Any]  # as the organiser set them
    exclude_winners: bool = False
    # Re-open under release 1.0.0's rule: a candidate like any other, whose election ends the list of winners.
    reopens_nominations: str | None = None
    if_unopposed: str = "vote"  # or "declare"
    on_tie: str = "lot"  # or "decide"
    casting_votes: Sequence[CastingVote] = ()
    wording: str = "elected"  # or "chosen"


class Undecided(Exception):
    """The count cannot go on without a casting vote. Nothing here shows how the lot would have fallen."""

    def __init__(self, position: int, tied: list[str], figures: dict[str, float], sentence: str) -> None:
        super().__init__(sentence)
        self.position = position  # of the contest, from 0
        self.tied = tied
        self.figures = figures  # each candidate's votes at the tie, or wins head to head


def same_name(name: str) -> str:
    """Equal for two names that a voter would take for one."""
    return unicodedata.normalize("NFC", " ".join(name.split())).casefold()


def whole_electorate(eligible_weight: float) -> float | str:
    """What either of OF_ALL_VOTERS becomes. An empty roll has no votes."""
    return eligible_weight or "votes"


def attainable_preferences(min_preferences: int, standing: int) -> int:
    """Nobody can be made to rank more candidates than still stand."""
    return max(1, min(min_preferences, standing))


def shuffled(ballots: Ballots) -> Ballots:
    order = np.random.default_rng().permutation(len(ballots.marks))
    weights = None if ballots.weights is None else ballots.weights[order]
    return replace(ballots, marks=ballots.marks[order], weights=weights)


def options_without(
    names: Sequence[str], options: Mapping[str, Any], gone: Collection[str]
) -> dict[str, Any]:
    """The options once some candidates are gone, with the groups loosened as far as that makes necessary."""
    changed = {**options, "withdrawn": [name for name in names if name in gone]}
    if gone and options.get("groups"):
        changed["groups"] = reachable_groups(names, changed)
    return changed


def loosened_groups(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
    """A sentence for each group that asks less in `after` than it did in `before`."""
    seats = before.get("seats", 1)

    def limits(group: Mapping[str, Any]) -> tuple[int, int]:
        return group.get("min") or 0, seats if group.get("max") is None else min(group["max"], seats)

    return [
        f"{old['name']}: {describe(new)}"
        for old, new in zip(before.get("groups", ()), after.get("groups", ()), strict=True)
        if limits(new)[0] < limits(old)[0] or limits(new)[1] > limits(old)[1]
    ]


def no_candidates(title: str) -> Ballots:
    """The ballots of a contest for which nobody stood. `from_matrix` would take that for a faulty file."""
    return Ballots([], np.zeros((0, 0), np.int8), None, 0.0, None, [], title, [])


def nobody_stood(names: Sequence[str], options: Mapping[str, Any]) -> bool:
    return all(name == options.get("reopen") for name in names)


def unclaimed_seats(options: Mapping[str, Any]) -> int:
    """The reserved seats for which too few members of their groups stood."""
    return sum(map(_shortfall, options.get("groups", ())))


def _shortfall(group: Mapping[str, Any]) -> int:
    return max((group.get("min") or 0) - len(group["members"]), 0)


def is_unopposed(names: Sequence[str], options: Mapping[str, Any]) -> bool:
    """Whether voters could do nothing but elect these candidates, all of them."""
    return (
        options["method"] != "motion"
        and len(names) <= options.get("seats", 1) - unclaimed_seats(options)
        and not (options.get("reopen") or options.get("needs_majority"))
        and all(
            group.get("max") is None or group["max"] >= len(group["members"])
            for group in options.get("groups", ())
        )
    )


def is_declared(names: Sequence[str], options: Mapping[str, Any], if_unopposed: str) -> bool:
    """Whether the contest is settled without a vote."""
    return nobody_stood(names, options) or (if_unopposed == "declare" and is_unopposed(names, options))


def with_fillable_seats(names: Sequence[str], options: Mapping[str, Any]) -> dict[str, Any]:
    """The options without the seats that the groups' limits leave empty. Unchanged if none can be filled.

    A seat that is reserved for a group goes to nobody else because too few of the group stood.
    """
    if options.get("reopen") or not options.get("groups"):
        return dict(options)
    seats, unclaimed = options.get("seats", 1), unclaimed_seats(options)
    groups = [
        group | {"min": min(group["min"], len(group["members"]))}
        for group in checked_groups(options["groups"], names)
    ]
    if not names:
        return {**options, "groups": groups}
    wanted = max(min(seats - unclaimed, len(names)), 0)
    # Where groups overlap, those who did stand may have a right to more seats than that.
    more = range(wanted + 1, seats + 1) if unclaimed and any(group["min"] for group in groups) else ()
    fillable = (n for n in (*range(wanted, 0, -1), *more) if Allocator(names, groups, n).is_possible())
    most = next(fillable, None)
    if most is None or (most == wanted and not unclaimed):
        return dict(options)
    # Under the block vote, the ballot gave a tick for every seat.
    ticks = {"max_approvals": options.get("max_approvals") or seats}
    changed = {"seats": most, "groups": groups} if unclaimed else {"seats": most}
    return {**options, **changed, **(ticks if options.get("method") == "block" else {})}


def count_in_order(
    contests: Iterable[Contest], seed: str, in_office: Iterable[str] = ()
) -> Iterator[tuple[Result, Outcome]]:
    """Each contest's result, and its outcome as plain JSON: the result, and who takes office.

    `in_office` names those whom a meeting's earlier votes elected.
    """
    holding_office = set(map(same_name, in_office))
    for position, contest in enumerate(contests):
        ballots = contest.ballots
        # By the name at opening too: a spelling may have been corrected in one contest and not in another.
        spellings = {
            name: {same_name(name), same_name(at_opening)}
            for name, at_opening in zip(ballots.candidates, ballots.lot_names, strict=True)
        }
        reopens = (contest.reopens_nominations, contest.options.get("reopen"))
        people = [name for name in ballots.candidates if name not in (*ballots.withdrawn, *reopens)]
        left_out = [name for name in people if contest.exclude_winners and spellings[name] & holding_office]
        result, outcome = _count(contest, position, left_out, seed)
        if not is_motion(outcome["result"]):
            holding_office.update(*(spellings[name] for name in outcome["winners"]))
        yield result, outcome


def outcome_of(stored: Stored) -> Outcome:
    """The outcome of a count that stands alone."""
    unfilled = 0 if is_motion(stored) else stored["seats"] - len(stored["elected"])
    return {
        "format": OUTCOME_FORMAT,
        "title": stored["title"],
        "winners": stored["elected"],
        "unfilled": unfilled,
        "reopened": bool(stored.get("reopened")) and unfilled > stored["vacant"],
        "left_out": [],
        "loosened_groups": [],
        "options": stored["options"],
        "result": stored,
        "decided_by_lot": stored.get("decided_by_lot", False),
        "unopposed": False,
        "casting_votes": [],
    }


@english()
def _count(contest: Contest, position: int, left_out: list[str], seed: str) -> tuple[Result, Outcome]:
    ballots, names = contest.ballots, contest.ballots.candidates
    as_set = (
        contest.options if _needs_its_withdrawals(contest) else with_fillable_seats(names, contest.options)
    )
    options = options_without(names, as_set, [*ballots.withdrawn, *left_out])
    if contest.on_tie == "decide":
        options |= _with_casting_votes(contest, position, {**options, "seed": seed})
    result = count(ballots, **options, seed=seed)
    stored = result.to_dict()
    if unopposed := is_declared(names, contest.options, contest.if_unopposed):
        people = [name for name in stored["candidates"] if name != options.get("reopen")]
        stored["elected"], stored["ranking"] = people, list(stored["candidates"])
    outcome = outcome_of(stored)
    if contest.reopens_nominations in stored["elected"]:
        outcome["winners"] = stored["elected"][: stored["elected"].index(contest.reopens_nominations)]
        outcome["reopened"] = True
    if not is_motion(stored):
        outcome["unfilled"] = contest.options.get("seats", 1) - len(outcome["winners"])
    if short := [each["name"] for each in contest.options.get("groups", ()) if _shortfall(each)]:
        outcome["short_groups"] = short
    if contest.wording == "chosen":
        outcome["wording"] = contest.wording
    return result, {
        **outcome,
        "left_out": left_out,
        "loosened_groups": loosened_groups(as_set, options),
        "options": options,
        "unopposed": unopposed,
        "casting_votes": list(contest.casting_votes),
    }


def _needs_its_withdrawals(contest: Contest) -> bool:
    """A counted file may have groups that only its withdrawals allow to be met. No seat is taken from it."""
    ballots, options = contest.ballots, contest.options
    if contest.if_unopposed == "declare" or not (ballots.withdrawn and options.get("groups")):
        return False
    standing = [name for name in ballots.candidates if name not in ballots.withdrawn]
    groups = without(checked_groups(options["groups"], ballots.candidates), ballots.withdrawn)
    return Allocator(standing, groups, options.get("seats", 1)).is_possible()


def _with_casting_votes(contest: Contest, position: int, options: dict[str, Any]) -> dict[str, Any]:
    """The `tie_order` that the casting votes amount to. Each must answer the tie that the count met next."""
    checked = check_options(contest.ballots.candidates, options)
    orders: list[list[str]] = []
    for vote in [*contest.casting_votes, None]:
        tie = _open_tie(count_checked(contest.ballots, checked, decisions=orders).to_dict(), position, orders)
        if vote is None and tie:
            raise tie
        if vote is not None:
            if tie is None or sorted(vote["order"]) != sorted(tie.tied):
                raise OptionError(
                    f"The count has no tie between {listed(vote['order'])} to decide.", "tie_order"
                )
            orders.append(vote["order"])
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for order in orders:
        for above, below in pairwise(order):
            sorter.add(below, above)
    return (
        {"tie_order": list(dict.fromkeys([*checked["tie_order"], *sorter.static_order()]))} if orders else {}
    )


def _open_tie(result: Stored, position: int, decided: list[list[str]]) -> Undecided | None:
    if is_motion(result):
        if not result["tied"] or decided or result["options"]["tie_order"]:
            return None
        votes = figure(result["needed"], precision(result))
        return Undecided(position, result["tied"], result["totals"], f"The motion is tied {votes}–{votes}.")
    tie = next((tie for tie in result["deciding_ties"] if tie["by"] == "lot"), None)
    if tie is None:
        return None
    if has_rounds(result):
        figures = result["rounds"][(tie["count"] or 1) - 1]["totals"]
    else:
        figures = (
            {name: float(wins) for name, wins in result["wins"].items()}
            if is_head_to_head(result)
            else result["totals"]
        )
    return Undecided(position, tie["tied"], figures, single_stops(f"{level(result, tie)}."))
