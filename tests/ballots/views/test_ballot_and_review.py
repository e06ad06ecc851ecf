"""From the ballot, through its review, to the receipt."""

from functools import partial

import pytest
from django.db import connection
from django.test import Client

from ballots.models import Ballot
from elections import amendments
from tests import factories
from tests.ballots.views.forms import hidden_fields, marks, path_of, press, stored, vote, words
from tests.factories import plan
from tests.threads import together


def opened(owner, *plans, **settings):
    election = factories.opened(owner, *plans, **settings)
    return election, path_of(factories.voting_keys(election)[0])


def withdraw(election, name, by):
    amendments.withdraw(election.contests.get().candidates.get(name=name), by=by)


def test_opening_and_reviewing_write_nothing(client, owner):
    _election, path = opened(owner)
    verbs = set()
    with connection.execute_wrapper(lambda run, sql, *rest: verbs.add(sql.split()[0]) or run(sql, *rest)):
        client.get(path)
        client.get(path, marks([1, 2, 3]) | {"step": "cast"})
        review = client.post(path, marks([2, 0, 1]))
    assert verbs == {"SELECT"}
    assert "You have not voted yet" in words(review)
    assert "1 Cedar 2 Ash 1 candidate is not ranked." in words(review)


def test_the_receipt_confirms_and_shows_no_choice(client, owner):
    election, path = opened(owner)
    for page in (vote(client, path, marks([2, 0, 1])), client.get(path)):
        assert election.receipts.get().code in page.text
        assert f"/results/{election.pk}/" in page.text
        assert "Cedar" not in page.text
    assert stored(election) == [[[2, 0, 1]]]


def test_pages_are_never_cached_and_use_no_session_cookie_or_token(owner):
    _election, path = opened(owner)
    client = Client(enforce_csrf_checks=True)
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")
    pages = [client.get(each) for each in (path, "/v/", "/v/WRONG", "/lost/")]
    pages += [client.post(path, marks([1]) | {"step": step}) for step in ("review", "cast")]
    assert [page.status_code for page in pages] == [200, 200, 404, 200, 200, 200]
    for page in pages:
        assert "no-store" in page["Cache-Control"]
        assert page["Referrer-Policy"] == "strict-origin"
        assert not page.cookies
        assert not hasattr(page.wsgi_request, "session") or not page.wsgi_request.session.accessed


@pytest.mark.parametrize("step", ["review", "cast"])
def test_an_untouched_ballot_goes_no_further(client, owner, step):
    election, path = opened(owner, plan(), plan([], "Motion", method="motion"))
    page = client.post(path, {"step": step, "mark-0-0": ""})
    assert page.status_code == 400
    assert "You have not marked anything yet" in words(page)
    assert stored(election) == [[], []]


def test_a_voter_can_abstain_from_everything_on_purpose(client, owner):
    election, path = opened(owner, plan(), plan([], "Motion", method="motion"))
    fields = {"abstain-0": "on", "choice-1": "abstain"}
    review = words(client.post(path, fields))
    assert review.count("You abstain.") == 2
    assert "empty" not in review
    vote(client, path, fields)
    assert stored(election) == [[[0, 0, 0]], [[0, 0]]]


def test_the_review_points_out_empty_contests(client, owner):
    _election, path = opened(owner, plan(), plan(title="Chair"), plan(title="Treasurer"))
    review = words(client.post(path, marks([], [1])))
    assert "You have left 2 contests empty." in review
    assert "Change Treasurer Nothing is marked." in review


@pytest.mark.parametrize(
    ("options", "fields", "message"),
    [
        ({}, marks([1, 1, 2]), "Two candidates have the same rank."),
        ({"min_preferences": 2}, marks([1]), "Rank at least 2 candidates."),
        ({}, marks([1]) | {"abstain-0": "on"}, "also chosen to abstain"),
        ({}, marks(["first"]), "could not be read"),
        ({}, marks(["9" * 5000]), "could not be read"),
        ({}, marks(["-1"]), "could not be read"),
        ({"method": "plurality"}, {"choice-0": "7"}, "could not be read"),
        ({"method": "approval", "max_approvals": 2}, marks([1, 1, 1]), "Tick no more than 2 candidates."),
        ({"method": "approval"}, marks([2]), "Each mark must be 0 or 1."),
        ({"method": "score", "max_score": 5}, marks([6]), "The highest score is 5."),
    ],
)
def test_the_server_refuses_an_invalid_ballot_and_says_why(client, owner, options, fields, message):
    election, path = opened(owner, plan(**options))
    page = client.post(path, fields | {"step": "cast"})
    assert page.status_code == 400
    assert message in words(page).partition("There is a problem Committee: ")[2]
    assert stored(election) == [[]]


