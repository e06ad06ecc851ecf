"""Follows one ballot through the counts, from the stored result alone."""

import math
from collections.abc import Iterator, Sequence
from typing import TypedDict

from numpy.polynomial import Polynomial

from counting.errors import OptionError
from counting.methods import scottish
from counting.options.value_checks import checked_names
from counting.result_types import (
    Round,
    RoundsResult,
    Stored,
    Transfer,
    has_rounds,
    reopen_names,
    rounds_of,
)
from counting.wording.language import gettext as _
from counting.wording.numbers import figure
from counting.wording.phrases import listed, single_stops

Levels = list[list[str]]  # a ranking: the names at each preference, best first
Shares = dict[str, float]

_PLACES = 3


class Step(TypedDict):
    count: int
    held: Shares
    kept: Shares
    exhausted: float
    sentence: str


def can_follow(result: Stored) -> bool:
    return bool(rounds_of(result))


def follow(result: Stored, ranking: Sequence[str | Sequence[str]]) -> list[Step]:
    """Where one vote is at each count. `ranking` lists names, best first; a list in it ranks equally.

    Each entry has the `count`, the shares `held` by hopefuls and `kept` by earlier winners, the part that
    is `exhausted`, and a `sentence`.
    """
    if not has_rounds(result) or not result["rounds"]:
        raise OptionError("This result has no counts for a ballot to pass through.", "method")
    levels = _checked(result, ranking)
    by_method = {"meek": _through_keep_factors, "ers97": _through_batches}
    reopens = reopen_names(result)
    # Each fresh Re-open stands where the first did.
    levels = [
        [each for name in level for each in (reopens if name in reopens else [name])] for level in levels
    ]
    journey = by_method.get(result["method"], _through_transfers)(result, levels)
    steps: list[Step] = []
    for number, (count, shares) in enumerate(zip(result["rounds"], journey, strict=True), 1):
        left_over = 1 - sum(shares.values())
        step: Step = {
            "count": number,
            "held": {name: share for name, share in shares.items() if name not in count["kept"] and share},
            "kept": {name: share for name, share in shares.items() if name in count["kept"] and share},
            "exhausted": left_over if left_over > 1e-12 else 0.0,
            "sentence": "",
        }
        step["sentence"] = _sentence(step, count)
        steps.append(step)
    return steps


def _checked(result: RoundsResult, ranking: Sequence[str | Sequence[str]]) -> Levels:
    if not isinstance(ranking, list | tuple):
        raise OptionError("The ranking must be a list of candidates' names, best first.", "ranking")
    known = [*result["candidates"], *result["withdrawn"]]
    levels = [
        checked_names([level] if isinstance(level, str) else level, known, "The ranking", "ranking")
        for level in ranking
    ]
    names = [name for level in levels for name in level]
    if twice := [name for name in known if names.count(name) > 1]:
        raise OptionError(f"The ranking has {listed(twice)} more than once.", "ranking")
    if any(len(level) > 1 for level in levels) and not result["options"].get("equal_ranks"):
        raise OptionError(_("This contest did not allow equal preferences."), "ranking")
    if len(names) < (fewest := result["options"]["min_preferences"]):
        raise OptionError(_("Rank at least %(number)s of the candidates.", number=fewest), "ranking")
    if not set(names) & set(result["candidates"]):
        raise OptionError("Rank at least one candidate who was not withdrawn.", "ranking")
    return levels


def _through_transfers(result: RoundsResult, levels: Levels) -> Iterator[Shares]:
    shares: Shares = {}
    for index, count in enumerate(result["rounds"]):
        moving = _take_transfers(result, result["rounds"][index - 1], shares) if index else 1.0
        holders = _holders(result, levels, count)
        if result["method"] == "stv":  # all that is left of the ballot is shared out afresh
            moving += sum(shares.pop(name, 0.0) for name in holders)
        for name in holders:
            shares[name] = shares.get(name, 0.0) + moving / len(holders)
        yield dict(shares)


