import json

import numpy as np
import pytest
from pytest import approx

from counting import METHODS, Ballots, OptionError, analysis, count, tables
from counting.election import outcome_of
from counting.formats import placeholder_names
from counting.wording.outcome import verdict
from tests.counting.examples import random_groups, ranked
from tests.counting.test_properties import TRANSFERABLE, random_count

FOR_PEOPLE = [name for name in METHODS if name != "motion"]


@pytest.mark.parametrize("method", TRANSFERABLE)
def test_a_minority_reopens_its_share_of_the_seats_and_no_more(method):
    result = count(ranked(5, E=7, ABC=6, BAC=6, CAB=6), method, seats=4, reopen="Elm").to_dict()
    assert (sorted(result["elected"]), result["reopened"]) == (["Ash", "Birch", "Cedar"], 1)


@pytest.mark.parametrize("method", [name for name in FOR_PEOPLE if "seats" in METHODS[name].options])
def test_a_majority_can_refuse_everybody(method):
    result = count(ranked(3, C=90, A=10), method, seats=2, reopen="Cedar").to_dict()
    assert (result["elected"], result["reopened"]) == ([], 2)


@pytest.mark.parametrize("method", ["stv", "schulze", "borda"])
def test_voters_can_leave_a_reserved_seat_empty(method):
    groups = [{"name": "Juniors", "members": ["Birch"], "min": 1}]
    result = count(ranked(3, AC=11), method, seats=2, reopen="Cedar", groups=groups).to_dict()
    assert (result["elected"], result["reopened"]) == (["Ash"], 1)


@pytest.mark.parametrize("method", [name for name in FOR_PEOPLE if name != "condorcet"])
def test_a_candidate_level_with_reopen_wins_and_the_tie_is_stated(method):
    for seed in range(4):
        result = count(ranked(2, A=3, B=3), method, reopen="Birch", seed=seed).to_dict()
        assert (result["elected"], result["lot_used"], result["decided_by_lot"]) == (["Ash"], False, False)
        assert "Ash and Birch tied" in verdict(outcome_of(result))


@pytest.mark.parametrize("method", [*TRANSFERABLE, "schulze", "plurality"])
def test_a_seat_that_nobody_stood_for_is_not_the_voters_choice(method):
    result = count(ranked(3, AB=3, BA=2), method, seats=3, reopen="Cedar").to_dict()
    assert (result["reopened"], result["vacant"]) == (0, 1)
    assert (
        verdict(outcome_of(result))
        == "Elected: Ash and Birch. 1 seat is vacant, as too few candidates stood."
    )


def test_reopen_cannot_be_in_a_group():
    with pytest.raises(OptionError, match="cannot hold"):
        count(ranked(2, A=1), reopen="Birch", groups=[{"members": ["Birch"], "min": 1}])


@pytest.mark.parametrize("method", FOR_PEOPLE)
def test_any_count_with_reopen_adds_up_and_can_be_told(method):
    for seed in range(40):
        chance, names, rows, weights, options = random_count(seed, method)
        options["reopen"] = names[0]
        if "groups" in METHODS[method].options:
            options["groups"] = random_groups(chance, names[1:], options["seats"]) if len(names) > 2 else []
        ballots = Ballots.from_matrix(names, rows, weights)
        result = json.loads(json.dumps(count(ballots, **options).to_dict(), allow_nan=False))
        assert names[0] not in result["elected"] and sorted(result["ranking"]) == names, seed
        empty = result["seats"] - len(result["elected"])
        assert empty >= result["reopened"], seed
        for group in options.get("groups", ()) if result["valid"] else ():
            won = len(set(group["members"]) & set(result["elected"]))
            assert group["min"] <= won + empty and won <= (won if group["max"] is None else group["max"]), (
                seed
            )
        assert all(analysis.story(result)) and tables.as_text(result), seed
        analysis.narrowest_decisions(result), analysis.other_methods(ballots, result)
        if result["elected"]:
            assert names[0] not in analysis.successors(ballots, result, result["elected"][:1])["successors"]
        if not result.get("rounds"):
            continue
        rankings = [
            [[name for name, mark in zip(names, row, strict=True) if mark == rank] for rank in range(1, 8)]
            for row in rows
        ]
        journeys = [analysis.follow(result, ranking) for ranking in rankings]
        for each, *steps in zip(result["rounds"], *journeys, strict=True):
            held = {**each["totals"], **each["kept"], **each.get("unmoved", {})}
            assert sum(held.values()) + each["exhausted"] + each["lost"] == approx(result["valid"]), seed
            for name, total in each["totals"].items():
                shares = [step["held"].get(name, 0) for step in steps]
                assert np.dot(shares, weights) == approx(total, abs=1e-3 if method == "meek" else 1e-9), seed


@pytest.mark.parametrize(
    ("meaning", "names"),
    [
        (
            "reopen",
            ["RON", "R.O.N.", "None of the above", "Re-open Nominations (RON)", "Aucun", "Ninguno", "Keiner"],
        ),
        ("abstain", ["Abstain", "ABSTENTION", "Enthaltung", "Voto en blanco", "Vote blanc"]),
        (None, ["Ron", "Ron Nota", "Ann Lee (none)", "Blanca", "No"]),
    ],
)
def test_names_that_stand_for_no_person_are_known(meaning, names):
    assert [placeholder_names.meaning(name) for name in names] == [meaning] * len(names)
