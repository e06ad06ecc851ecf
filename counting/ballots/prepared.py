"""`Poll`: the valid ballots, standing candidates and options that a method counts."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np

from counting.arithmetic import Array, Margin, Values, weigh
from counting.ballots.matrix import Ballots
from counting.ballots.recusal import RECUSED
from counting.ballots.validity import REASONS, fill_recusals, prepare_filled
from counting.lot import Lot
from counting.methods.registry import METHODS


class Poll:
    """A candidate is an index into `names`.

    `marks` has one row per candidate and one column per valid ballot. It holds an order (see `ranks`)
    for ranked methods, scores for score, and otherwise true or false.

    Where votes are transferred, a fresh Re-open stands each time that one is elected. Those are the indexes
    past the candidates, and `rows` gives the row of `marks` for any index.

    `sitting` makes this a recount for a vacancy, in which Re-open is a candidate like the others.
    `decisions` are casting votes: orders of some candidates, which say nothing of the rest.
    """

    def __init__(
        self,
        ballots: Ballots,
        options: dict[str, Any],
        *,
        sitting: Sequence[str] | None = None,
        decisions: Sequence[Sequence[str]] = (),
    ) -> None:
        self.options = options
        self.method = METHODS[options["method"]]
        self.ballots = ballots = ballots.as_type(self.method.ballot)
        self._standing = [i for i, name in enumerate(ballots.candidates) if name not in options["withdrawn"]]
        self.names = [ballots.candidates[index] for index in self._standing]
        self.candidates = range(len(self.names))
        filled, self._medians = fill_recusals(ballots.marks.T, options)
        self.marks, self.faults = prepare_filled(filled, options, self._standing)
        self.weights = None if ballots.weights is None else ballots.weights[self.faults == 0]
        self.valid = float(self.marks.shape[1] if self.weights is None else self.weights.sum())
        self.margin = Margin.of(self.valid)
        self.sitting = self._indexes(sitting or ())

        reopen = self._indexes([options.get("reopen", "")])
        self.reopen = reopen[0] if reopen and sitting is None else None
        # The seats that will be filled: none if nobody voted, and no more than can be.
        self.seats = options.get("seats", 1) if self.valid else 0
        if self.reopen is None:
            self.seats = min(self.seats, len(self.names))
        fresh = self.seats - 1 if self.reopen is not None and self.method.tally == "rounds" else 0
        self.rows = [*self.candidates, *reopen * fresh]
        self._all_names = [*self.names, *(self._fresh_name(number + 2) for number in range(fresh))]
        self.lot = self._lot(reopen, decisions)
        # These are shared with every copy of this poll.
        self.rank_counts: dict[int, list[float]] = {}
        self.pairwise: list[Array] = []

    def with_lot(self, lot: Lot) -> "Poll":
        other = copy(self)
        other.lot = lot
        return other

    @cached_property
    def recused(self) -> Array | None:
        """Flags in the shape of `marks`, if the rules allow recusal."""
        if not self.options.get("recusal"):
            return None
        return (self.ballots.marks.T[self._standing] == RECUSED).compress(self.faults == 0, axis=1)

    def median_rank(self, candidate: int) -> float | None:
        """Where the candidate was inserted on ballots that recuse from them, if they were."""
        return self._medians.get(self._standing[candidate])

    def is_reopen(self, candidate: int) -> bool:
        return self.rows[candidate] == self.reopen

    def _indexes(self, names: Iterable[str]) -> list[int]:
        return [self.names.index(name) for name in names if name in self.names]

    def _fresh_name(self, number: int) -> str:
        name = f"{self.options['reopen']} ({number})"
        while name in self.ballots.candidates:
            name += "′"
        return name

    def _lot(self, reopen: list[int], decisions: Sequence[Sequence[str]]) -> Lot:
        seed, names = self.options["seed"], [self.ballots.lot_names[index] for index in self._standing]
        order = self._indexes(self.options.get("tie_order", ()))
        last = {index for index, row in enumerate(self.rows) if row in reopen}
        precedence = [
            len(order) + 1 if index in last else order.index(index) if index in order else len(order)
            for index in range(len(self.rows))
        ]
        return Lot(
            lambda candidate: sha256(f"{seed}:{names[candidate]}".encode()).digest(),
            precedence,
            last,
            [self._indexes(decision) for decision in decisions],
        )

    def weights_of(self, ballots: slice | Array) -> Array | None:
        return None if self.weights is None else self.weights[ballots]

    def invalid_by_reason(self) -> dict[str, float]:
        if not self.faults.any():
            return {}
        found = np.unique(self.faults[self.faults != 0])
        weights = weigh(self.faults == found[:, None], self.ballots.weights)
        return {str(REASONS[fault]): float(weight) for fault, weight in zip(found, weights, strict=True)}

    def named(self, candidates: Iterable[int]) -> list[str]:
        return [self._all_names[candidate] for candidate in candidates]

    def by_name(
        self, values: Values, candidates: Iterable[int] | None = None, unit: int = 1
    ) -> dict[str, float]:
        among = self.candidates if candidates is None else candidates
        names = self._all_names
        return {names[candidate]: float(values[candidate]) / unit for candidate in among}