def _take_transfers(result: RoundsResult, count: Round, shares: Shares) -> float:
    """Take from `shares` what this count's transfers pass on, and return the sum of it."""
    moving = 0.0
    for transfer in count["transfers"]:
        source = next(iter(transfer["from"]))
        passed = _passed_on(result, count, source, shares.get(source, 0.0), transfer)
        shares[source] = shares.get(source, 0.0) - passed
        moving += passed
    return moving


def _through_batches(result: RoundsResult, levels: Levels) -> Iterator[Shares]:
    """Under ERS97 a paper moves with its batch, and with a surplus only if that batch came last."""
    rounds = result["rounds"]
    holder, value, received_at = next(iter(_holders(result, levels, rounds[0])), None), 1.0, 1
    kept: Shares = {}
    for number, count in enumerate(rounds, 1):
        yield kept | ({holder: value} if holder else {})
        for transfer in count["transfers"]:
            if holder is None or holder not in transfer["from"]:
                continue
            following = next(iter(_holders(result, levels, rounds[number])), None)
            if "received_at" not in transfer:
                if value == transfer["value"]:
                    holder, received_at = following, number + 1
            elif transfer["received_at"] == received_at and following:
                kept[holder] = value - transfer["value"]
                holder, value, received_at = following, transfer["value"], number + 1


def _passed_on(result: RoundsResult, count: Round, source: str, share: float, transfer: Transfer) -> float:
    if result["method"] != "scottish":
        return share * (transfer["fraction"] or 0.0)
    total = (count["totals"] | count["kept"])[source]
    value, surplus, whole = (round(x * scottish.UNIT) for x in (share, transfer["from"][source], total))
    return scottish.transfer_value(value, surplus, whole) / scottish.UNIT if surplus < whole else share


def _through_keep_factors(result: RoundsResult, levels: Levels) -> Iterator[Shares]:
    reopens = reopen_names(result)
    for count in result["rounds"]:
        factors = count["keep_factors"] | dict.fromkeys(count["totals"], 1.0)
        shares, remainder = {}, 1.0
        for level in levels:
            # Each Re-open passes straight to the next, so together they take one share.
            chains = [[name] for name in level if name not in reopens] + [reopens] * bool(
                set(level) & set(reopens)
            )
            keeps = [1 - math.prod(1 - factors.get(name, 0.0) for name in chain) for chain in chains]
            for at, chain in enumerate(chains):
                # The mean, over every order of these equals, of what those before it leave.
                left = math.prod(
                    (Polynomial([1, -keep]) for keep in keeps[:at] + keeps[at + 1 :]), start=Polynomial([1])
                )
                arriving = remainder * float(left.integ()(1))
                for name in chain:
                    shares[name] = arriving * factors.get(name, 0.0)
                    arriving -= shares[name]
            remainder *= math.prod(1 - keep for keep in keeps)
        yield shares


def _holders(result: RoundsResult, levels: Levels, count: Round) -> list[str]:
    """The best-ranked hopefuls. A Re-open that only stands later in this count holds nothing yet."""
    too_late = [name for name in reopen_names(result) if name in count["totals"]][1:]
    standing = (
        [name for name in level if name in count["totals"] and name not in too_late] for level in levels
    )
    return next(filter(None, standing), [])


def _sentence(step: Step, count: Round) -> str:
    def counts_for(name: str) -> str:
        if name in count["elected"]:
            return _("%(share)s counts for %(name)s (elected)")
        if name in count["eliminated"]:
            return _("%(share)s counts for %(name)s (eliminated)")
        return _("%(share)s counts for %(name)s")

    parts = [
        _("%(share)s stays with %(name)s", share=_amount(share), name=name)
        for name, share in step["kept"].items()
    ]
    parts += [
        counts_for(name) % {"share": _amount(share), "name": name} for name, share in step["held"].items()
    ]
    if step["exhausted"]:
        parts.append(_("%(share)s has no preference left", share=_amount(step["exhausted"])))
    return single_stops(_("Of your vote, %(parts)s.", parts=listed(parts)))


def _amount(share: float) -> str:
    text = figure(share, _PLACES)
    if text == "1":
        return _("all") if share > 1 - 1e-12 else _("nearly all")
    return _("a trace") if text == "0" else text
