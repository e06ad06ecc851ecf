"""Corrects ballots, judges them and takes off the withdrawn. Arrays are candidates × ballots."""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Any

import numpy as np

from counting.arithmetic import Array, blocks, tally
from counting.ballots import ranks, recusal
from counting.methods.registry import METHODS


class Reason(StrEnum):
    BLANK = "blank"
    BAD_MARK = "bad_mark"
    EQUAL_RANKS = "equal_ranks"
    GAP = "gap"
    TOO_FEW = "too_few"
    TOO_MANY = "too_many"
    NO_FIRST_CHOICE = "no_first_choice"
    NOT_AN_APPROVAL = "not_an_approval"
    SCORE_TOO_HIGH = "score_too_high"
    NOTHING_LEFT = "nothing_left"
    WITHDRAWN = "withdrawn"
    OVER_BUDGET = "over_budget"
    ONLY_RECUSALS = "only_recusals"

    @property
    def sentence(self) -> str:
        return _SENTENCES[self]


_SENTENCES = {
    Reason.BLANK: "No candidate is marked.",
    Reason.BAD_MARK: "A mark is negative or infinite.",
    Reason.EQUAL_RANKS: "Two candidates have the same rank.",
    Reason.GAP: "The ranks do not run 1, 2, 3 and so on without a gap.",
    Reason.TOO_FEW: "Fewer candidates are ranked than the rules require.",
    Reason.TOO_MANY: "More candidates are chosen than the rules allow.",
    Reason.NO_FIRST_CHOICE: "No candidate is marked as the first choice.",
    Reason.NOT_AN_APPROVAL: "A mark is neither 0 nor 1.",
    Reason.SCORE_TOO_HIGH: "A score is above the highest allowed.",
    Reason.NOTHING_LEFT: "No mark is left once the ballot is corrected.",
    Reason.WITHDRAWN: "No clear choice is left once the withdrawn candidates are taken off.",
    Reason.OVER_BUDGET: "The scores add up to more than the points allowed.",
    Reason.ONLY_RECUSALS: "No candidate is marked, apart from conflicts of interest.",
}


REASONS: tuple[Reason | None, ...] = (None, *Reason)  # a ballot's fault is kept as an index into this
_MARKS_PER_BLOCK = 1 << 19


Options = Mapping[str, Any]


def fault_of(marks: Sequence[float], options: Options) -> Reason | None:
    """Why one ballot would be invalid under checked options, before any withdrawal. None if it is valid."""
    try:
        cast = np.array(marks, np.float64).reshape(-1, 1)
    except OverflowError:
        return Reason.BAD_MARK
    cast[np.isnan(cast)] = 0
    if not cast.size:
        return Reason.BLANK
    return REASONS[_correct_and_judge(_own_marks(cast, options), options)[1][0]]


def fill_recusals(cast: Array, options: Options) -> tuple[Array, dict[int, float]]:
    """The ballots as they are judged, and the median rank of each candidate who was inserted by it."""
    own = _own_marks(cast, options)
    if own is cast or not inserts_recused(options):
        return own, {}
    recused = cast == recusal.RECUSED
    # A ballot of nothing but recusals is invalid, but has its say in the medians like any other.
    positive = np.where(recused, 0, cast)
    readable = is_readable(positive)
    corrected, recused = correct(positive[:, readable], options), recused[:, readable]
    medians = recusal.usual_ranks(corrected, recused)
    wanting = recused.any(axis=0) & (corrected > 0).any(axis=0)
    filled = recusal.inserted(
        corrected[:, wanting], recused[:, wanting], medians, equal_ranks=allows_equal_ranks(options)
    )
    own = own.astype(np.result_type(own, np.int16, np.min_scalar_type(int(filled.max(initial=0)))))
    own[:, np.flatnonzero(readable)[wanting]] = filled
    return own, medians


def inserts_recused(options: Options) -> bool:
    """Whether a recusal becomes a rank. The other methods allow for it as they count."""
    method = METHODS[options["method"]]
    return method.ballot == "ranked" and method.tally != "head_to_head"


def _own_marks(cast: Array, options: Options) -> Array:
    """Without the recusals, except on a ballot that has nothing else."""
    if not options.get("recusal") or not (recused := cast == recusal.RECUSED).any():
        return cast
    return np.where(recused & (cast > 0).any(axis=0), 0, cast)


def prepare(cast: Array, options: Options, standing: list[int]) -> tuple[Array, Array]:
    """The valid ballots, in the form that the method counts, and every ballot's fault."""
    return prepare_filled(fill_recusals(cast, options)[0], options, standing)


