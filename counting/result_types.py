"""The types of the JSON that a count gives and a server stores. docs/library.md describes each key.

A method's `run` returns a *tally*, of the kind that its registry entry names. With the `Facts` that every
count has, that makes a `Stored` result. To read one, narrow it with `has_rounds` and its fellows. A key that
is `NotRequired` is absent under some methods, or from results that an earlier release stored.
"""

from typing import TYPE_CHECKING, Any, Literal, NotRequired, TypedDict

from counting.methods.registry import METHODS

if TYPE_CHECKING:
    from typing_extensions import TypeIs

ByName = dict[str, float]
Pairs = dict[str, ByName]
SettledBy = Literal["lot", "order", "reopen"]
Options = dict[str, Any]  # as `check_options` returns them

Transfer = TypedDict(
    "Transfer",
    {
        "from": ByName,
        "to": ByName,
        "exhausted": float,
        "lost": float,
        "fraction": float | None,
        "shared": float,
        "value": NotRequired[float],  # ers97: what each paper that moves is now worth
        "received_at": NotRequired[int],  # ers97: the round at which a winner received those papers
    },
)


class TieBreak(TypedDict):
    to: str
    chosen: str
    at: int | None
    by: NotRequired[SettledBy]  # where the last resort was not the lot


class TieStep(TypedDict):
    """A comparison that took some out of a tie, without settling it."""

    step: str  # f, b or o
    at: int  # the count or the rank
    out: list[str]


class Constrained(TypedDict):
    would: Literal["elect", "eliminate"]
    candidate: str
    doomed: bool


class Round(TypedDict):
    quota: float
    totals: ByName
    kept: ByName
    exhausted: float
    lost: float
    elected: list[str]
    eliminated: list[str]
    tie: str
    tied: list[str]
    tie_break: TieBreak | None
    constrained: Constrained | None
    transfers: list[Transfer]
    tie_steps: NotRequired[list[TieStep]]
    keep_factors: NotRequired[ByName]  # meek
    stage: NotRequired[int]  # ers97
    unmoved: NotRequired[ByName]  # ers97: what the excluded still hold
    required: NotRequired[ByName]  # ers97: the vote that each of `elected` needed


class Winners(TypedDict):
    elected: list[str]
    ranking: list[str]
    lot_used: bool
    reopened: NotRequired[int]
    passed_over: NotRequired[dict[str, str]]  # name → why the groups left no seat for them


class Point(TypedDict):
    """A column of ERS97's result sheet."""

    stage: int
    votes: list[float]
    non_transferable: float
    quota: float


class RoundsTally(Winners):
    rounds: list[Round]
    shared: NotRequired[float]  # stv
    sheet: NotRequired[list[Point]]  # ers97
    fresh_reopens: NotRequired[list[str]]  # the names under which Re-open stood again


class Final(TypedDict):
    """One of STAR's runoffs."""

    winner: str
    votes: ByName  # for each finalist, the weight that scores them above the other


class TotalsTally(Winners):
    totals: ByName
    tied: list[str]
    max_score: NotRequired[float]  # score, star
    finals: NotRequired[list[Final]]  # star
    mean_scores: NotRequired[ByName]  # score, with recusal


class Pairwise(TypedDict):
    pairwise: Pairs
    wins: dict[str, int]
    condorcet_winner: str | None
    condorcet_loser: str | None


class HeadToHeadTally(Winners, Pairwise):
    runoffs: NotRequired[list[list[str]]]  # condorcet
    strengths: NotRequired[Pairs]  # schulze
    worst_defeats: NotRequired[ByName]  # minimax
    dropped: NotRequired[dict[str, list[str]]]  # condorcet-irv
    tied: NotRequired[list[str]]


class MotionTally(Winners):
    totals: ByName
    carried: bool
    needed: float
    tied: NotRequired[list[str]]


class Judged(TypedDict):
    """What is known once the ballots are judged, before anything is counted."""

    method: str
    options: Options
    valid: float
    invalid: float
    blank: float
    invalid_reasons: ByName


class DecidingTie(TypedDict):
    """A tie that reached the last resort, and bears on who is elected."""

    tied: list[str]
    by: SettledBy
    certain: bool  # false where the lot only may have changed the winners
    count: int | None
    votes: float | None


class Recusal(TypedDict):
    ballots: float
    filled_with: float | None  # the median rank or the mean score


class Facts(Judged):
    format: int
    title: str
    candidates: list[str]
    withdrawn: list[str]
    seats: int
    vacant: int
    decided_by_lot: NotRequired[bool]
    deciding_ties: NotRequired[list[DecidingTie]]
    recusals: NotRequired[dict[str, Recusal]]


class RoundsResult(Facts, RoundsTally): ...


class TotalsResult(Facts, TotalsTally): ...


class HeadToHeadResult(Facts, HeadToHeadTally): ...


class MotionResult(Facts, MotionTally): ...


Tally = RoundsTally | TotalsTally | HeadToHeadTally | MotionTally
Stored = RoundsResult | TotalsResult | HeadToHeadResult | MotionResult


def has_rounds(result: Stored) -> "TypeIs[RoundsResult]":
    return METHODS[result["method"]].tally == "rounds"


def has_totals(result: Stored) -> "TypeIs[TotalsResult]":
    return METHODS[result["method"]].tally == "totals"


def is_head_to_head(result: Stored) -> "TypeIs[HeadToHeadResult]":
    return METHODS[result["method"]].tally == "head_to_head"


def is_motion(result: Stored) -> "TypeIs[MotionResult]":
    return METHODS[result["method"]].tally == "motion"


def rounds_of(result: Stored) -> list[Round]:
    """Empty where the method has no rounds, or no ballot was valid."""
    return result["rounds"] if has_rounds(result) else []


def reopen_names(result: Stored) -> list[str]:
    """Re-open, and each fresh one that stood after it. Empty if the count had none."""
    first = result["options"].get("reopen")
    fresh = result.get("fresh_reopens", []) if has_rounds(result) else []
    return [first, *fresh] if first in result["candidates"] else []


def names_in_rounds(result: Stored) -> list[str]:
    return [*result["candidates"], *reopen_names(result)[1:]]


def ranking_in_rounds(result: Stored) -> list[str]:
    """The ranking, with each fresh Re-open after the first."""
    reopens = reopen_names(result)
    return [each for name in result["ranking"] for each in (reopens if name in reopens else [name])]


def unelected(result: Stored) -> list[str]:
    """Best first, without those whom the groups passed over."""
    settled = {*result["elected"], *result.get("passed_over", ())}
    return [name for name in result["ranking"] if name not in settled]


class CastingVote(TypedDict):
    order: list[str]  # the favoured first
    note: str


class Outcome(TypedDict):
    """One contest of an election: its count, and who takes office."""

    format: int
    title: str
    winners: list[str]
    unfilled: int
    reopened: bool
    left_out: list[str]
    loosened_groups: list[str]
    options: Options
    result: Stored
    decided_by_lot: NotRequired[bool]
    unopposed: NotRequired[bool]
    short_groups: NotRequired[list[str]]  # only where too few of a group stood for its reserved seats
    casting_votes: NotRequired[list[CastingVote]]
    wording: NotRequired[str]  # only where it is "chosen"
