"""Condorcet-IRV: until someone beats all the others left, drop whoever has the fewest first preferences."""

from collections.abc import Iterator

from counting.ballots.prepared import Poll
from counting.result_types import HeadToHeadResult, HeadToHeadTally
from counting.tallies.head_to_head import HeadToHead, winner_sentence
from counting.tallies.head_to_head import wins_table as table
from counting.tallies.order import fill_seats, seats_not_given
from counting.transfers.piles import Votes
from counting.wording.language import gettext as _
from counting.wording.language import ngettext
from counting.wording.phrases import listed
from counting.wording.ties import tie_sentences

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> HeadToHeadTally:
    pairs = HeadToHead(poll)
    dropped: dict[str, list[str]] = {}

    def order() -> Iterator[int]:
        left = list(poll.candidates)
        while left:
            field, losers, votes = list(left), [], None
            while (winner := pairs.beats_all(field)) is None:
                votes = votes or Votes(poll, field)
                loser = pairs.by_lot(poll.margin.extreme(field, votes.totals, best=False), best=False)
                field.remove(loser)
                losers.append(loser)
                votes.transfer(loser, field)
            dropped[poll.names[winner]] = poll.named(losers)
            left.remove(winner)
            yield winner

    winners = fill_seats(poll, order())
    return {**winners, **pairs.outcome(), "dropped": {name: dropped[name] for name in winners["elected"]}}


def story(result: HeadToHeadResult) -> list[str]:
    sentences = [winner_sentence(result)]
    for name, losers in result["dropped"].items():
        if losers:
            sentences += [
                ngettext(
                    "With the fewest first preferences, %(names)s drops out.",
                    "With the fewest first preferences, %(names)s in turn drop out.",
                    len(losers),
                    names=listed(losers),
                ),
                _("%(name)s then beats all who are left, and is elected.", name=name),
            ]
        elif name != result["condorcet_winner"]:
            sentences.append(_("%(name)s beats all the rest, and is elected.", name=name))
    return [" ".join([*sentences, *seats_not_given(result), *tie_sentences(result)])]
