"""What the head-to-head methods share: every pair of candidates compared."""

import numpy as np

from counting.arithmetic import Array, Margin
from counting.ballots.prepared import Poll
from counting.result_types import HeadToHeadResult, Pairwise
from counting.tables.layouts import cross
from counting.tables.table import Cell, Table
from counting.tallies import preferences
from counting.wording.groups import passed_over_notes
from counting.wording.language import gettext as _
from counting.wording.numbers import figure, precision


class HeadToHead:
    def __init__(self, poll: Poll) -> None:
        self._poll = poll
        self.preferring = preferences.pairwise(poll)
        self.beats = exceeds_opposite(self.preferring, poll.margin)
        rivals = len(poll.names) - 1
        wins, defeats = self.beats.sum(axis=1), self.beats.sum(axis=0)
        self.winner = next((c for c in poll.candidates if wins[c] == rivals and poll.valid), None)
        self.loser = next((c for c in poll.candidates if defeats[c] == rivals > 0), None)

    def by_lot(self, tied: list[int], *, best: bool, deciding: bool = True) -> int:
        if len(tied) == 1:
            return tied[0]
        return self._poll.lot.choose(tied, best=best, deciding=deciding, count=None, votes=None)[0]

    def beats_all(self, field: list[int]) -> int | None:
        """Whoever beats everyone else in the field."""
        wins = self.beats[np.ix_(field, field)].sum(axis=1)
        return next((each for each, won in zip(field, wins, strict=True) if won == len(field) - 1), None)

    def outcome(self) -> Pairwise:
        names = self._poll.names
        return {
            "pairwise": preferences.named_pairs(self._poll, self.preferring),
            "wins": dict(zip(names, self.beats.sum(axis=1).tolist(), strict=True)),
            "condorcet_winner": None if self.winner is None else names[self.winner],
            "condorcet_loser": None if self.loser is None else names[self.loser],
        }


def exceeds_opposite(table: Array, margin: Margin) -> Array:
    return table - table.T > margin.size


def wins_table(result: HeadToHeadResult) -> Table:
    names, pairwise, margin = result["candidates"], result["pairwise"], Margin.of(result["valid"])
    rows: list[list[Cell]] = [
        [
            one,
            *(
                int(one != other and margin.exceeds(pairwise[one][other], pairwise[other][one]))
                for other in names
            ),
            result["wins"][one],
            cross(one == result["condorcet_winner"]),
            cross(one == result["condorcet_loser"]),
        ]
        for one in names
    ]
    notes = [
        _("1: the candidate in the row beats the one in the column."),
        _("Condorcet winner: %(name)s", name=result["condorcet_winner"] or _("none")),
        _("Condorcet loser: %(name)s", name=result["condorcet_loser"] or _("none")),
        *passed_over_notes(result),
    ]
    header = [_("Candidate"), *names, _("Total"), _("Winner"), _("Loser")]
    return Table(_("Head-to-head wins"), header, rows, notes=notes)


def winner_sentence(result: HeadToHeadResult) -> str:
    """About the Condorcet winner, or the lack of one."""
    winner, pairwise, places = result["condorcet_winner"], result["pairwise"], precision(result)
    if winner is None:
        return _("Nobody beats every other candidate head to head.")
    won = winner in result["elected"]
    if not pairwise[winner]:
        text = (
            _("%(name)s is the only candidate, and is elected.")
            if won
            else _("%(name)s is the only candidate.")
        )
        return text % {"name": winner}
    if won:
        opening = _("%(name)s beats every other candidate head to head, and is elected.", name=winner)
    else:
        opening = _("%(name)s beats every other candidate head to head.", name=winner)
    rival = min(result["ranking"][1:], key=lambda other: pairwise[winner][other] - pairwise[other][winner])
    closest = _(
        "The closest is %(name)s, beaten by %(won)s to %(lost)s.",
        name=rival,
        won=figure(pairwise[winner][rival], places),
        lost=figure(pairwise[rival][winner], places),
    )
    return f"{opening} {closest}"
