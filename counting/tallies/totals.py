"""Methods that are one sum: the best totals win, and ties go by lot."""

from collections.abc import Iterator
from typing import Literal

from counting.arithmetic import Array
from counting.ballots.prepared import Poll
from counting.result_types import TotalsResult, TotalsTally, Winners, unelected
from counting.tallies.order import fill_seats, seats_not_given
from counting.ties import Choice, TieBreaker
from counting.wording.language import gettext as _
from counting.wording.language import gettext_noop
from counting.wording.numbers import approvals, figure, points, precision, votes
from counting.wording.phrases import listed
from counting.wording.ties import tie_sentences


def best_totals_win(poll: Poll, totals: Array, *, lowest_wins: bool = False) -> TotalsTally:
    merit = (-totals if lowest_wins else totals).tolist()

    def qualifies(candidate: int) -> bool:
        return not poll.options.get("needs_majority") or poll.margin.exceeds(merit[candidate], poll.valid / 2)

    def run(poll: Poll, contested: set[int]) -> tuple[Winners, list[Choice]]:
        choices: list[Choice] = []

        def order() -> Iterator[int]:
            ties, left = TieBreaker(poll, unit=-1 if lowest_wins else 1), list(poll.candidates)
            while left:
                deciding = bool(contested.intersection(poll.margin.extreme(left, merit, best=True)))
                choices.append(ties.choose(left, merit, best=True, deciding=deciding))
                left.remove(choices[-1].candidate)
                yield choices[-1].candidate

        return fill_seats(poll, order(), qualifies), choices

    # A tie bears on the outcome only if some of the tied win and some do not, which a first pass shows.
    winners, choices = run(poll.with_lot(poll.lot.again()), set())
    won = {poll.names.index(name) for name in winners["elected"]}
    split = [choice for choice in choices if won & set(choice.tied) and set(choice.tied) - won]
    if split:
        winners, _ = run(poll, {candidate for choice in split for candidate in choice.tied})
    tied = split[0].tied if split else []
    lot_used = any(choice.by_lot for choice in split if set(choice.tied) - won - {poll.reopen})
    return {**winners, "lot_used": lot_used, "tied": poll.named(tied), "totals": poll.by_name(totals)}


_AMOUNTS = {"vote": votes, "approval": approvals, "point": points}
_LEADERS = {
    ("vote", "most"): gettext_noop("%(names)s have the most votes and are elected."),
    ("approval", "most"): gettext_noop("%(names)s have the most approvals and are elected."),
    ("point", "most"): gettext_noop("%(names)s have the most points and are elected."),
    ("point", "fewest"): gettext_noop("%(names)s have the fewest points and are elected."),
}


def totals_story(
    result: TotalsResult, unit: Literal["vote", "approval", "point"], best: Literal["most", "fewest"] = "most"
) -> list[str]:
    places, totals, elected = precision(result), result["totals"], result["elected"]

    def about(name: str) -> dict[str, str]:
        return {"name": name, "votes": _AMOUNTS[unit](totals[name], places)}

    sentences = []
    if result["options"].get("needs_majority"):
        half = figure(result["valid"] / 2, places)
        sentences.append(_("A winner needs more than %(number)s, half of the ballots.", number=half))
    if len(elected) == 1:
        sentences.append(_("%(name)s has %(votes)s and is elected.") % about(elected[0]))
    elif elected:
        text = _("%(names)s are elected.") if result.get("passed_over") else _(_LEADERS[unit, best])
        sentences.append(
            text % {"names": listed(f"{name} ({figure(totals[name], places)})" for name in elected)}
        )
    sentences += seats_not_given(result)
    if (tied := result["tied"]) and result["lot_used"] and result.get("decided_by_lot", True):
        lucky = listed(name for name in tied if name in elected)
        text = _("%(names)s are tied with %(votes)s each, and the lot favours %(lucky)s.")
        sentences.append(text % {**about(tied[0]), "names": listed(tied), "lucky": lucky})
    elif ties := tie_sentences(result):
        sentences += ties
    elif (others := unelected(result)) and not result.get("reopened"):
        text = _("%(name)s is next, with %(votes)s.") if elected else _("%(name)s is first, with %(votes)s.")
        sentences.append(text % about(others[0]))
    return [" ".join(sentences)]
