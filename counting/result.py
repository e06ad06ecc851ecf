"""The outcome of a count, and what else can be asked about its ballots."""

from functools import cached_property
from typing import Any, cast

import numpy as np

from counting import tables
from counting.arithmetic import Array, blocks, weigh
from counting.ballots.prepared import Poll
from counting.ballots.ranks import UNMARKED
from counting.ballots.validity import REASONS, Reason, correct, fill_recusals, is_readable
from counting.errors import OptionError
from counting.lot import Lot, deciding_draw
from counting.options.value_checks import is_whole
from counting.result_types import (
    DecidingTie,
    Facts,
    Recusal,
    Stored,
    Tally,
    TotalsTally,
)
from counting.tallies import preferences
from counting.ties import TieBreaker

FORMAT = 2
_NESTED = (dict, list)


class BallotReport:
    """What can be said of the ballots without counting them."""

    def __init__(self, poll: Poll) -> None:
        self._poll = poll

    def invalid_ballots(self) -> list[dict[str, Any]]:
        """Each invalid ballot's `row` (from 1), `reason` and `marks` as cast."""
        faults, marks = self._poll.faults, self._poll.ballots.marks
        return [
            {"row": row + 1, "reason": REASONS[faults[row]], "marks": marks[row].tolist()}
            for row in np.flatnonzero(faults).tolist()
        ]

    def corrected_ballots(self) -> list[dict[str, Any]]:
        """Each ballot corrected or filled in: its `row` (from 1), and marks `before` and `after`."""
        marks = self._poll.ballots.marks.T
        filled = fill_recusals(marks, self._poll.options)[0]
        listing = []
        for block in blocks(marks.shape[1], 1 << 14):
            before, after = marks[:, block], correct(filled[:, block], self._poll.options)
            changed = np.flatnonzero((before != after).any(axis=0) & is_readable(filled[:, block]))
            listing += [
                {"row": block.start + i + 1, "before": before[:, i].tolist(), "after": after[:, i].tolist()}
                for i in changed.tolist()
            ]
        return listing

    def preference_counts(self) -> dict[str, list[float]]:
        """For each candidate, the weight that puts them first, second, and so on.

        A ballot is shared equally among the positions that its equally ranked candidates occupy.
        """
        return dict(zip(self._poll.names, self._positions.counts().tolist(), strict=True))

    def joint_counts(self, first: int = 1, second: int = 2) -> dict[str, dict[str, float]]:
        """[a][b] is the weight that puts a in position `first` and b in position `second`."""
        names = self._ranked_poll().names
        if not all(is_whole(position) and position >= 1 for position in (first, second)):
            raise OptionError("A position is a whole number, 1 or more.")
        table = np.zeros((len(names), len(names)))
        if max(first, second) <= len(names):
            table = self._positions.joint(first, second)
        return {name: self._poll.by_name(row) for name, row in zip(names, table, strict=True)}

    def pairwise(self) -> dict[str, dict[str, float]]:
        """[a][b] is the weight that prefers a to b."""
        return preferences.named_pairs(self._poll, preferences.pairwise(self._ranked_poll()))

    def ordered_ranking(self) -> list[dict[str, Any]]:
        """The order of the ordered tie-break, best first: each `candidate`, and whether placed `by_lot`."""
        poll = self._ranked_poll()
        counts = [preferences.rank_counts(poll, candidate) for candidate in poll.candidates]
        order = TieBreaker(poll, "o").best_first(poll.candidates, [0] * len(poll.names))
        alike = [sum(abs(own - other).max() <= poll.margin.size for other in counts) for own in counts]
        return [
            {"candidate": poll.names[candidate], "by_lot": bool(alike[candidate] > 1)} for candidate in order
        ]

    @cached_property
    def _positions(self) -> preferences.Positions:
        return preferences.Positions(self._ranked_poll())

    def _ranked_poll(self) -> Poll:
        method = self._poll.method
        if method.ballot != "ranked":
            raise OptionError(
                f"{method.title} ballots are not rankings, so they have no preferences.", "method"
            )
        return self._poll


