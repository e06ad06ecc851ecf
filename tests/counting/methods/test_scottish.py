from counting import count
from tests.counting.examples import ranked


def rounds(ballots, seats):
    return count(ballots, "scottish", seats=seats).to_dict()["rounds"]


def test_each_papers_value_is_truncated_to_five_decimals():
    # The quota is 5, so each of Ash's 7 papers moves at 2/7 = 0.28571.
    second = rounds(ranked(3, AB=7, B=2, C=4), 2)[1]
    assert (second["totals"], second["lost"]) == ({"Birch": 3.99997, "Cedar": 4}, 0.00003)
    assert (second["eliminated"], second["elected"], second["transfers"]) == (["Birch"], ["Cedar"], [])


def test_the_largest_surplus_moves_first_and_passes_over_the_elected():
    first, second, *_ = rounds(ranked(4, ABC=8, BAD=10, C=1, D=1), 3)
    assert first["elected"] == ["Birch", "Ash"]
    assert [(t["from"], t["to"]) for each in (first, second) for t in each["transfers"]] == [
        ({"Birch": 4}, {"Douglas": 4}),
        ({"Ash": 2}, {"Cedar": 2}),
    ]


def test_a_surplus_of_nothing_takes_no_stage():
    first = rounds(ranked(4, A=4, B=3, C=2, DC=1), 2)[0]
    assert (first["elected"], first["eliminated"]) == (["Ash"], ["Douglas"])


def test_a_tie_goes_by_the_latest_stage_that_differs():
    # Birch trails Cedar at the first stage, leads at the second, and is level at the third.
    third = rounds(ranked(5, A=12, B=5, C=6, DC=1, D=3, EB=2), 1)[2]
    assert (third["tie"], third["tie_break"]["at"], third["eliminated"]) == ("b", 2, ["Cedar"])


def test_the_largest_electorate_does_not_overflow():
    second = rounds(ranked(3, AB=99_999_999, C=1), 2)[1]
    assert second["totals"]["Birch"] == 99_999_999 * 66_666 / 100_000
