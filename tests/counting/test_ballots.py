from decimal import Decimal

import numpy as np
import pytest

from counting import BallotFileError, Ballots, count


@pytest.mark.parametrize(
    ("mark", "kind"),
    [(3, "int8"), (-1, "int8"), (2.0, "int8"), (200, "uint8"), (700, "int16"), (0.5, "float32"),
     (0.1, "float64"), (np.inf, "float32"), (1e300, "float64")],
)  # fmt: skip
def test_marks_are_kept_in_the_narrowest_type_that_loses_nothing(mark, kind):
    marks = Ballots.from_matrix(["Ash", "Elm"], [[mark, 1]]).marks
    assert (marks.dtype.name, marks.tolist()) == (kind, [[mark, 1]])


def test_none_and_nan_are_unmarked():
    assert Ballots.from_matrix(["A", "B", "C"], [[None, float("nan"), 1]]).marks.tolist() == [[0, 0, 1]]


def test_the_callers_arrays_are_neither_changed_nor_shared():
    rows, weights = np.array([[np.nan, 1.0]]), np.array([2.0])
    ballots = Ballots.from_matrix(["Ash", "Elm"], rows, weights)
    count(ballots)
    assert np.isnan(rows[0, 0])
    rows[0, 1] = weights[0] = 9
    assert (ballots.marks.tolist(), ballots.weights.tolist()) == ([[0, 1]], [2])


def test_the_total_includes_blank_ballots():
    assert Ballots.from_matrix(["Ash"], [[1], [0]], [Decimal("1.5"), 2]).total == 3.5


@pytest.mark.parametrize(
    ("names", "rows", "weights", "message"),
    [
        (["A", "B"], [[1, 2], [1]], None, "Row 2 has 1 marks, but there are 2"),
        (["A", "B"], [[1, 2], [1, "2"]], None, 'Row 2: the mark for B, "2", is not a number'),
        (["A", "B"], [[[1], [2]]], None, "Row 1: the mark for A"),
        (["A", "B"], [1, 2], None, "Row 1 is not a list"),
        (["A", "B"], "12", None, "must be a list of rows"),
        (["A"], [[10**400]], None, "Row 1: the mark for A is not a usable number"),
        (["A", "A"], [], None, 'Two candidates are called "A"'),
        (["A", " "], [], None, "Candidate 2 has no name"),
        (["A", 2], [], None, "candidate 2 is not text"),
        ([], [], None, "no candidates"),
        (list(map(str, range(201))), [], None, "limit is 200"),
        (["A"], np.broadcast_to(np.int8(1), (5_000_001, 1)), None, "limit is 5,000,000"),
        (["A"], [[1]], [1, 1], "2 weights for 1"),
        (["A"], [[1]], 1, "must be a list"),
        (["A"], [[1], [1]], [6e7, 6e7], "limit of 100,000,000"),
        *((["A"], [[1], [1]], [1, bad], "Row 2: the weight") for bad in (0, -1, np.nan, None, "1", True)),
    ],
)
def test_bad_input_is_refused_with_its_place(names, rows, weights, message):
    with pytest.raises(BallotFileError, match=message):
        Ballots.from_matrix(names, rows, weights)


def test_the_lot_keeps_the_name_as_at_opening():
    rows = [[1, 0], [0, 1]]
    assert count(Ballots.from_matrix(["Ash", "Birch"], rows)).elected == ["Birch"]
    assert count(Ballots.from_matrix(["Ash", "Birch"], rows, lot_names=["Birch", "Ash"])).elected == ["Ash"]


def test_the_files_seats_and_withdrawals_apply_unless_overridden():
    ballots = Ballots.from_matrix(["A", "B", "C"], [[1, 2, 3]], seats=2, withdrawn=["A"])
    assert count(ballots).elected == ["B", "C"]
    assert count(ballots, seats=1, withdrawn=[]).elected == ["A"]
    assert count(ballots, "two-round").elected == ["B"]
