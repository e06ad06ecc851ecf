"""Small elections, worked by hand, for the rules that by-laws name."""

from itertools import chain, permutations, product

import pytest
from pytest import approx

from counting import Ballots, OptionError, analysis, count, tables
from tests.counting.examples import TREES, random_election, ranked


def marked(*rows, weights=None):
    return Ballots.from_matrix(TREES[: len(rows[0])], rows, weights)


def test_a_block_ballot_has_as_many_ticks_as_there_are_seats():
    result = count(marked([1, 1, 0], [1, 1, 1], [0, 1, 0]), "block", seats=2).to_dict()
    assert (result["elected"], result["invalid_reasons"]) == (["Birch", "Ash"], {"too_many": 1})


def test_exactly_half_is_no_majority():
    ballots = marked([1, 1, 0], [1, 0, 1], [1, 1, 0], [0, 0, 1])
    assert count(ballots, "block", seats=2, needs_majority=True).elected == ["Ash"]


def test_stars_runoff_can_overturn_the_totals():
    result = count(marked([5, 0, 0], [3, 4, 0], weights=[2, 3]), "star").to_dict()
    assert result["totals"] == {"Ash": 19, "Birch": 12, "Cedar": 0}
    assert result["finals"] == [{"winner": "Birch", "votes": {"Ash": 2, "Birch": 3}}]


def test_each_method_settles_a_circle_in_its_own_way():
    circle = ranked(3, ABC=4, BCA=3, CAB=2)  # Ash loses by 1, Birch by 3, Cedar by 5
    assert count(circle, "minimax").to_dict()["worst_defeats"]["Ash"] == 1
    assert count(circle, "condorcet-irv").to_dict()["dropped"] == {"Ash": ["Cedar"]}
    assert count(circle, "borda").to_dict()["totals"] == {"Ash": 10, "Birch": 10, "Cedar": 7}


def test_no_opinion_is_no_comparison():
    ballots = ranked(3, AC=3, BA=2)
    assert [count(ballots, "schulze", unranked=way).elected for way in ("last", "ignored")] == [
        ["Ash"],
        ["Birch"],
    ]


def test_a_group_passes_over_whoever_leaves_it_no_seat():
    groups = [{"name": "Juniors", "members": ["Cedar"], "min": 1}]
    result = count(ranked(3, ABC=1), "borda", seats=2, groups=groups).to_dict()
    assert (result["elected"], result["ranking"]) == (["Ash", "Cedar"], ["Ash", "Birch", "Cedar"])
    assert result["passed_over"] == {"Birch": 'the one seat left is reserved for "Juniors"'}


def test_a_ballot_over_budget_is_invalid():
    result = count(marked([3, 3], [1, 4]), "score", budget=5).to_dict()
    assert (result["elected"], result["invalid_reasons"]) == (["Birch"], {"over_budget": 1})


def test_a_recusal_is_filled_with_the_mean_score_or_the_median_rank():
    scores = count(
        marked([-1, 3], [4, 1], [1, 1], [-1, 0], weights=[1, 2, 1, 1]), "score", recusal=True
    ).to_dict()
    assert scores["recusals"] == {"Ash": {"ballots": 1, "filled_with": 3}}
    assert (scores["totals"]["Ash"], scores["invalid_reasons"]) == (12, {"only_recusals": 1})
    ranks = count(marked([-1, 1, 2], [2, 1, 3], [2, 3, 1]), recusal=True)
    assert ranks.corrected_ballots() == [{"row": 1, "before": [-1, 1, 2], "after": [2, 1, 3]}]


def test_everyone_may_recuse_from_one_candidate():
    result = count(marked([-1, 1, 2], [-1, 1, 0]), recusal=True).to_dict()
    assert (result["elected"], result["recusals"]["Ash"]["filled_with"]) == (["Birch"], None)


def test_a_recusal_makes_no_comparison():
    assert count(marked([-1, 1, 0]), "minimax", recusal=True).pairwise()["Birch"] == {"Ash": 0, "Cedar": 1}


