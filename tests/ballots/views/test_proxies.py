"""Proxies, from a voter's own link."""

import pytest
from django.db import connection

from ballots import casting
from tests import factories
from tests.ballots.views.forms import hidden_fields, marks, path_of, press, stored, vote, words
from tests.proxies import holders_in, with_proxies
from voters import non_members, proxies
from voters.models import Voter


@pytest.fixture
def act(client):
    def post(key, action, **fields):
        return client.post(f"{path_of(key)}/proxy/", {"action": action, **fields}, follow=True)

    return post


@pytest.mark.parametrize("opened", [True, False])
def test_a_proxy_starts_when_the_holder_accepts_and_either_can_end_it(owner, client, act, opened):
    election, voters = with_proxies(owner, opened=opened)
    holder, principal, stranger, *_ = factories.voting_keys(election)
    whose = {"principal": voters[1].pk}
    for key, ending in ((principal, "revoke"), (holder, "hand_back")):
        assert "You have asked voter 1" in words(act(principal, "ask", holder="voter 1"))
        assert "asked you to be their proxy" in words(client.get(path_of(holder)))
        assert act(stranger, "accept", **whose).status_code == 409
        assert not holders_in(election)
        assert "Ballot for Voter 2" in words(act(holder, "accept", **whose))
        assert "Voter 1 holds your proxy" in words(client.get(path_of(principal)))
        assert act(stranger, "hand_back", **whose).status_code == 409
        assert "The proxy has ended" in words(act(key, ending, **whose))
        assert not holders_in(election)
    act(principal, "ask", holder="voter1@example.org")
    act(holder, "decline", **whose)
    assert "was not accepted" in words(client.get(f"{path_of(principal)}/proxy/"))
    assert act(holder, "accept", **whose).status_code == 409


def test_the_reply_is_the_same_for_no_match_one_several_or_one_who_cannot_hold(owner, act):
    election, voters = with_proxies(owner, held=[(5, 6)], voters=7)
    Voter.objects.filter(pk__in=[voters[2].pk, voters[3].pk]).update(name="Voter 3")
    key = factories.voting_keys(election)[0]
    replies = {
        act(key, "ask", holder=typed).text.replace(typed, "")
        for typed in ("Voter 9", "Voter 2", "Voter 3", "Voter 6", "voter5@example.org")
    }
    assert len(replies) == 1
    flood = act(key, "ask", holder="Voter 2")
    assert flood.status_code == 429
    assert 'value="Voter 2"' in flood.text


def test_a_request_that_cannot_be_made_or_accepted_says_why(owner, act):
    election, voters = with_proxies(owner, max_proxies=1)
    first, second, third, *_ = factories.voting_keys(election)
    for typed, cause in [("Voter 1", "your own name"), (" \0", "Enter their"), ("x" * 300, "Enter their")]:
        assert cause in words(act(first, "ask", holder=typed))
    assert act(first, "accept", principal="x").status_code == act(first, "sing").status_code == 409
    act(second, "ask", holder="Voter 1")
    act(third, "ask", holder="Voter 1")
    act(first, "accept", principal=voters[1].pk)
    assert "as many proxies as one person may" in words(act(first, "accept", principal=voters[2].pk))
    assert "both give a proxy and hold one" in words(act(first, "ask", holder="Voter 5"))
    assert holders_in(election) == {1: 0}


def test_a_holder_is_led_through_their_ballots_and_each_page_says_whose_it_is(owner, client):
    election, voters = with_proxies(owner, held=[(1, 0)], allow_changes=True)
    holder, principal, *_ = factories.voting_keys(election)
    own, other = path_of(holder), f"{path_of(holder)}/for/{voters[1].pk}/"
    drafts = {client.get(path).context["draft"] for path in (own, other)}
    assert len(drafts) == 2
    receipt = vote(client, own, marks([1, 2, 3]))
    assert "Next: the ballot for Voter 2" in words(receipt)
    assert f'href="{other}"' in receipt.text
    review = client.post(other, marks([3, 2, 1]) | {"step": "review"})
    assert all("Ballot for Voter 2 You are voting as" in words(each) for each in (client.get(other), review))
    done = press(client, other, review, "cast")
    assert "The ballot for Voter 2 has been cast" in words(done)
    assert "Next:" not in words(done)
    assert done.context["receipt"] != receipt.context["receipt"]
    assert "Voter 1 has cast your ballot" in words(client.get(path_of(principal)))
    changing = hidden_fields(client.get(other, {"change": 1}))
    client.post(other, changing | marks([2, 1, 3]) | {"step": "cast"})
    assert stored(election) == [[[1, 2, 3], [2, 1, 3]]]


def test_a_ballot_for_a_proxy_that_has_just_ended_is_not_stored_and_names_nobody(owner, client):
    election, voters = with_proxies(owner, held=[(1, 0)])
    path = f"{path_of(factories.voting_keys(election)[0])}/for/{voters[1].pk}/"
    review = client.post(path, marks([3, 2, 1]) | {"step": "review"})
    proxies.end(voters[1], by=None)
    refused = press(client, path, review, "cast")
    assert refused.status_code == 409
    assert "were not stored" in words(refused)
    assert "Voter 2" not in refused.text
    assert stored(election) == [[]]


def test_a_holder_who_is_not_a_member_lands_on_the_list(owner, client):
    election, voters = with_proxies(owner)
    non_members.appoint(voters[0], "Zed", by=owner)
    page = words(client.get(path_of(factories.voting_keys(election)[-1]), follow=True))
    assert "Ballot for Voter 1" in page
    assert "Your own ballot" not in page


def test_an_election_without_proxies_never_mentions_or_asks_about_them(owner, client):
    election = factories.opened(owner)
    key = factories.voting_keys(election)[0]
    queries = []
    with connection.execute_wrapper(
        lambda execute, sql, *rest: (queries.append(sql), execute(sql, *rest))[1]
    ):
        pages = [client.get(path_of(key)), vote(client, path_of(key), marks([1, 2, 3]))]
    assert not any("prox" in page.text.lower() for page in pages)
    assert queries and not [sql for sql in queries if 'holder_id" =' in sql or "proxyrequest" in sql]
    assert client.get(f"{path_of(key)}/proxy/").url == path_of(key)
    assert casting.standing_of(key.pasted(f"{key.url}/proxy/")).voter.voted


def test_a_long_list_is_kept_off_the_ballot_and_a_principal_with_no_contest_is_never_next(owner, client):
    plan = factories.plan(extra={"sections": ["North"]})
    held = [(n, 0) for n in range(1, 8)]
    election, voters = with_proxies(owner, plan, held=held, voters=8, max_proxies=9, opened=False)
    election.voters.exclude(pk=voters[1].pk).update(sections="North")
    factories.lifecycle.open_voting(election, by=owner)
    path = path_of(factories.voting_keys(election)[0])
    assert words(client.get(path)).count("Ballot for") == 1  # their own
    assert "Next: the ballot for Voter 3" in words(vote(client, path, marks([1, 2, 3])))
    assert client.get(f"{path}/proxy/").text.count("/for/") == 6
