"""Condorcet: whoever beats every rival head to head wins, with the paper's runoff if nobody does."""

import numpy as np

from counting.arithmetic import Array
from counting.ballots.prepared import Poll
from counting.result_types import HeadToHeadResult, HeadToHeadTally
from counting.tallies.head_to_head import HeadToHead, winner_sentence
from counting.tallies.head_to_head import wins_table as table
from counting.tallies.order import seats_not_given
from counting.ties import TieBreaker
from counting.wording.language import gettext as _
from counting.wording.phrases import listed

__all__ = ["run", "story", "table"]


def run(poll: Poll) -> HeadToHeadTally:
    pairs = HeadToHead(poll)
    winner = pairs.winner
    runoffs: list[list[int]] = []
    if winner is None and poll.options["runoff"] and poll.seats:
        winner, runoffs = _runoff(pairs.beats)
    first = [] if winner is None else [winner]
    reopened = winner is not None and winner == poll.reopen
    others = TieBreaker(poll).best_first((c for c in poll.candidates if c != winner), pairs.beats.sum(axis=1))
    return {
        "elected": [] if reopened else poll.named(first),
        "ranking": poll.named(first + others),
        "lot_used": False,
        "reopened": int(reopened),
        "runoffs": [poll.named(finalists) for finalists in runoffs],
        **pairs.outcome(),
    }


def _runoff(beats: Array) -> tuple[int | None, list[list[int]]]:
    """The winner, if any, and the finalists of each runoff."""
    field = list(range(len(beats)))
    runoffs: list[list[int]] = []
    while (finalists := _finalists(beats, field)) != field:
        runoffs.append(finalists)
        for finalist in finalists:
            if beats[finalist, finalists].sum() == len(finalists) - 1:
                return finalist, runoffs
        field = finalists
    return None, runoffs


def _finalists(beats: Array, field: list[int]) -> list[int]:
    wins = beats[np.ix_(field, field)].sum(axis=1).tolist()
    most, next_most = sorted(wins, reverse=True)[:2]
    return [candidate for candidate, won in zip(field, wins, strict=True) if won >= (next_most or most)]


def story(result: HeadToHeadResult) -> list[str]:
    sentences = [winner_sentence(result)]
    for finalists in result["runoffs"]:
        if len(finalists) > 1:
            sentences.append(
                _("%(names)s have the most wins, and are compared among themselves.", names=listed(finalists))
            )
    if result.get("reopened"):
        sentences += seats_not_given(result)
    elif not result["elected"] and result["options"]["runoff"]:
        sentences.append(_("A runoff cannot narrow the field, so nobody is elected."))
    elif not result["elected"]:
        sentences.append(_("So nobody is elected."))
    elif result["runoffs"]:
        if len(result["runoffs"][-1]) > 1:
            text = _("%(name)s beats the other finalists, and is elected.")
        else:
            text = _("%(name)s alone has a win in the runoff, and is elected.")
        sentences.append(text % {"name": result["elected"][0]})
    return [" ".join(sentences)]
