from datetime import UTC, datetime

from elections import configuration, lifecycle
from elections.models import Election, State
from tests import factories
from tests.desk.elections.forms import errors, resubmit, submit, url


def state(election):
    return Election.objects.get(pk=election.pk).state


def test_reading_a_confirmation_page_changes_nothing(owner_client, owner):
    draft, opened = factories.draft(owner), factories.opened(owner)
    for name, election in (("open", draft), ("delete", draft), ("close", opened), ("cancel", opened)):
        assert "cannot be undone" in owner_client.get(url(name, election)).text
        assert state(election) == election.state


def test_an_election_is_opened_and_closed(owner_client, owner):
    election = factories.draft(owner)
    submit(owner_client, url("open", election))
    assert state(election) == State.OPEN
    page = owner_client.get(url("close", election))
    for _click in range(2):
        assert resubmit(owner_client, page).url == f"/results/{election.pk}/"
    assert state(election) == State.CLOSED


def test_an_unready_election_says_why_and_does_not_open(owner_client, owner):
    election = configuration.create(by=owner, title="AGM")
    assert "Open voting now" not in owner_client.get(url("open", election)).text
    assert "Nobody can vote" in errors(submit(owner_client, url("open", election)))["__all__"]
    assert state(election) == State.DRAFT


def test_closing_early_and_without_a_quorum_is_pointed_out(owner_client, owner):
    election = factories.opened(owner, quorum_percent=50, closes_at=datetime(2090, 1, 1, tzinfo=UTC))
    text = owner_client.get(url("close", election)).text
    assert "closing early" in text
    assert "not reached" in text


def test_a_later_deadline_is_set_at_once(owner_client, owner):
    election = factories.opened(owner, time_zone="Asia/Kolkata", closes_at=datetime(2090, 1, 1, tzinfo=UTC))
    address = url("extend", election)
    assert "must be later" in errors(submit(owner_client, address, closes_at_time="05:30"))["closes_at"]
    submit(owner_client, address, closes_at_time="06:30")
    election.refresh_from_db()
    assert election.closes_at == datetime(2090, 1, 1, 1, tzinfo=UTC)


def test_cancelling_needs_a_reason(owner_client, owner):
    election = factories.opened(owner)
    assert list(errors(submit(owner_client, url("cancel", election)))) == ["reason"]
    overview = submit(owner_client, url("cancel", election), reason="Wrong roll").url
    assert "Wrong roll" in owner_client.get(overview).text
    assert state(election) == State.CANCELLED


def test_deleting_ballots_needs_a_tick_even_from_a_page_read_when_there_were_none(owner_client, owner):
    election = factories.draft(owner)
    page = owner_client.get(url("delete", election))
    lifecycle.open_voting(election, by=owner)
    lifecycle.close(election, by=owner)
    response = resubmit(owner_client, page)
    assert list(errors(response)) == ["understood"]
    assert resubmit(owner_client, response, understood="on").url == "/"
    assert not Election.objects.exists()
