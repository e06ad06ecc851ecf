"""STAR, "score then automatic runoff": of the two highest totals, whoever more voters score higher wins."""

from collections.abc import Iterator

import numpy as np

from counting.arithmetic import Values, weigh
from counting.ballots.prepared import Poll
from counting.result_types import Final, TotalsResult, TotalsTally
from counting.tables.layouts import cross
from counting.tables.table import Cell, Table
from counting.tallies.order import fill_seats, seats_not_given
from counting.wording.language import gettext as _
from counting.wording.numbers import decimals, figure, precision
from counting.wording.phrases import listed
from counting.wording.ties import tie_sentences


def run(poll: Poll) -> TotalsTally:
    count = _Count(poll)
    winners = fill_seats(poll, count.order())
    given_out = len(winners["elected"]) + len(winners["passed_over"]) + bool(winners["reopened"])
    return {
        **winners,
        "totals": poll.by_name(count.totals),
        "tied": poll.named(sorted({each for draw in poll.lot.draws for each in draw.tied})),
        "max_score": float(poll.options["max_score"]),
        "finals": count.finals[:given_out],
    }


class _Count:
    def __init__(self, poll: Poll) -> None:
        self.poll = poll
        self.totals = [
            float(marks.sum(dtype=np.float64) if poll.weights is None else (marks * poll.weights).sum())
            for marks in poll.marks
        ]
        self.top_scores = weigh(poll.marks == poll.options["max_score"], poll.weights)
        self.finals: list[Final] = []

    def order(self) -> Iterator[int]:
        left = list(self.poll.candidates)
        while left:
            finalists = self.finalists(left) if len(left) > 2 else left
            votes = self.head_to_head(finalists)
            winner = self.best(finalists, votes, self.totals, self.top_scores)
            self.finals.append(
                {"winner": self.poll.names[winner], "votes": self.poll.by_name(votes, finalists)}
            )
            left.remove(winner)
            yield winner

    def finalists(self, left: list[int]) -> list[int]:
        chosen: list[int] = []
        while places := 2 - len(chosen):
            tied = self.highest([each for each in left if each not in chosen], self.totals)
            if len(tied) <= places:
                chosen += tied
            elif len(tied) == 2:
                chosen.append(self.best(tied, self.totals, self.head_to_head(tied), self.top_scores))
            else:
                for _place in range(places):
                    rest = [each for each in tied if each not in chosen]
                    chosen.append(self.best(rest, self.totals, self.top_scores))
        return chosen

    def head_to_head(self, pair: list[int]) -> dict[int, float]:
        scores = self.poll.marks[pair]
        return dict(zip(pair, weigh(scores > scores[::-1], self.poll.weights).tolist(), strict=True))

    def highest(self, among: list[int], values: Values) -> list[int]:
        return self.poll.margin.extreme(among, values, best=True)

    def best(self, among: list[int], *measures: Values) -> int:
        """By each measure in turn, and then by lot."""
        for values in measures:
            among = self.highest(among, values)
        if len(among) == 1:
            return among[0]
        votes = float(measures[0][among[0]])
        return self.poll.lot.choose(among, best=True, deciding=True, count=None, votes=votes)[0]


def table(result: TotalsResult) -> Table:
    finals = [final["votes"] for final in result["finals"] if len(final["votes"]) > 1]
    rows: list[list[Cell]] = [
        [
            name,
            result["totals"][name],
            *(votes.get(name) for votes in finals),
            cross(name in result["elected"]),
        ]
        for name in result["ranking"]
    ]
    runoffs = [
        _("Runoff %(number)s", number=number) if len(finals) > 1 else _("Runoff")
        for number in range(1, len(finals) + 1)
    ]
    notes = [_("A runoff counts the ballots that score one finalist above the other.")] if finals else []
    header = [_("Candidate"), _("Total"), *runoffs, _("Elected")]
    return Table(_("Totals"), header, rows, decimals(result), notes)


def story(result: TotalsResult) -> list[str]:
    places, totals = precision(result), result["totals"]
    sentences = []
    for number, final in enumerate(result["finals"]):
        winner, votes = final["winner"], final["votes"]
        is_elected = winner in result["elected"]
        rival = next((name for name in votes if name != winner), None)
        if rival is None:
            sentences += [_("%(name)s has no rival left, and is elected.", name=winner)] * is_elected
            continue
        pair = listed(f"{name} ({figure(totals[name], places)})" for name in (winner, rival))
        text = (
            _("Of the rest, %(names)s have the highest totals.")
            if number
            else _("%(names)s have the highest totals.")
        )
        sentences.append(text % {"names": pair})
        won, lost = figure(votes[winner], places), figure(votes[rival], places)
        if won == lost and is_elected:
            text = _("Each is scored higher by %(won)s, and on the tie-break %(name)s is elected.")
        elif won == lost:
            text = _("Each is scored higher by %(won)s, and on the tie-break %(name)s wins the runoff.")
        elif is_elected:
            text = _("%(name)s is scored higher by %(won)s to %(lost)s, and is elected.")
        else:
            text = _("%(name)s is scored higher by %(won)s to %(lost)s, and wins the runoff.")
        sentences.append(text % {"name": winner, "won": won, "lost": lost})
    return [" ".join([*sentences, *seats_not_given(result), *tie_sentences(result)])]
