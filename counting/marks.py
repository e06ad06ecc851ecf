"""Turn a caller's rows of marks into one checked array of the narrowest type that loses nothing."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from counting.errors import BallotFileError
from counting.limits import MAX_MARKS, MAX_ROWS

Array = NDArray[Any]

_WHOLE_TYPES = (np.int8, np.uint8, np.int16, np.uint16, np.int32, np.uint32, np.int64, np.uint64)


def blocks(length: int, size: int) -> Iterator[slice]:
    """Cut a long axis into pieces whose temporary arrays stay in the processor's cache."""
    return (slice(start, start + size) for start in range(0, length, size))


def is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal | np.bool_)


def checked_marks(rows: Any, candidates: Sequence[str]) -> Array:
    """A read-only copy of `rows`, stored candidate by candidate, with 0 for every unmarked cell."""
    given = _as_array(rows, candidates)
    marks = np.empty(given.shape, _narrowest_type(given), order="F")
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


def _narrowest_type(marks: Array) -> type[np.generic]:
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
