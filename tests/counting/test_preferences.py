from itertools import permutations, product

import numpy as np
import pytest
from pytest import approx

from counting import Ballots, OptionError, count, read_ballots
from tests.counting.examples import faculty, random_election, ranked


def as_array(table):
    return np.array([list(row.values()) if isinstance(row, dict) else row for row in table.values()])


def test_a_candidate_cannot_hold_two_positions_at_once():
    result = count(ranked(3, AB_C=6), equal_ranks=True)
    assert result.preference_counts() == {"Ash": [3, 3, 0], "Birch": [3, 3, 0], "Cedar": [0, 0, 6]}
    assert as_array(result.joint_counts(1, 2)).tolist() == [[0, 3, 0], [3, 0, 0], [0, 0, 0]]
    assert as_array(result.joint_counts(1, 3)).tolist() == [[0, 0, 3], [0, 0, 3], [0, 0, 0]]


def test_equal_preferences_count_as_every_strict_order_that_they_allow():
    for seed in range(25):
        _, names, rows, weights = random_election(seed, equal=True)
        names, rows, size = names[:4], [row[:4] for row in rows], min(len(names), 4)
        expected = np.zeros((size,) * 4)  # position, position, candidate, candidate
        for row, weight in zip(rows, weights, strict=True):
            orders = permutations(np.flatnonzero(row))
            allowed = [order for order in orders if [row[c] for c in order] == sorted(filter(None, row))]
            for order in allowed:
                for (first, one), (second, other) in product(enumerate(order), repeat=2):
                    expected[first, second, one, other] += weight / len(allowed)
        result = count(Ballots.from_matrix(names, rows, weights), "schulze")
        for first, second in np.ndindex(size, size):
            assert as_array(result.joint_counts(first + 1, second + 1)) == approx(expected[first, second]), (
                seed
            )
        assert as_array(result.preference_counts()) == approx(np.einsum("ppcc->cp", expected)), seed


def test_the_pairwise_table_is_there_for_every_ranked_method():
    table = count(ranked(3, AB=3, C=2), "scottish").pairwise()
    assert table == {
        "Ash": {"Birch": 3, "Cedar": 3},
        "Birch": {"Ash": 0, "Cedar": 3},
        "Cedar": {"Ash": 2, "Birch": 2},
    }


def test_a_position_beyond_the_last_candidate_is_empty():
    assert count(ranked(1, A=1)).joint_counts(1, 2) == {"Ash": {"Ash": 0}}


def test_approvals_have_no_preferences():
    with pytest.raises(OptionError, match="not rankings"):
        count(ranked(2, A=1), "approval").preference_counts()


def test_the_ordered_ranking_is_the_papers():
    ranking = count(faculty()).ordered_ranking()
    assert [entry["candidate"] for entry in ranking] == [
        "Nightingale",
        "Laplace",
        "Gauss",
        "Poisson",
        "Cauchy",
    ]
    assert not any(entry["by_lot"] for entry in ranking)


def test_the_ordered_ranking_says_where_the_lot_was_used():
    ranking = count(ranked(3, A=1, B=1, C=2)).ordered_ranking()
    assert [tuple(entry.values()) for entry in ranking] == [("Cedar", False), ("Birch", True), ("Ash", True)]


def test_dublin_west_agrees_with_the_papers_text(shared):
    result = count(read_ballots(shared / "data/paper/dublin_west.csv"), seats=3)
    joint = result.joint_counts()
    assert joint["Lenihan"]["Ryan"] == as_array(joint).max()
    assert joint["Ryan"]["Lenihan"] > 0.6 * result.preference_counts()["Ryan"][0]
