"""`Ballots`: the marks of one contest as cast, in the narrowest array that loses nothing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, Self

import numpy as np

from counting.arithmetic import Array, blocks, is_number
from counting.errors import BallotFileError
from counting.limits import MAX_CANDIDATES, MAX_MARKS, MAX_ROWS, MAX_TOTAL_WEIGHT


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
    unranked: str | None = None  # what the file means by no mark, if it says
    scores: Array | None = None  # where a file both ranks and scores; `marks` are then its ranks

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
        unranked: str | None = None,
    ) -> Self:
        """One row per ballot and one mark per candidate, as lists or an array. 0, None and NaN are unmarked.

        `seats`, `withdrawn` and `unranked` are what a count uses unless it is told otherwise.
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
            unranked=unranked,
        )

    def as_type(self, ballot_type: str) -> Self:
        """These ballots with the marks that a method of this ballot type counts."""
        if ballot_type != "score" or self.scores is None:
            return self
        return replace(self, marks=self.scores, scores=None)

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


_WHOLE_TYPES = (np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64)


def checked_marks(rows: Any, candidates: Sequence[str]) -> Array:
    """A read-only copy of `rows`, stored candidate by candidate, with 0 for every unmarked cell."""
    given = _as_array(rows, candidates)
    marks = np.empty(given.shape, narrowest_type(given), order="F")
    for block in blocks(len(given), 2048):
        marks[block] = _without_nan(given[block])
    marks.flags.writeable = False
    return marks


def _as_array(rows: Any, candidates: Sequence[str]) -> Array:
    if hasattr(rows, "__array__"):
        rows = np.asarray(np.ma.filled(rows, 0) if hasattr(rows, "filled") else rows)
    if not _is_list(rows):
        raise BallotFileError("The ballots must be a list of rows, each with one mark per candidate.")
    _check_size(len(rows), len(candidates))
    if not len(rows):
        return np.zeros((0, len(candidates)), np.int8)
    try:
        array = np.asarray(rows)
    except ValueError:
        return _read_cell_by_cell(rows, candidates)
    if array.dtype.kind in "biuf" and array.shape[1:] == (len(candidates),):
        return array
    return _read_cell_by_cell(rows, candidates)


def _is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _check_size(rows: int, candidates: int) -> None:
    if rows > MAX_ROWS:
        raise BallotFileError(f"There are {rows:,} rows of ballots. The limit is {MAX_ROWS:,}.")
    if rows * candidates > MAX_MARKS:
        raise BallotFileError(f"There are {rows * candidates:,} marks. The limit is {MAX_MARKS:,}.")


def _read_cell_by_cell(rows: Any, candidates: Sequence[str]) -> Array:
    """The slow way, which takes None for unmarked and can say where a fault is."""
    array = np.zeros((len(rows), len(candidates)))
    for index, row in enumerate(rows):
        if not _is_list(row):
            raise BallotFileError(f"Row {index + 1} is not a list of marks.")
        if len(row) != len(candidates):
            raise BallotFileError(
                f"Row {index + 1} has {len(row)} marks, but there are {len(candidates)} candidates."
            )
        array[index] = [_number(mark, index + 1, name) for mark, name in zip(row, candidates, strict=True)]
    return array


def _number(mark: Any, row: int, candidate: str) -> float:
    if mark is None:
        return 0.0
    if type(mark) not in (int, float) and not is_number(mark):
        raise BallotFileError(f'Row {row}: the mark for {candidate}, "{str(mark)[:40]}", is not a number.')
    try:
        return float(mark)
    except (OverflowError, ValueError):
        raise BallotFileError(f"Row {row}: the mark for {candidate} is not a usable number.") from None


def _without_nan(marks: Array) -> Array:
    return np.where(np.isnan(marks), 0, marks) if marks.dtype.kind == "f" else marks


def narrowest_type(marks: Array) -> type[np.generic]:
    if not marks.size or marks.dtype in (np.int8, np.bool_):
        return np.int8
    pieces = [marks[block] for block in blocks(len(marks), 8192)]
    if marks.dtype.kind != "f" or all((piece == np.rint(piece)).all() for piece in map(_without_nan, pieces)):
        lowest = min(piece.min().item() for piece in map(_without_nan, pieces))
        highest = max(piece.max().item() for piece in map(_without_nan, pieces))
        for whole in _WHOLE_TYPES:
            if np.iinfo(whole).min <= lowest and highest <= np.iinfo(whole).max:
                return whole
    with np.errstate(over="ignore"):
        fits = all((piece == piece.astype(np.float32)).all() for piece in map(_without_nan, pieces))
    return np.float32 if fits else np.float64
