"""What the ballot says about a contest and its candidates."""

import re
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from counting.methods.registry import METHODS
from elections import amendments
from elections.models import Candidate
from tests import factories
from tests.ballots.views.forms import marks, path_of, words
from tests.factories import plan

MANY = [f"Candidate {n}" for n in range(12)]


@pytest.fixture
def ballot(client, owner):
    def first_voters_page(*plans, **settings):
        return client.get(path_of(factories.voting_keys(factories.opened(owner, *plans, **settings))[0]))

    return first_voters_page


def listed(page):
    return re.findall(r'<bdi class="name">([^<]+)</bdi>', page.text)


def test_alphabetical_order_ignores_case_and_accents_and_keeps_reopening_last(ballot):
    names = ["Zoe", "Øystein", "émile", "Eric", "Sam"]
    page = ballot(plan(names, extra={"candidate_order": "alphabetical", "reopen_nominations": True}))
    assert listed(page) == ["émile", "Eric", "Øystein", "Sam", "Zoe", "Re-open nominations"]
    assert "leave a seat empty" in page.text


def test_a_shuffle_differs_between_voters_and_is_the_same_with_each_of_a_voters_keys(client, owner):
    extra = {"candidate_order": "shuffled", "reopen_nominations": True}
    election = factories.opened(owner, plan(MANY, extra=extra), voters=2)
    first, again = (
        [listed(client.get(path_of(k))) for k in factories.voting_keys(election)] for _ in range(2)
    )
    assert first == again
    assert first[0] != first[1]
    assert all(sorted(order[:-1]) == sorted(MANY) for order in first)


def test_a_motion_is_never_shuffled_and_states_its_majority(ballot):
    page = ballot(plan([], method="motion", majority="3/4", extra={"candidate_order": "alphabetical"}))
    assert listed(page) == ["Yes", "No"]
    assert "at least three quarters" in page.text


@pytest.mark.parametrize("method", METHODS)
def test_later_preferences_are_called_harmless_only_where_they_are(ballot, method):
    page = words(ballot(plan([] if method == "motion" else MANY, method=method)))
    assert ("never harm earlier ones." in page) == (method in ("scottish", "meek", "ers97", "two-round"))
    assert ("never harm earlier ones, except in settling a tie." in page) == (method == "stv")


def test_a_new_method_needs_no_page(ballot, monkeypatch):
    newcomer = replace(METHODS["schulze"], name="kemeny", description="Points are given by rank.")
    monkeypatch.setitem(METHODS, "kemeny", newcomer)
    page = ballot(plan(method="kemeny"))
    assert "Points are given by rank." in page.text
    assert page.text.count("<select") == 3


def test_reserved_seats_are_explained_as_eased_by_a_withdrawal(client, owner):
    groups = [{"name": "Students", "members": ["Ash", "Birch"], "min": 2}]
    election = factories.opened(owner, plan(["Ash", "Birch", "Cedar", "Elm"], seats=2, groups=groups))
    path = path_of(factories.voting_keys(election)[0])
    page = words(client.get(path))
    assert "Students At least 2 seats." in page
    assert re.findall(r"(Ash|Birch|Cedar|Elm) Students", page) == ["Ash", "Birch"]
    amendments.withdraw(Candidate.objects.get(name="Ash"), by=owner, confirmed=True)
    page = client.get(path)
    assert "Students At least 1 seat. Ash has withdrawn." in words(page)
    assert listed(page) == ["Birch", "Cedar", "Elm"]


def test_leaving_out_earlier_winners_is_explained(ballot):
    page = words(ballot(plan(title="Chair"), plan(extra={"exclude_winners": True})))
    assert page.index("elected in an earlier contest") > page.index("Contest 2 of 2")


def test_every_voter_in_a_weighted_election_is_told_what_a_weight_can_reveal(client, owner):
    keys = factories.voting_keys(factories.opened(owner, weights=[2.5, 1, 1, 1, 1, 1]))
    assert "weight of 2.5, which few" in words(client.get(path_of(keys[0])))
    assert "weight of 1. The weight is stored with your ballot. If few" in words(client.get(path_of(keys[1])))
    unweighted = factories.voting_keys(factories.opened(owner))
    assert "weight" not in words(client.get(path_of(unweighted[0])))


def test_the_organisers_text_stays_text(client, owner):
    text = '<i id="x">{{ 6|add:1 }}'
    groups = [{"name": text, "members": [text], "min": 1}]
    contest = plan([text, "Ash"], text, {"description": text}, groups=groups)
    election = factories.opened(
        owner, contest, plan([text, "Ash"], method="score"), title=text, description=text
    )
    Candidate.objects.update(statement=text)
    path = path_of(factories.voting_keys(election)[0])
    for fields in ({"step": "edit"}, marks([1, 1]), marks([1], [3]), marks([1]) | {"step": "cast"}):
        page = client.post(path, fields).text
        assert "<i id" not in page
        assert "&lt;i id=&quot;x&quot;&gt;{{ 6|add:1 }}" in page


def test_fifty_candidates_cost_no_more_queries_than_five(client, owner):
    def queries(size):
        names = [f"Candidate {n}" for n in range(size)]
        contest = plan(names, seats=2, groups=[{"name": "Some", "members": names[::2], "min": 1}])
        path = path_of(factories.voting_keys(factories.opened(owner, contest, voters=5))[0])
        Candidate.objects.update(statement="*Hello*", photo_version="1")
        counts = []
        for step in ("edit", "review", "cast"):
            with CaptureQueriesContext(connection) as made:
                assert client.post(path, marks(range(1, size + 1)) | {"step": step}).status_code == 200
            counts.append(len(made))
        return counts

    few = queries(5)
    assert few == queries(50)
    assert few[1] <= 2


def test_an_unopposed_contest_is_not_numbered_among_those_to_answer(ballot):
    unopposed = plan(["Oak"], "Treasurer", {"if_unopposed": "declare"})
    page = words(ballot(plan(title="Chair"), unopposed, plan()))
    assert re.findall(r"Contest \d of \d", page) == ["Contest 1 of 2", "Contest 2 of 2"]