def test_a_refused_ballot_keeps_its_marks(client, owner):
    _election, path = opened(owner, plan(), plan(title="Chair", method="plurality"))
    page = client.post(path, marks([1, 1, 2]) | {"choice-1": "2"})
    assert page.text.count("<option selected>1</option>") == 2
    assert 'name="choice-1" value="2" checked' in " ".join(page.text.split())


def test_a_repeated_rank_is_queried_even_where_a_paper_would_be_cut_short(client, owner):
    _election, path = opened(owner, plan(repair="truncate"))
    assert "Two candidates have the same rank" in words(client.post(path, marks([1, 2, 2])))


def test_skipped_ranks_are_closed_up(client, owner):
    election, path = opened(owner)
    vote(client, path, marks([3, 0, 1]))
    assert stored(election) == [[[2, 0, 1]]]


@pytest.mark.parametrize("allow_changes", [False, True])
def test_a_second_tab_is_told_that_the_first_ballot_stands(client, owner, allow_changes):
    election, path = opened(owner, allow_changes=allow_changes)
    second_tab = client.post(path, marks([0, 0, 1]))
    vote(client, path, marks([1, 2, 0]))
    page = press(client, path, second_tab, "cast")
    assert "That ballot stands" in words(page)
    assert election.receipts.get().code in page.text
    assert stored(election) == [[[1, 2, 0]]]


def test_sixteen_simultaneous_casts_leave_one_ballot_and_one_receipt(transactional_db, owner):
    election, path = opened(owner)
    pages = together(*(partial(Client().post, path, marks([1, 2]) | {"step": "cast"}) for _ in range(16)))
    assert all(election.receipts.get().code in page.text for page in pages)
    assert sum("That ballot stands" in page.text for page in pages) == 15
    assert Ballot.objects.count() == 1


def test_a_vote_can_be_changed_without_seeing_the_old_one(client, owner):
    election, path = opened(owner, allow_changes=True)
    receipt = vote(client, path, marks([1, 2, 0]))
    assert "history now holds your link" in receipt.text
    assert "selected" not in client.get(f"{path}?change=1").text
    assert "Your vote has been changed" in vote(client, f"{path}?change=1", marks([0, 0, 1])).text
    assert stored(election) == [[[0, 0, 1]]]


def test_a_form_resent_from_the_history_shows_no_choice_and_replaces_nothing(client, owner):
    election, path = opened(owner, allow_changes=True)
    sent = []
    for row in ([1, 2, 0], [0, 1, 0], [0, 0, 1]):
        sent.append(hidden_fields(client.get(f"{path}?change=1")) | marks(row))
        client.post(path, sent[-1] | {"step": "cast"})
    for form in sent:
        for step in ("edit", "review", "cast"):
            assert "That ballot stands" in client.post(path, form | {"step": step}).text
    assert stored(election) == [[[0, 0, 1]]]


def test_a_cast_without_javascript_makes_the_browser_forget_the_filled_in_page(client, owner):
    _election, path = opened(owner)
    page = client.post(path, marks([1]) | {"step": "cast"}, headers={"Sec-Fetch-Mode": "navigate"})
    assert page["Clear-Site-Data"] == '"cache"'


def test_no_change_is_offered_where_none_is_allowed(client, owner):
    _election, path = opened(owner)
    vote(client, path, marks([1]))
    page = client.get(f"{path}?change=1")
    assert "Your vote has been cast" in page.text
    assert "Change my vote" not in page.text


def test_a_withdrawal_is_reported_at_review_and_costs_no_ballot(client, owner):
    election, path = opened(owner, plan(min_preferences=2))
    withdraw(election, "Ash", owner)
    assert "Ash has withdrawn. The rest of your choices still count." in words(
        client.post(path, marks([1, 2]))
    )
    vote(client, path, marks([1, 2]))
    assert stored(election) == [[[1, 2, 0]]]


def test_a_withdrawal_after_the_review_is_on_the_receipt(client, owner):
    election, path = opened(owner)
    review = client.post(path, marks([1, 2]))
    withdraw(election, "Ash", owner)
    text = words(press(client, path, review, "cast"))
    assert "Your vote has been cast" in text and "Ash has withdrawn" in text


def test_a_voter_whose_only_choice_withdrew_is_asked_to_choose_again(client, owner):
    election, path = opened(owner, plan(method="plurality"))
    withdraw(election, "Ash", owner)
    review = client.post(path, {"choice-0": "0"})
    assert "Ash has withdrawn. Change your choice" in words(review)
    ballot = press(client, path, review, "edit")
    assert 'name="choice-0" value="0"' not in ballot.text
    assert 'name="choice-0" value="1"' in ballot.text
