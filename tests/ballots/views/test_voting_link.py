"""What a voting link shows when it has no ballot to offer."""

from datetime import UTC, datetime, timedelta

from django.utils import timezone

from ballots import casting, papers
from elections import lifecycle
from elections.models import Election
from tests import factories
from tests.ballots.views.forms import marks, path_of, press, stored, vote, words


def link(election):
    return path_of(factories.voting_keys(election)[0])


def test_before_opening_it_gives_the_time_in_the_elections_zone(client, owner):
    opens_at = datetime(2099, 7, 3, 8, 30, tzinfo=UTC)
    page = client.get(link(factories.draft(owner, opens_at=opens_at, time_zone="Europe/Paris")))
    assert "Voting opens on Friday 3 July 2099, 10:30 CEST (UTC+2)." in words(page)
    assert "Ash" not in page.text


def test_a_ballot_that_misses_the_deadline_is_told_that_it_was_not_counted(client, owner):
    election = factories.opened(owner)
    path = link(election)
    review = client.post(path, marks([1]))
    Election.objects.update(closes_at=timezone.now() - timedelta(seconds=1))
    page = press(client, path, review, "cast")
    assert page.status_code == 409
    assert "it will not be counted" in words(page)
    assert "Voting has closed" in words(client.get(path))
    assert stored(election) == [[]]


def test_so_is_a_ballot_that_loses_a_race_with_the_close(client, owner, monkeypatch):
    election, real = factories.opened(owner), casting.cast

    def overtaken(*arguments):
        lifecycle.close(election, by=owner)
        return real(*arguments)

    monkeypatch.setattr(casting, "cast", overtaken)
    assert "it will not be counted" in words(vote(client, link(election), marks([1])))


def test_a_cancelled_election_gives_the_reason(client, owner):
    election = factories.opened(owner)
    path = link(election)
    lifecycle.cancel(election, "A candidate was <left> off.", by=owner)
    page = client.get(path)
    assert "This election was cancelled" in page.text
    assert "A candidate was &lt;left&gt; off." in page.text


def test_the_voters_other_key_gets_no_ballot_and_no_receipt(client, owner):
    election = factories.opened(owner)
    first, second = link(election), link(election)
    vote(client, first, marks([1]))
    page = client.post(second, marks([0, 1]) | {"step": "cast"})
    assert page.status_code == 409
    assert "The first ballot stands" in words(page)
    assert election.receipts.get().code not in page.text


def test_a_voter_who_was_handed_a_paper_cannot_vote_online(client, owner):
    election = factories.opened(owner)
    path = link(election)
    papers.hand_out(election.voters.first(), by=owner)
    page = client.post(path, marks([1]) | {"step": "cast"})
    assert page.status_code == 409
    assert "handed a paper ballot" in page.text
    assert stored(election) == [[]]


def test_once_the_result_is_published_the_link_leads_to_it(client, owner, work):
    election = factories.closed(owner, rows=[[1, 2, 0]], voters=2)
    voted, stayed_away = map(path_of, election.keys)
    work()
    assert "See the result" not in client.get(voted).text
    Election.objects.update(published_at=timezone.now(), audience="voters")
    for path in (voted, stayed_away):
        page = client.get(path)
        assert f'action="/results/{election.pk}/enter/"' in page.text
        assert press(client, f"/results/{election.pk}/enter/", page, "").status_code == 302
