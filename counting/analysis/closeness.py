"""Finds the narrowest decisions of a count."""

from collections.abc import Iterator
from itertools import combinations, product
from typing import TypedDict

from counting.arithmetic import Margin
from counting.result_types import (
    ByName,
    HeadToHeadResult,
    MotionResult,
    RoundsResult,
    Stored,
    TotalsResult,
    has_rounds,
    is_head_to_head,
    is_motion,
    ranking_in_rounds,
    reopen_names,
    unelected,
)
from counting.wording.language import gettext as _
from counting.wording.numbers import figure, gap, precision
from counting.wording.phrases import round_name


class Decision(TypedDict):
    count: int | None
    ahead: str
    behind: str
    margin: float
    sentence: str


def narrowest_decisions(result: Stored, limit: int = 3) -> list[Decision]:
    """The closest calls, narrowest first. In a count of rounds the last call is added, however wide.

    Each has the `count` (or None), who was `ahead` and `behind`, the `margin`, and a `sentence`.
    """
    if not result["valid"]:
        return []
    writer = _Writer(result)
    if has_rounds(result):
        # Of equally narrow calls, the later is nearer to deciding a seat.
        latest_first = list(_in_rounds(result, writer))[::-1]
        narrowest = _narrowest(latest_first, limit)
        return narrowest + [last for last in latest_first[:1] if last not in narrowest]
    if is_head_to_head(result):
        return _narrowest(list(_head_to_head(result, writer)), limit)
    if is_motion(result):
        return _narrowest(list(_of_motion(result, writer)), limit)
    return _narrowest(list(_at_last_seat(result, writer)), limit)


def last_seat(result: Stored) -> Decision | None:
    """The comparison that settled the last seat, or a motion. None where no gap between two settled it."""
    if not result["valid"]:
        return None
    writer = _Writer(result)
    if has_rounds(result):
        seated = {name for count in result["rounds"] for name in count["elected"]}
        calls = [*_in_rounds(result, writer)][-1:]
        last = next((call for call in calls if call["ahead"] in seated), None)
        # The groups, and not a gap, settled it if they put anyone out afterwards.
        later = result["rounds"][last["count"] :] if last else []
        return None if any(count["eliminated"] for count in later) else last
    if is_head_to_head(result):
        pair = _across_the_line(result)
        return _pair(result, writer, *pair) if pair else None
    return next(_of_motion(result, writer) if is_motion(result) else _at_last_seat(result, writer), None)


def close_calls(result: Stored) -> list[Decision]:
    """The last seat first, and then the narrowest of the other calls between a winner and a loser."""
    first, winners = last_seat(result), set(result["elected"])
    others = [
        call
        for call in narrowest_decisions(result, len(result["candidates"]) ** 2)
        if call != first and (call["ahead"] in winners) != (call["behind"] in winners)
    ]
    return ([first] if first else []) + others[:2]


def _narrowest(decisions: list[Decision], limit: int) -> list[Decision]:
    return sorted(decisions, key=lambda decision: decision["margin"])[:limit]


class _Writer:
    def __init__(self, result: Stored) -> None:
        self.result = result
        self.places = precision(result)
        self.margin = Margin.of(result["valid"])
        self.is_duel = len(result["candidates"]) == 2 and result["seats"] == 1
        self.lowest_wins = bool(result["options"].get("lowest_wins"))

    def decision(
        self, ahead: str, behind: str, totals: ByName, frame: str, count: int | None = None
    ) -> Decision:
        """`frame` is the message around the comparison, which is left out if two stood for one seat."""
        own, other = totals[ahead], totals[behind]
        size = 0.0 if self.margin.equal(own, other) else abs(own - other)
        if not size:
            text = _("%(ahead)s and %(behind)s were tied on %(own)s")
        elif (own > other) != self.lowest_wins:
            text = _("%(ahead)s led %(behind)s by %(gap)s (%(own)s to %(other)s)")
        else:
            text = _("%(ahead)s trailed %(behind)s by %(gap)s (%(own)s to %(other)s)")
        facts = {
            "ahead": ahead,
            "behind": behind,
            "gap": gap(size),
            "own": figure(own, self.places),
            "other": figure(other, self.places),
            "when": round_name(self.result, count) if count else "",
            "seat": _("the last seat") if self.result["seats"] > 1 else _("the seat"),
        }
        sentence = f"{text % facts}." if self.is_duel else frame % (facts | {"comparison": text % facts})
        return {"count": count, "ahead": ahead, "behind": behind, "margin": size, "sentence": sentence}


