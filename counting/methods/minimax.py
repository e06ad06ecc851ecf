"""Minimax: whoever has the smallest worst defeat wins, measured by margins."""

from collections.abc import Iterator

import numpy as np

from counting.ballots.prepared import Poll
from counting.result_types import HeadToHeadResult, HeadToHeadTally
from counting.tallies.head_to_head import HeadToHead, winner_sentence
from counting.tallies.head_to_head import wins_table as table
from counting.tallies.order import fill_seats, seats_not_given
from counting.wording.language import gettext as _
from counting.wording.numbers import figure, precision
from counting.wording.ties import tie_sentences

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> HeadToHeadTally:
    pairs = HeadToHead(poll)
    margins = pairs.preferring.T - pairs.preferring  # [a, b] is how far a loses to b
    np.fill_diagonal(margins, -np.inf)
    worst: dict[int, float] = {}

    def order() -> Iterator[int]:
        left = list(poll.candidates)
        while left:
            defeats = -np.sort(-margins[np.ix_(left, left)])[:, :-1]  # worst first
            tied = list(range(len(left)))
            for column in defeats.T:
                if len(tied := poll.margin.extreme(tied, column, best=False)) == 1:
                    break
            chosen = pairs.by_lot([left[at] for at in tied], best=True)
            worst[chosen] = defeats[tied[0], 0] if len(left) > 1 else 0.0
            left.remove(chosen)
            yield chosen

    winners = fill_seats(poll, order())
    return {**winners, **pairs.outcome(), "worst_defeats": poll.by_name(worst)}


def story(result: HeadToHeadResult) -> list[str]:
    sentences, places = [winner_sentence(result)], precision(result)
    for name in result["elected"]:
        if name == result["condorcet_winner"]:
            continue
        defeat, is_first = result["worst_defeats"][name], name == result["ranking"][0]
        if defeat > 0 and is_first:
            text = _("%(name)s has the smallest worst defeat, by %(number)s, and is elected.")
        elif defeat > 0:
            text = _("Of the rest, %(name)s has the smallest worst defeat, by %(number)s, and is elected.")
        elif is_first:
            text = _("%(name)s is unbeaten, and is elected.")
        else:
            text = _("Of the rest, %(name)s is unbeaten, and is elected.")
        sentences.append(text % {"name": name, "number": figure(defeat, places)})
    return [" ".join([*sentences, *seats_not_given(result), *tie_sentences(result)])]
