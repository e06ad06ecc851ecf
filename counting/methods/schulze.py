"""Schulze: candidates are ranked by the strongest chains of head-to-head wins, measured by winning votes."""

from collections.abc import Iterator

import numpy as np

from counting.arithmetic import Array
from counting.ballots.prepared import Poll
from counting.result_types import HeadToHeadResult, HeadToHeadTally, unelected
from counting.tallies.head_to_head import HeadToHead, exceeds_opposite, winner_sentence
from counting.tallies.head_to_head import wins_table as table
from counting.tallies.order import fill_seats, seats_not_given
from counting.tallies.preferences import named_pairs
from counting.wording.language import gettext as _
from counting.wording.numbers import figure, precision
from counting.wording.phrases import listed
from counting.wording.ties import tie_sentences

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> HeadToHeadTally:
    pairs = HeadToHead(poll)
    strengths = _strongest_paths(pairs.preferring * pairs.beats)
    outranks = exceeds_opposite(strengths, poll.margin)

    def order(pairs: HeadToHead, deciding: bool) -> Iterator[int]:
        left = list(poll.candidates)
        while left:
            defeats = outranks[np.ix_(left, left)].sum(axis=0)
            unbeaten = [each for each, lost in zip(left, defeats, strict=True) if lost == defeats.min()]
            left.remove(chosen := pairs.by_lot(unbeaten, best=True, deciding=deciding))
            yield chosen

    # The lot bears on the outcome unless the chains order every winner against everyone else.
    trial = poll.with_lot(poll.lot.again())
    winners = fill_seats(trial, order(HeadToHead(trial), False))
    won = {poll.names.index(name) for name in winners["elected"]}
    unordered = ~(outranks | outranks.T)
    tied = {each for w in won for o in set(poll.candidates) - won if unordered[w, o] for each in (w, o)}
    if tied or winners["passed_over"]:
        winners = fill_seats(poll, order(pairs, True))
    is_by_chance = bool(tied - won - {poll.reopen}) and (not poll.options["tie_order"] or winners["lot_used"])
    return {
        **winners,
        "lot_used": is_by_chance,
        "tied": poll.named(sorted(tied)),
        "strengths": named_pairs(poll, strengths),
        **pairs.outcome(),
    }


def _strongest_paths(links: Array) -> Array:
    """A path is as strong as its weakest link."""
    for via in range(len(links)):
        links = np.maximum(links, np.minimum(links[:, via, None], links[via]))
    return links


def story(result: HeadToHeadResult) -> list[str]:
    sentences = [winner_sentence(result)]
    rest = [name for name in result["elected"] if name != result["condorcet_winner"]]
    if rest:
        as_well = result["condorcet_winner"] in result["elected"]
        text = _("That elects %(names)s as well.") if as_well else _("That elects %(names)s.")
        sentences += [
            _("Candidates are ranked by their strongest chains of wins, each as strong as its weakest win."),
            text % {"names": listed(rest)},
        ]
    sentences += seats_not_given(result)
    if result["lot_used"]:
        sentences.append(
            _(
                "The chains leave the order of %(names)s open, so the lot decides.",
                names=listed(result["tied"]),
            )
        )
    elif result["tied"]:
        sentences += tie_sentences(result)
    elif rest and (others := unelected(result)):
        sentences.append(_chains(result, rest[-1], others[0]))
    return [" ".join(sentences)]


def _chains(result: HeadToHeadResult, last: str, rival: str) -> str:
    ahead, back, places = (
        result["strengths"][last][rival],
        result["strengths"][rival][last],
        precision(result),
    )
    if back:
        text = _(
            "The chain from %(name)s to %(rival)s, who is next, has a strength of %(ahead)s; the best one "
            "back has %(back)s."
        )
    else:
        text = _(
            "The chain from %(name)s to %(rival)s, who is next, has a strength of %(ahead)s; there is none "
            "back."
        )
    return text % {"name": last, "rival": rival, "ahead": figure(ahead, places), "back": figure(back, places)}
