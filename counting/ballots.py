"""The ballots of one contest, as cast."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Self

import numpy as np

from counting.errors import BallotFileError
from counting.limits import MAX_CANDIDATES, MAX_TOTAL_WEIGHT
from counting.marks import Array, checked_marks, is_number


@dataclass(frozen=True, eq=False, repr=False)
class Ballots:
    """Make these with `from_matrix` or `read_ballots`. Their arrays are read-only."""

    candidates: list[str]
    marks: Array  # ballots × candidates; 0 is unmarked
    weights: Array | None  # None when no weights were given
    total: float
    seats: int | None
    withdrawn: list[str]
    title: str
    lot_names: list[str]  # what the lot hashes, so that correcting a spelling cannot change a draw

    @classmethod
    def from_matrix(
        cls,
        candidates: Iterable[str],
        rows: Any,
        weights: Any = None,
        *,
        seats: int | None = None,
        withdrawn: Iterable[str] = (),
        title: str = "",
        lot_names: Iterable[str] | None = None,
    ) -> Self:
        """One row per ballot and one mark per candidate, as lists or an array. 0, None and NaN are unmarked.

        `seats` and `withdrawn` are what a count uses unless it is told otherwise.
        """
        names = _checked_names(candidates)
        marks = checked_marks(rows, names)
        weights = None if weights is None else _checked_weights(weights, len(marks))
        hashed = list(names) if lot_names is None else _checked_names(lot_names)
        if len(hashed) != len(names):
            raise BallotFileError(f"There are {len(hashed)} names for the lot, but {len(names)} candidates.")
        return cls(
            candidates=names,
            marks=marks,
            weights=weights,
            total=float(len(marks) if weights is None else weights.sum()),
            seats=_checked_seats(seats),
            withdrawn=_checked_withdrawn(withdrawn, names),
            title=title,
            lot_names=hashed,
        )

    def __repr__(self) -> str:
        return f"<Ballots: {len(self.marks):,} rows, {len(self.candidates)} candidates>"


def _checked_names(candidates: Iterable[str]) -> list[str]:
    if isinstance(candidates, str) or not isinstance(candidates, Iterable):
        raise BallotFileError("The candidates must be a list of names.")
    names = list(candidates)
    if not names:
        raise BallotFileError("There are no candidates.")
    if len(names) > MAX_CANDIDATES:
        raise BallotFileError(f"There are {len(names):,} candidates. The limit is {MAX_CANDIDATES}.")
    for index, name in enumerate(names):
        if not isinstance(name, str) or any("\ud800" <= letter <= "\udfff" for letter in name):
            raise BallotFileError(f"The name of candidate {index + 1} is not text.")
        if not name.strip():
            raise BallotFileError(f"Candidate {index + 1} has no name.")
        if name in names[:index]:
            raise BallotFileError(f'Two candidates are called "{name}". Give each a different name.')
    return [str(name) for name in names]


def _checked_weights(given: Any, rows: int) -> Array:
    if isinstance(given, str | bytes) or not (isinstance(given, Sequence) or np.ndim(given) == 1):
        raise BallotFileError("The weights must be a list with one number per ballot.")
    if len(given) != rows:
        raise BallotFileError(f"There are {len(given):,} weights for {rows:,} ballots.")
    if isinstance(given, np.ndarray) and given.dtype.kind in "iuf":
        weights = given.astype(np.float64)
    else:
        weights = np.fromiter(map(_weight, given), np.float64, rows)
    if (bad := np.flatnonzero(~(weights > 0))).size:
        raise BallotFileError(f"Row {bad[0] + 1}: the weight must be a number above 0.")
    if rows and (weights.max() > MAX_TOTAL_WEIGHT or round(weights.sum(), 4) > MAX_TOTAL_WEIGHT):
        raise BallotFileError(f"The weights add up to more than the limit of {MAX_TOTAL_WEIGHT:,}.")
    weights.flags.writeable = False
    return weights


def _weight(value: Any) -> float:
    """NaN stands for whatever is not a number."""
    if type(value) not in (int, float) and (isinstance(value, bool) or not is_number(value)):
        return np.nan
    try:
        return float(value)
    except OverflowError:
        return np.inf if value > 0 else np.nan
    except ValueError:
        return np.nan


def _checked_seats(seats: int | None) -> int | None:
    if seats is None:
        return None
    if isinstance(seats, bool) or not isinstance(seats, Integral) or seats < 1:
        raise BallotFileError("The number of seats must be a whole number, 1 or more.")
    return int(seats)


def _checked_withdrawn(withdrawn: Iterable[str], names: list[str]) -> list[str]:
    given = list(withdrawn)
    for name in given:
        if name not in names:
            raise BallotFileError(f'"{name}" is withdrawn, but is not a candidate.')
    return [name for name in names if name in given]
