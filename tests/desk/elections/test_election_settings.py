from datetime import UTC, datetime

import pytest

from desk.forms.election_settings import SUBJECTS
from elections import configuration, lifecycle, organisation
from tests import factories
from tests.desk.elections.forms import controls, errors, resubmit, submit, url


@pytest.fixture
def election(owner):
    return factories.draft(owner, time_zone="Europe/London", description="One\nTwo")


@pytest.fixture
def change(owner_client, election):
    def changing(subject, **typed):
        response = submit(owner_client, url("setting", election, subject), **typed)
        election.refresh_from_db()
        return response

    return changing


def closing(day, time):
    return {"closes_at_date": day, "closes_at_time": time}


def test_every_setting_is_on_one_page():
    offered = [name for form in SUBJECTS.values() for name in form.base_fields]
    assert sorted([*offered, *organisation.SETTINGS]) == sorted([*configuration.SETTINGS, "remind_at"])


def test_saving_a_page_untouched_changes_nothing(change, election, owner):
    # Seconds, and an hour that comes twice: the API can set what the form would not.
    configuration.change(election, by=owner, closes_at=datetime(2090, 10, 29, 0, 30, 15, tzinfo=UTC))
    entries = election.log.count()
    for subject in SUBJECTS:
        assert change(subject).status_code == 302
    assert election.log.count() == entries


@pytest.mark.parametrize(("day", "hour"), [("2090-03-25", 17), ("2090-03-26", 16)])
def test_a_time_is_read_by_the_zones_clocks_on_that_day(change, election, owner_client, day, hour):
    change("times", **closing(day, "17:00"))
    assert election.closes_at == datetime.fromisoformat(f"{day}T{hour}:00Z")
    assert controls(owner_client.get(url("setting", election, "times")))["closes_at_time"] == ["17:00"]


def test_changing_the_zone_keeps_the_times_as_typed(change, election):
    change("times", **closing("2090-01-10", "17:00"))
    change("times", time_zone="America/New_York")
    assert election.closes_at == datetime(2090, 1, 10, 22, tzinfo=UTC)


@pytest.mark.parametrize(
    ("day", "time", "words"),
    [
        ("2090-03-26", "01:30", "There is no 01:30 that day in London"),
        ("2090-10-29", "01:30", "01:30 happens twice that day"),
        ("2090-10-29", "", "both a date and a time"),
        ("2090-02-30", "10:00", "real date"),
        ("2001-01-01", "10:00", "has passed"),
        ("0001-01-01", "00:00", "Check the year"),
    ],
)
def test_a_time_that_is_not_one_future_moment_is_refused(change, election, day, time, words):
    response = change("times", **closing(day, time))
    assert words in errors(response)["closes_at"]
    assert controls(response)["closes_at_date"] == [day]
    assert election.closes_at is None


def test_an_open_link_is_refused_while_there_is_a_roll(change, election):
    assert "Empty the roll first" in errors(change("voting", electorate="open_link"))["electorate"]
    election.voters.all().delete()
    change("voting", electorate="open_link")
    assert election.open_code


def test_once_open_only_what_voters_were_not_promised_can_change(change, election, owner, owner_client):
    about = owner_client.get(url("setting", election, "about"))
    lifecycle.open_voting(election, by=owner)
    assert "cannot change once voting is open" in errors(resubmit(owner_client, about, title="New"))["title"]
    assert owner_client.get(url("setting", election, "about")).status_code == 302
    assert "closes_at_date" not in controls(owner_client.get(url("setting", election, "times")))
    change("times", remind_at_date="2090-01-01", remind_at_time="09:00")
    change("email", email_message="Please vote.")
    assert (election.remind_at.year, election.email_message) == (2090, "Please vote.")


def test_an_observer_reads_the_settings_but_is_offered_no_change(as_observer, election):
    text = as_observer(election).get(url("settings", election)).text
    assert "London, Britain (UTC+0 or +1)" in text
    assert url("setting", election, "times") not in text


def test_the_way_to_an_open_link_has_it_chosen_already(owner_client, owner):
    election = factories.draft(owner, voters=0)
    address = f"{url('setting', election, 'voting')}?open_link"
    assert address in owner_client.get(url("overview", election)).text
    submit(owner_client, address)
    election.refresh_from_db()
    assert election.electorate == "open_link"
