"""Collecting ballots that are written as lists of candidates, best first."""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from counting.ballots import Ballots
from counting.errors import BallotFileError
from counting.formats.contests import BallotFile, Contest, check_candidate_count
from counting.formats.document import too_many_rows
from counting.limits import MAX_MARKS, MAX_ROWS


class Orders:
    """The ballots so far, a byte a mark."""

    def __init__(self, candidates: int, lines: int) -> None:
        check_candidate_count(candidates, "The file")
        self._width = candidates
        self._ranks = bytearray()
        self._weights = array("d")
        self._check_size(lines - 1000)  # Some of the lines are names and comments.

    @property
    def total(self) -> float:
        return sum(self._weights)

    def add(self, weight: float, places: Iterable[Iterable[int]]) -> None:
        """Add a ballot: the candidates (from 0) in each place. One named twice keeps the better rank."""
        row = bytearray(self._width)
        rank = 1
        for place in places:
            taken = False
            for candidate in place:
                if not row[candidate]:
                    row[candidate], taken = rank, True
            rank += taken
        self._ranks += row
        self._weights.append(weight)
        self._check_size(len(self._weights))

    def finish(
        self,
        format: str,
        names: Sequence[str],
        title: str,
        seats: int | None = None,
        withdrawn: Sequence[str] = (),
    ) -> BallotFile:
        marks = np.frombuffer(self._ranks, np.uint8).reshape(len(self._weights), self._width)
        weights = np.array(self._weights)
        ballots = Ballots.from_matrix(
            names,
            marks,
            weights if (weights != 1).any() else None,
            seats=seats,
            withdrawn=withdrawn,
            title=title,
        )
        return BallotFile(format, [Contest(title, ballots)])

    def _check_size(self, rows: int) -> None:
        if rows > MAX_ROWS:
            raise too_many_rows()
        if rows * self._width > MAX_MARKS:
            raise BallotFileError(f"The file has more than {MAX_MARKS:,} marks, which is the limit.")
