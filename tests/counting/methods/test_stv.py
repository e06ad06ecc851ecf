from pytest import approx

from counting import count
from tests.counting.examples import FRENCH, faculty, faculty_with_equal_ranks, ranked


def test_the_faculty_election_has_the_papers_numbers():
    result = count(faculty(), seats=2).to_dict()
    assert result["ranking"] == ["Nightingale", "Gauss", "Laplace", "Poisson", "Cauchy"]
    (transfer,) = result["rounds"][0]["transfers"]
    assert transfer["from"] == approx({"Nightingale": 1.67}, abs=0.005)
    assert transfer["to"] == approx({"Gauss": 1.33, "Poisson": 0.33}, abs=0.005)
    assert transfer["fraction"] == approx((5 - 10 / 3 - 0.001) / 5)
    assert result["rounds"][1]["kept"] == approx({"Nightingale": 10 / 3 + 0.001})


def test_equal_first_preferences_are_shared():
    result = count(faculty_with_equal_ranks(), seats=2, equal_ranks=True).to_dict()
    assert list(result["rounds"][0]["totals"].values()) == [0, 2.25, 2.25, 3.75, 1.75]
    assert (result["shared"], result["elected"]) == (4, ["Nightingale", "Gauss"])


def test_the_count_at_which_a_group_changed_the_action_is_marked():
    rounds = count(faculty(), seats=2, groups=[FRENCH]).to_dict()["rounds"]
    changed = {"would": "eliminate", "candidate": "Cauchy", "doomed": True}
    assert [each["constrained"] for each in rounds] == [None, changed, None]


def test_a_barred_favourite_is_eliminated_despite_the_quota():
    first = count(ranked(3, AB=7, C=2), groups=[{"members": ["Ash"], "max": 0}]).to_dict()["rounds"][0]
    assert (first["eliminated"], first["constrained"]["would"]) == (["Ash"], "elect")


def test_a_tie_says_who_was_tied_and_what_settled_it():
    rounds = count(faculty()).to_dict()["rounds"]
    assert (rounds[1]["tie"], rounds[1]["tied"]) == ("fo", ["Gauss", "Poisson"])
    assert rounds[1]["tie_break"] == {"to": "eliminate", "chosen": "Poisson", "at": 2}


def test_a_lot_that_only_orders_certain_winners_is_not_reported():
    ballots = ranked(2, A=1, B=1)
    both = count(ballots, seats=2).to_dict()
    assert (both["rounds"][0]["tie"], both["lot_used"]) == ("fos", False)
    assert count(ballots, seats=1).to_dict()["lot_used"]


def test_changing_a_stored_result_does_not_change_the_result():
    result = count(faculty())
    result.to_dict()["rounds"][0]["totals"].clear()
    assert result.to_dict()["rounds"][0]["totals"]