class Result(BallotReport):
    def __init__(self, poll: Poll, tally: Tally) -> None:
        super().__init__(poll)
        self._tally = tally

    @property
    def elected(self) -> list[str]:
        """In order of election."""
        return list(self._tally["elected"])

    @property
    def ranking(self) -> list[str]:
        """Every candidate who was not withdrawn, best first."""
        return list(self._tally["ranking"])

    def to_dict(self) -> Stored:
        """Plain JSON, from which `counting.tables` and `counting.analysis` work without the ballots."""
        poll, options = self._poll, self._poll.options
        seats = options.get("seats", 1)
        reasons = poll.invalid_by_reason()
        people = len(poll.names) - (options.get("reopen") in poll.names)
        vacant = max(seats - people, 0)
        facts: Facts = {
            "format": FORMAT,
            "title": poll.ballots.title,
            "method": options["method"],
            "options": options,
            "candidates": poll.names,
            "withdrawn": options["withdrawn"],
            "seats": seats,
            "vacant": vacant,
            "valid": poll.valid,
            "invalid": sum(reasons.values(), 0.0),
            "blank": reasons.get(Reason.BLANK, 0.0),
            "invalid_reasons": reasons,
            "decided_by_lot": self.decided_by_lot,
            "deciding_ties": self._deciding_ties,
        }
        if poll.recused is not None:
            facts["recusals"] = self._recusals(poll.recused)
        reopened = self._tally.get("reopened", 0)
        if reopened and not self._anyone_marked_reopen():
            reopened = max(reopened - vacant, 0)  # those seats are empty only because too few stood
        stored = _copied({**facts, **self._tally, "reopened": reopened})
        stored.pop("mean_scores", None)  # they are in "recusals"
        return stored

    @property
    def decided_by_lot(self) -> bool:
        """Whether another draw of the lot could have changed who is elected."""
        return any(tie["by"] == "lot" for tie in self._deciding_ties)

    @cached_property
    def _deciding_ties(self) -> list[DecidingTie]:
        poll, winners = self._poll, set(self.elected)

        def changes_winners(lot: Lot) -> bool:
            return set(poll.method.module.run(poll.with_lot(lot))["elected"]) != winners

        decisive, certain = deciding_draw(poll.lot, changes_winners) or (None, True)
        ties: list[DecidingTie] = []
        for draw in poll.lot.draws:
            tied = poll.named(sorted(draw.tied))
            bears = draw is decisive or draw.by == "order" or (draw.by == "reopen" and winners & set(tied))
            # Several seats may be given out by one tie, which is listed once.
            if bears and not any(tie["by"] == draw.by and set(tied) <= set(tie["tied"]) for tie in ties):
                sure = certain or draw is not decisive
                ties.append(
                    {"tied": tied, "by": draw.by, "certain": sure, "count": draw.round, "votes": draw.votes}
                )
        return ties

    def _recusals(self, recused: Array) -> dict[str, Recusal]:
        poll = self._poll
        means = cast(TotalsTally, self._tally).get("mean_scores", {})
        return {
            name: {"ballots": float(weight), "filled_with": means.get(name, poll.median_rank(candidate))}
            for candidate, (name, weight) in enumerate(
                zip(poll.names, weigh(recused, poll.weights), strict=True)
            )
            if weight
        }

    def _anyone_marked_reopen(self) -> bool:
        marks = self._poll.marks[self._poll.reopen]
        return bool((marks != (UNMARKED if self._poll.method.ballot == "ranked" else 0)).any())

    def __str__(self) -> str:
        return tables.as_text(self.to_dict())

    def __repr__(self) -> str:
        return f"<Result: {self._poll.options['method']}, elected {self.elected}>"


def _copied(value: Any) -> Any:
    """A deep copy of plain JSON. `copy.deepcopy` would take a quarter as long as a small count."""
    if type(value) is dict:
        return {key: _copied(item) if type(item) in _NESTED else item for key, item in value.items()}
    return [_copied(item) if type(item) in _NESTED else item for item in value]