def _in_rounds(result: RoundsResult, writer: _Writer) -> Iterator[Decision]:
    ranking = ranking_in_rounds(result)
    for number, count in enumerate(result["rounds"], 1):
        totals = count["totals"]
        best_first = sorted(
            (name for name in ranking if name in totals), key=totals.__getitem__, reverse=True
        )
        if count["eliminated"]:
            behind = count["eliminated"][-1]
            rivals = [name for name in best_first if name not in count["eliminated"]]
            if count["constrained"]:  # the groups decided, unless they left a tie to be broken
                rivals = [name for name in rivals if name in count["tied"]]
            if rivals := [name for name in rivals if writer.margin.reaches(totals[name], totals[behind])]:
                frame = _("At %(when)s, %(comparison)s, and %(behind)s was eliminated.")
                yield writer.decision(rivals[-1], behind, totals, frame, number)
        elif number == len(result["rounds"]) and count["elected"]:
            ahead = count["elected"][-1]
            if rivals := [name for name in best_first if name not in count["elected"]]:
                if ahead in reopen_names(result):
                    frame = _("At %(when)s, %(comparison)s, and %(seat)s stayed empty.")
                else:
                    frame = _("At %(when)s, %(comparison)s, and %(ahead)s took %(seat)s.")
                yield writer.decision(ahead, rivals[0], totals, frame, number)


def _across_the_line(result: TotalsResult | HeadToHeadResult) -> tuple[str, str] | None:
    """Whoever took the last seat, which may be Re-open, and the next in line."""
    others = unelected(result)
    if result.get("reopened") and len(others) > 1:
        return others[0], others[1]
    is_full = len(result["elected"]) == result["seats"]
    return (result["elected"][-1], others[0]) if is_full and others else None


def _at_last_seat(result: TotalsResult, writer: _Writer) -> Iterator[Decision]:
    if result["method"] == "star":
        for final in result["finals"][-1:]:
            for rival in final["votes"].keys() - {final["winner"], *result["elected"]}:
                yield writer.decision(
                    final["winner"], rival, final["votes"], _("In the runoff for %(seat)s, %(comparison)s.")
                )
    elif pair := _across_the_line(result):
        yield writer.decision(*pair, result["totals"], _("For %(seat)s, %(comparison)s."))


def _head_to_head(result: HeadToHeadResult, writer: _Writer) -> Iterator[Decision]:
    elected, ranking = result["elected"], result["ranking"]
    for one, other in product(elected, unelected(result)) if elected else combinations(ranking, 2):
        yield _pair(result, writer, one, other)


def _pair(result: HeadToHeadResult, writer: _Writer, one: str, other: str) -> Decision:
    totals = {one: result["pairwise"][one][other], other: result["pairwise"][other][one]}
    ahead, behind = (other, one) if writer.margin.exceeds(totals[other], totals[one]) else (one, other)
    return writer.decision(ahead, behind, totals, _("Head to head, %(comparison)s."))


def _of_motion(result: MotionResult, writer: _Writer) -> Iterator[Decision]:
    ahead, behind = result["ranking"]
    yes, needed = result["totals"][result["candidates"][0]], result["needed"]
    size = 0.0 if writer.margin.equal(yes, needed) else abs(yes - needed)
    if result["options"]["majority"] == "simple":
        text = _("The motion had %(number)s for, and needed more than %(needed)s.")
    else:
        text = _("The motion had %(number)s for, and needed at least %(needed)s.")
    sentence = text % {"number": figure(yes, writer.places), "needed": figure(needed, writer.places)}
    yield {"count": None, "ahead": ahead, "behind": behind, "margin": size, "sentence": sentence}
