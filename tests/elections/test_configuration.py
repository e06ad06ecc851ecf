from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from elections import configuration, lifecycle
from elections.exceptions import Conflict, Refused
from elections.models import Election
from tests import factories

NOON = datetime(2090, 6, 1, 12, tzinfo=UTC)
HOUR = timedelta(hours=1)


def test_whoever_creates_an_election_owns_it(owner):
    election = configuration.create(by=owner, title="  Annual\n election ")
    assert election.title == "Annual election"
    assert election.memberships.get(user=owner).role == "owner"


@pytest.mark.parametrize(
    ("settings", "field"),
    [
        ({"title": " "}, "title"),
        ({"time_zone": "Mars/Olympus"}, "time_zone"),
        ({"quorum_percent": 101}, "quorum_percent"),
        ({"electorate": "file"}, "electorate"),
        ({"electorate": "open_link", "quorum_percent": 10}, "quorum_percent"),
        ({"closes_at": datetime(2001, 1, 1, tzinfo=UTC)}, "closes_at"),
        ({"opens_at": NOON, "closes_at": NOON}, "closes_at"),
        ({"opens_at": NOON, "remind_at": NOON}, "remind_at"),
        ({"closes_at": NOON, "remind_at": NOON}, "remind_at"),
        ({"publish_detail": False, "publish_ballots": True}, "publish_ballots"),
    ],
)
def test_a_bad_setting_is_refused_by_name(owner, settings, field):
    with pytest.raises(Refused) as refusal:
        configuration.create(by=owner, **{"title": "AGM"} | settings)
    assert refusal.value.field == field
    assert not Election.objects.exists()


def test_times_are_ordered_as_moments_when_the_clocks_go_back(owner):
    earlier = datetime(2090, 10, 29, 1, 45, tzinfo=ZoneInfo("Europe/London"))
    later = earlier.replace(minute=15, fold=1)
    configuration.create(by=owner, title="AGM", opens_at=earlier, closes_at=later)
    with pytest.raises(Refused, match="close after it opens"):
        configuration.create(by=owner, title="AGM", opens_at=later, closes_at=earlier)


def test_a_change_is_logged_in_the_elections_zone(owner):
    election = factories.draft(owner, time_zone="Europe/Paris")
    configuration.change(election, by=owner, closes_at=NOON, audience="voters", title=election.title)
    said = "Changed the settings. Voting closes: 2090-06-01 14:00 CEST (UTC+2); Audience: voters."
    assert election.log.last().text == said


def test_opening_freezes_what_voters_were_told(owner):
    election = factories.opened(owner)
    with pytest.raises(Conflict, match="cannot change once voting is open"):
        configuration.change(election, by=owner, allow_changes=True)
    configuration.change(election, by=owner, publish_on_close=True)
    assert Election.objects.get().publish_on_close


def test_a_reminder_overtaken_by_a_new_deadline_does_not_block_other_changes(owner):
    election = factories.opened(owner, remind_at=NOON)
    lifecycle.extend(election, NOON - HOUR, by=owner)
    configuration.change(election, by=owner, reply_to="secretary@example.org")
    assert Election.objects.get().reply_to == "secretary@example.org"


def test_going_back_to_a_roll_ends_the_open_link(owner):
    election = factories.draft(owner, electorate="open_link")
    assert len(election.open_code) == configuration.OPEN_CODE_LENGTH
    configuration.change(election, by=owner, electorate="roll")
    assert (election.open_code, election.open_secret) == ("", "")