def prepare_filled(cast: Array, options: Options, standing: list[int]) -> tuple[Array, Array]:
    ballot = METHODS[options["method"]].ballot
    kind: Any = {"ranked": np.uint8, "score": cast.dtype}.get(ballot, np.bool_)
    prepared = np.empty((len(standing), cast.shape[1]), kind)
    faults = np.empty(cast.shape[1], np.uint8)
    filled = 0
    for block in blocks(cast.shape[1], _MARKS_PER_BLOCK // max(len(cast), 1)):
        marks, found = _correct_and_judge(cast[:, block], options)
        if len(standing) < len(cast):
            marks = _withdraw(marks, found, standing, ballot)
        faults[block] = found
        if found.any():
            marks = marks.compress(found == 0, axis=1)
        prepared[:, filled : filled + marks.shape[1]] = _to_count(marks, ballot)
        filled += marks.shape[1]
    return prepared[:, :filled], faults


def correct(cast: Array, options: Options) -> Array:
    if allows_equal_ranks(options) or options.get("repair") == "renumber":
        return ranks.renumber(cast)
    if options.get("repair") == "truncate":
        return ranks.truncate(cast)
    if top := options.get("approve_top"):
        return ((cast >= 1) & (cast <= top)).view(np.uint8)
    return cast


def is_readable(cast: Array) -> Array:
    """Whether each ballot is free of negative and infinite marks, which no correction mends."""
    readable = cast.min(axis=0) >= 0
    return readable & (cast.max(axis=0) < np.inf) if cast.dtype.kind == "f" else readable


def allows_equal_ranks(options: Options) -> bool:
    return bool(options.get("equal_ranks")) or METHODS[options["method"]].always_equal_ranks


def _correct_and_judge(cast: Array, options: Options) -> tuple[Array, Array]:
    # Renumbering equal ranks changes neither a ballot's order nor its validity, so only listings do it.
    marks = cast if allows_equal_ranks(options) else correct(cast, options)
    faults = np.zeros(cast.shape[1], np.uint8)
    for reason, found in _faults(cast, marks, options):
        if found.any():
            faults[found & (faults == 0)] = REASONS.index(reason)
    return marks, faults


def _faults(cast: Array, marks: Array, options: Options) -> Iterator[tuple[Reason, Array]]:
    """Each rule, with the ballots that break it. A ballot is reported under the first."""
    marked = tally(marks != 0)
    if options.get("recusal"):
        recusals = tally(cast == recusal.RECUSED)
        yield Reason.ONLY_RECUSALS, (recusals > 0) & (recusals == tally(cast != 0))
    yield Reason.BAD_MARK, ~is_readable(cast)
    yield Reason.BLANK, (marked if marks is cast else tally(cast != 0)) == 0
    yield Reason.NOTHING_LEFT, marked == 0
    match METHODS[options["method"]].ballot:
        case "ranked":
            if not allows_equal_ranks(options):
                yield from _misnumbering(marks, marked)
            yield Reason.TOO_FEW, marked < options.get("min_preferences", 1)
        case "choose" | "motion":
            firsts = tally(marks == 1)
            yield Reason.NO_FIRST_CHOICE, firsts == 0
            yield Reason.TOO_MANY, firsts > 1
        case "approve":
            yield Reason.NOT_AN_APPROVAL, tally(marks == 1) != marked
            yield Reason.TOO_MANY, marked > (options.get("max_approvals") or len(marks))
        case "score":
            yield Reason.SCORE_TOO_HIGH, marks.max(axis=0) > np.float64(options.get("max_score") or np.inf)
            if budget := options.get("budget"):
                with np.errstate(invalid="ignore"):  # infinite marks, which are at fault already
                    yield Reason.OVER_BUDGET, marks.sum(axis=0, dtype=np.float64) > budget * (1 + 1e-12)


def _misnumbering(marks: Array, marked: Array) -> Iterator[tuple[Reason, Array]]:
    wrong = ~ranks.is_strict(marks, marked)
    if wrong.any():
        repeated = wrong.copy()
        repeated[wrong] = ranks.has_equal_marks(marks[:, wrong])
        yield Reason.EQUAL_RANKS, repeated
        yield Reason.GAP, wrong


def _withdraw(marks: Array, faults: Array, standing: list[int], ballot: str) -> Array:
    """Drop the withdrawn candidates, and add to `faults` the ballots that this spoils."""
    marks = marks[standing]
    if ballot == "choose":
        marks = ranks.renumber(marks)
        spoiled = tally(marks == 1) != 1
    else:
        spoiled = tally(marks != 0) == 0
    faults[spoiled & (faults == 0)] = REASONS.index(Reason.WITHDRAWN)
    return marks


def _to_count(marks: Array, ballot: str) -> Array:
    if ballot == "ranked":
        return ranks.as_order(marks)
    return marks if ballot == "score" else marks == 1
