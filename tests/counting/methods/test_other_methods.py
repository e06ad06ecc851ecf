import pytest

from counting import Ballots, OptionError, count
from tests.counting.examples import faculty, ranked


@pytest.mark.parametrize("method", ["plurality", "approval", "score", "schulze"])
def test_the_lot_is_reported_only_for_a_tie_across_the_last_seat(method):
    ballots = ranked(4, A=3, B=3, C=1, D=1)
    assert [count(ballots, method, seats=n).to_dict()["lot_used"] for n in (1, 2, 3, 4)] == [
        True,
        False,
        True,
        False,
    ]


def test_when_lowest_wins_an_unscored_candidate_gets_the_highest_score():
    result = count(Ballots.from_matrix(["A", "B"], [[2, 0], [3, 4]]), "score", lowest_wins=True).to_dict()
    assert (result["totals"], result["max_score"], result["elected"]) == ({"A": 5, "B": 8}, 4, ["A"])


def test_a_score_too_large_to_add_up_is_refused():
    with pytest.raises(OptionError, match="Set the highest score"):
        count(Ballots.from_matrix(["A"], [[1e308], [1e308]]), "score")


@pytest.mark.parametrize(
    ("yes", "no", "majority", "carried"),
    [(2, 1, "simple", True), (1, 1, "simple", False), (0.2, 0.1, "2/3", True), (199, 100, "2/3", False),
     (0.3, 0.1, "3/4", True)],
)  # fmt: skip
def test_a_motion_needs_its_majority_of_those_who_did_not_abstain(yes, no, majority, carried):
    ballots = Ballots.from_matrix(["Yes", "No"], [[1, 0], [0, 1], [0, 0]], [yes, no, 50])
    result = count(ballots, "motion", majority=majority).to_dict()
    assert (result["carried"], result["elected"]) == (carried, ["Yes"] * carried)


def test_exactly_half_goes_to_a_runoff():
    result = count(ranked(4, A=5, B=3, CB=1, D=1), "two-round").to_dict()
    first, second = result["rounds"]
    assert (second["totals"], second["exhausted"], result["lot_used"]) == ({"Ash": 5, "Birch": 4}, 1, False)
    assert {"Cedar": 1} in [
        transfer["from"] for transfer in first["transfers"] if transfer["to"] == {"Birch": 1}
    ]


def test_a_tie_for_a_place_in_the_runoff_goes_by_lot():
    result = count(ranked(3, C=3, A=2, B=2), "two-round").to_dict()
    assert (result["lot_used"], result["ranking"]) == (True, ["Cedar", "Birch", "Ash"])


def test_a_condorcet_runoff_settles_the_faculty_election():
    assert count(faculty(), "condorcet").elected == []
    result = count(faculty(), "condorcet", runoff=True).to_dict()
    assert (result["elected"], result["runoffs"]) == (["Nightingale"], [["Gauss", "Nightingale"]])


def test_schulze_breaks_a_circle_at_its_weakest_win_where_condorcet_cannot():
    ballots = ranked(3, ABC=4, BCA=3, CAB=2)  # Ash beats Birch 6–3, Birch Cedar 7–2, and Cedar Ash 5–4
    assert count(ballots, "condorcet", runoff=True).elected == []
    result = count(ballots, "schulze").to_dict()
    assert (result["ranking"], result["strengths"]["Ash"]["Cedar"]) == (["Ash", "Birch", "Cedar"], 6)


def test_a_sole_candidate_is_the_condorcet_winner_and_not_the_loser():
    result = count(ranked(1, A=1), "condorcet").to_dict()
    assert (result["condorcet_winner"], result["condorcet_loser"]) == ("Ash", None)
