"""Gives out the seats under the methods that put the candidates in an order."""

from collections.abc import Callable, Iterator

from counting.ballots.prepared import Poll
from counting.groups.completions import completions_for
from counting.groups.constraints import why_barred
from counting.result_types import Stored, Winners
from counting.wording.groups import passed_over_notes
from counting.wording.language import english, ngettext
from counting.wording.numbers import figure


def fill_seats(
    poll: Poll, order: Iterator[int], qualifies: Callable[[int], bool] = lambda _: True
) -> Winners:
    """Go down the order until the seats are full, Re-open is reached, or someone does not qualify.

    `order` is read only as far as that before the lot stops deciding, so it should choose as it goes.
    """
    completions = completions_for(poll)
    ranking: list[int] = []
    elected: list[str] = []
    passed_over: dict[str, str] = {}
    reopened = 0
    while (left := poll.seats - len(elected)) and (candidate := next(order, None)) is not None:
        ranking.append(candidate)
        name = poll.names[candidate]
        if candidate == poll.reopen:
            reopened = left
        if reopened or not qualifies(candidate):
            break
        if completions and completions.doomed([candidate]):
            with english():
                passed_over[name] = why_barred(poll.options["groups"], elected, left, 0, name)
            completions.eliminate(candidate)
            continue
        elected.append(name)
        if completions:
            completions.elect(candidate)
    poll.lot.is_deciding = False
    return {
        "elected": elected,
        "ranking": poll.named([*ranking, *order]),
        "lot_used": bool(poll.lot.chances) and len(elected) < len(poll.names),
        "reopened": reopened,
        "passed_over": passed_over,
    }


def seats_not_given(result: Stored) -> list[str]:
    """Sentences on whoever was passed over, and on seats that were re-opened."""
    sentences = passed_over_notes(result)
    if empty := result.get("reopened", 0):
        if result["elected"] or sentences:
            text = ngettext(
                "%(name)s comes next, so %(number)s seat stays empty.",
                "%(name)s comes next, so %(number)s seats stay empty.",
                empty,
            )
        else:
            text = ngettext(
                "%(name)s comes first, so %(number)s seat stays empty.",
                "%(name)s comes first, so %(number)s seats stay empty.",
                empty,
            )
        sentences.append(text % {"name": result["options"]["reopen"], "number": figure(empty)})
    return sentences
