from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from ballots import casting
from counting import Ballots
from elections import lifecycle
from elections.models import Election
from results.models import CountFailure, ElectionResult
from tests import factories
from tests.factories import TREES, plan
from tests.results.dashboard.pages import address, join, publish, words


def test_an_open_election_shows_no_tally(owner_client, owner):
    election = factories.opened(owner)
    text = words(owner_client.get(address(election)))
    assert "There is no result yet" in text and "Ash" not in text
    for name in ("contest", "report"):
        assert owner_client.get(address(election, name)).url == address(election)
    assert owner_client.post(address(election, "ask")).status_code == 404


def test_a_cancelled_election_says_that_it_has_no_result(owner_client, owner):
    election = factories.opened(owner)
    lifecycle.cancel(election, "A mistake", by=owner)
    assert "was cancelled" in words(owner_client.get(address(election)))


def test_a_closed_election_says_why_it_has_no_result_yet(owner_client, owner):
    election = factories.closed(owner, rows=[[1, 2, 3]])
    assert "Counting the ballots" in words(owner_client.get(address(election)))
    Election.objects.update(closed_at=timezone.now() - timedelta(minutes=5))
    assert "No background worker is running" in words(owner_client.get(address(election)))
    election.voters.update(on_paper=True)
    assert reverse("roll:papers", args=[election.pk]) in owner_client.get(address(election)).text


def test_only_an_organiser_is_offered_a_retry_of_a_failed_count(owner_client, owner):
    election = factories.closed(owner, rows=[[1, 2, 3]])
    CountFailure.objects.create(election=election, reason="MemoryError")
    retry = reverse("results:retry", args=[election.pk])
    assert retry in owner_client.get(address(election)).text
    join(owner_client, election, "observer")
    page = owner_client.get(address(election))
    assert "MemoryError" in words(page) and retry not in page.text


def test_each_contest_has_its_winners_and_its_own_address(owner_client, counted):
    committee = plan(seats=3, extra={"exclude_winners": True})
    election = counted(plan(title="Chair"), committee, rows=[[1, 2, 3]], voters=4)
    page = owner_client.get(address(election))
    assert "Turnout: 1 of 4 voted (25%)." in words(page)
    assert "Chair Elected Ash 1 of 1 vote" in words(page)
    assert "1 seat is vacant, as too few candidates were left." in words(page)
    assert "Left out. Ash: elected in an earlier contest" in words(page)
    assert all(address(election, "contest", position) in page.text for position in (0, 1))


def test_the_team_is_told_whether_the_result_is_published(owner_client, faculty):
    page = owner_client.get(address(faculty))
    assert "Not published." in words(page)
    for name in ("publish", "declaration", "proof", "downloads", "report"):
        assert reverse(f"results:{name}", args=[faculty.pk]) in page.text
    publish(faculty)
    assert "to anyone with the link" in words(owner_client.get(address(faculty)))


def test_an_ordinary_result_has_no_warning_above_its_story(owner_client, faculty):
    top = owner_client.get(address(faculty)).text.partition('id="story"')[0]
    assert "notice warning" not in top


def test_a_missed_quorum_and_a_lot_are_pointed_out_with_the_seed(owner_client, counted):
    election = counted(plan(), rows=[[1, 0, 0], [0, 1, 0]], voters=5, quorum_percent=50)
    text = words(owner_client.get(address(election)))
    assert "The quorum was not met: it needed 50% of the roll, and 2 of 5 voted (40%)." in text
    assert "Ash and Birch tied 1–1 at count 2, and the lot decided who is elected." in text
    assert election.seed in text and election.seed_hash in text


def test_a_reserved_seat_that_changed_the_outcome_is_pointed_out(owner_client, french):
    top = words(owner_client.get(address(french)).text.partition('id="story"')[0])
    assert 'at least 1 from "French"' in top
    assert (
        "Reserved seats changed the outcome." in top
        and "Gauss would have been elected instead of Laplace" in top
    )


def test_an_election_with_no_ballots_says_so(owner_client, counted):
    page = owner_client.get(address(counted(rows=[])))
    assert "Nobody is elected" in words(page) and "No valid ballot was cast." in words(page)
    assert "plotly" not in page.text and "Questions" not in page.text


def test_withdrawn_candidates_are_named(owner_client, uploaded):
    election = uploaded(Ballots.from_matrix(TREES, [[1, 2, 3]]), withdrawn=["Ash"])
    assert "Withdrawn. Ash: taken off every ballot" in words(owner_client.get(address(election)))


def test_an_open_link_papers_and_a_restore_are_declared(owner_client, counted):
    election = counted(rows=[[1, 2, 3]], time_zone="Europe/Paris")
    summary = election.result.summary
    summary["turnout"] |= {"on_paper": 3, "eligible": None, "percent": None}
    restored = datetime(2026, 1, 5, 9, tzinfo=UTC).isoformat()
    ElectionResult.objects.update(
        summary=summary | {"electorate": "open_link", "papers": 2, "restored_from": restored}
    )
    text = words(owner_client.get(address(election)))
    assert "one person may have voted more than once" in text
    assert "2 entered by the organisers, for 3 marked as voting on paper" in text
    assert "how it stood on 5 January 2026, 10:00 CET" in text


@pytest.mark.parametrize("method", ["stv", "ers97", "plurality", "schulze"])
def test_reopen_is_not_said_to_have_lost_when_nobody_else_was_left(owner, owner_client, work, method):
    extra = {"exclude_winners": True, "reopen_nominations": True}
    election = factories.opened(
        owner, plan(["Ash", "Elm"], "Chair"), plan(["Ash"], "Delegate", extra, method=method)
    )
    casting.cast(factories.voting_keys(election)[0], factories.answers(election, [1, 2], [0, 1]))
    lifecycle.close(election, by=owner)
    work()
    minutes = owner_client.get(f"/results/{election.pk}/minutes.txt").text.partition("Delegate")[2]
    assert "vacant" in minutes and "Not elected" not in minutes
    page = words(owner_client.get(f"/results/{election.pk}/contests/{election.contests.last().pk}/"))
    assert "too few candidates were left" in page and "Not elected" not in page
