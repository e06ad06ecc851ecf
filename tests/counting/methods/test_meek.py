from pytest import approx

from counting import count
from tests.counting.examples import ranked


def test_a_keep_factor_is_quota_over_total_rounded_up():
    first, second = count(ranked(3, AB=7, B=2, C=3), "meek", seats=2).to_dict()["rounds"]
    assert first["quota"] == 4.000001
    assert second["keep_factors"] == {"Ash": 0.571429}
    assert (second["kept"], second["totals"]) == ({"Ash": 4.000003}, {"Birch": 4.999997, "Cedar": 3})


def test_the_quota_falls_as_votes_exhaust():
    second = count(ranked(3, A=7, B=2, C=3), "meek", seats=2).to_dict()["rounds"][1]
    assert (second["quota"], second["exhausted"]) == (3.000002, 2.999997)


def test_sure_losers_are_excluded_together():
    first = count(ranked(4, A=10, B=9, CB=3, DB=1), "meek").to_dict()["rounds"][0]
    assert first["eliminated"] == ["Douglas", "Cedar"]


def test_a_winner_goes_on_receiving_votes_and_passing_them_on():
    # Douglas's votes reach Birch only through Ash, who is already elected.
    result = count(ranked(4, AB=34, B=26, C=29, DAB=11), "meek", seats=2).to_dict()
    assert result["elected"] == ["Ash", "Birch"]
    assert result["rounds"][1]["kept"] == {"Ash": 45}


def test_when_updates_change_nothing_the_lowest_is_excluded():
    result = count(ranked(3, A=9, B=1, C=1), "meek", seats=2).to_dict()
    assert (result["rounds"][-1]["tie"], result["lot_used"], len(result["elected"])) == ("bs", True, 2)


def test_the_largest_electorate_does_not_overflow():
    second = count(ranked(3, AB=99_999_999, C=1), "meek", seats=2).to_dict()["rounds"][1]
    assert second["totals"]["Birch"] == approx(99_999_999 * 0.666666, abs=1e-6)
