from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from elections import zones
from elections.models.election import time_zones
from tests.desk.elections.forms import url
from tests.factories import draft

JULY, JANUARY = datetime(2090, 7, 1, 12, tzinfo=UTC), datetime(2090, 1, 1, 12, tzinfo=UTC)
DEADLINE = {"closes_at_date": "2090-07-01", "closes_at_time": "23:59"}


@pytest.mark.parametrize(
    ("zone", "moment", "expected"),
    [
        ("Europe/London", JULY, "13:00 BST (UTC+1)"),
        ("Europe/London", JANUARY, "12:00 GMT (UTC+0)"),
        ("America/St_Johns", JANUARY, "08:30 NST (UTC-3:30)"),
        ("Asia/Kathmandu", JULY, "17:45 UTC+5:45"),
        ("Etc/GMT+12", JULY, "00:00 AoE (UTC-12)"),
        ("Etc/GMT-12", JULY, "00:00 UTC+12"),
        ("UTC", JULY, "12:00 UTC"),
    ],
)
def test_a_time_has_the_offset_of_its_own_moment(zone, moment, expected):
    assert zones.written(moment, ZoneInfo(zone), "H:i") == expected


def test_places_are_offered_with_their_offsets_and_no_misleading_name():
    offered = {name: label for _region, places in zones.choices("UTC") for name, label in places}
    assert offered["Etc/GMT+12"] == "Anywhere on Earth, AoE (UTC-12)"
    assert offered["America/New_York"] == "New York, United States (UTC-5 or -4)"
    assert offered["Asia/Kolkata"] == "Kolkata, India (UTC+5:30)"
    assert "Etc/GMT-12" not in offered
    assert offered.keys() <= set(time_zones())


def test_anywhere_on_earth_closes_last_and_is_read_back(owner, owner_client):
    election = draft(owner)
    given = DEADLINE | {"time_zone": "Etc/GMT+12"}
    page = owner_client.post(url("setting", election, "times"), given, follow=True)
    assert "Voting closes on Sat 1 Jul 2090, 23:59 AoE (UTC-12)." in page.text
    election.refresh_from_db()
    assert election.closes_at == datetime(2090, 7, 2, 11, 59, tzinfo=UTC)


@pytest.mark.parametrize(("zone", "label"), [("Etc/GMT-12", "UTC+12"), ("Japan", "Japan (UTC+9)")])
def test_a_zone_that_is_no_longer_offered_is_kept_and_shown_truthfully(owner, owner_client, zone, label):
    election = draft(owner, time_zone=zone)
    address = url("setting", election, "times")
    assert f'<option value="{zone}" selected>{label}</option>' in owner_client.get(address).text
    assert owner_client.post(address, DEADLINE | {"time_zone": zone}).status_code == 302
    assert "Etc/" not in owner_client.get(url("settings", election)).text
