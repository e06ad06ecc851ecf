"""Collects candidates' names and ranked ballots while a file is read."""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from counting.ballots.matrix import Ballots
from counting.errors import BallotFileError
from counting.formats.decoding.document import too_many_rows
from counting.formats.readers.ballot_file import BallotFile, Contest, check_candidate_count
from counting.formats.text import caseless, fold, quote
from counting.limits import MAX_MARKS, MAX_ROWS


class NamedCandidates:
    """Names in the order of their first mention. Spellings that differ only in case or spacing are one."""

    def __init__(self, mentions: Iterable[str], title: str) -> None:
        self.names: list[str] = []
        self.notices: list[str] = []
        self.index: dict[str, int] = {}
        plain: dict[str, int] = {}
        alike: dict[str, str] = {}
        for name in mentions:
            if name in self.index:
                continue
            position = self.index[name] = plain.setdefault(caseless(name), len(plain))
            if position < len(self.names):
                self.notices.append(f"{quote(name)} was read as {quote(self.names[position])}.")
                continue
            self.names.append(name)
            check_candidate_count(
                len(self.names), f"{quote(title)}, so far," if title else "The table, so far,"
            )
            if fold(name) and (twin := alike.setdefault(fold(name), name)) != name:
                self.notices.append(
                    f"{quote(twin)} and {quote(name)} were read as two candidates. "
                    "If they are one, spell them alike in the file."
                )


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