@pytest.mark.parametrize(
    ("options", "carried"),
    [
        ({"majority": "3/5"}, True),
        ({"majority": "60.1%"}, False),
        ({"of": "ballots"}, False),
        ({"of": 11}, True),
        ({"of": 12}, False),
        ({"majority": "1/2", "of": 12}, True),
    ],
)
def test_a_motion_takes_any_share_of_any_whole(options, carried):
    ballots = marked([1, 0], [0, 1], [0, 0], weights=[6, 4, 2])
    assert count(ballots, "motion", **options).to_dict()["carried"] is carried


@pytest.mark.parametrize(
    "options",
    [{"majority": "3/2"}, {"majority": "1/0"}, {"majority": 0.6}, {"of": 0}, {"of": True}, {"of": "all"}],
)
def test_a_share_or_a_whole_that_means_nothing_is_refused(options):
    with pytest.raises(OptionError, match=next(iter(options))):
        count(marked([1, 0]), "motion", **options)


def test_meek_shares_equal_ranks_as_if_in_every_order():
    for seed in range(25):
        chance, names, rows, _ = random_election(seed, equal=True)
        names, rows = names[:4], [row[:4] for row in rows if any(row[:4])]
        strict, weights = [], []
        for row in rows:
            levels = [[at for at, mark in enumerate(row) if mark == rank] for rank in (1, 2, 3)]
            orders = [list(chain(*each)) for each in product(*map(permutations, levels))]
            strict += [
                [order.index(at) + 1 if at in order else 0 for at in range(len(names))] for order in orders
            ]
            weights += [24 // len(orders)] * len(orders)
        options = {"seats": chance.randint(1, len(names)), "method": "meek"}
        shared = count(Ballots.from_matrix(names, rows, [24] * len(rows)), equal_ranks=True, **options)
        spelt_out = count(Ballots.from_matrix(names, strict, weights), **options)
        for one, other in zip(shared.to_dict()["rounds"][:3], spelt_out.to_dict()["rounds"], strict=False):
            assert one["totals"] == approx(other["totals"], abs=2e-3), seed


def test_ers97_moves_only_the_last_batch_and_prints_a_result_sheet():
    result = count(ranked(4, AB=8, BC=7, C=7, DAC=3), "ers97", seats=2).to_dict()
    assert tables.counts_table(result).text_rows() == [
        ["Transfer of", "First preferences", "Exclusion of Douglas", "", "Surplus of Ash", ""],
        ["Quota", "8.34", "", "8.34", "", "8.34"],
        ["Ash", "8.00", "3", "11.00", "-2.66", "8.34"],
        ["Birch", "7.00", "", "7.00", "", "7.00"],
        ["Cedar", "7.00", "", "7.00", "2.64", "9.64"],
        ["Douglas", "3.00", "-3", "0.00", "", "0.00"],
        ["Non-transferable", "0.00", "", "0.00", "0.02", "0.02"],
        ["Total", "25.00", "", "25.00", "", "25.00"],
        ["Elected", "", "", "Ash", "", "Cedar"],
    ]


def test_an_ers97_vacancy_excludes_no_sitting_member():
    ballots = ranked(4, ACB=6, AB=4, BD=1, C=3, D=4)
    result = count(ballots, "ers97", seats=2).to_dict()
    found = analysis.successors(ballots, result, ["Ash"], ["Birch"])
    assert found["successors"] == ["Cedar"]
    assert all("Birch" not in each["eliminated"] for each in found["recount"]["rounds"])


def test_too_low_a_number_of_possible_votes_does_not_let_a_minority_carry_a_motion():
    stored = count(ranked(2, A=6, B=14), "motion", of=10).to_dict()
    assert (stored["carried"], stored["needed"]) == (False, 10)
    assert "of the 20 votes that could be cast" in analysis.story(stored)[0]
