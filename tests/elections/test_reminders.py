from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from elections import configuration
from elections.exceptions import Conflict
from elections.models import Election, Reminder
from tests import factories
from tests.desk.api.client import Api, at, fields
from tests.desk.elections.forms import controls, errors, submit, url
from tests.smtp import smtp  # noqa: F401

DAYS = [datetime(2090, 6, day, 12, tzinfo=UTC) for day in range(1, 13)]
STAMPS = [f"{day:%Y-%m-%dT%H:%M:%SZ}" for day in DAYS]


def test_each_goes_at_its_time_and_the_overdue_go_as_one(owner, smtp, work):  # noqa: F811
    election = factories.opened(owner, voters=1, reminders=DAYS[:4])
    work()
    for due, sent in [(DAYS[:1], 1), ([], 1), (DAYS[1:3], 2)]:
        Reminder.objects.filter(at__in=due).update(at=timezone.now() - timedelta(seconds=1))
        work()
        assert len(smtp.to("voter1@example.org", "Reminder")) == sent
    assert election.reminders == [DAYS[3]]
    assert election.log.filter(action="reminded").count() == 2


def test_the_api_takes_a_list_and_remind_at_is_the_next_of_them(owner):
    api = Api(owner)
    election = api.post("elections/", {"title": "AGM", "reminders": [STAMPS[1], STAMPS[0], STAMPS[1]]})

    def after(**change):
        reply = api.patch(at(election), change)
        return reply["remind_at"], reply["reminders"]

    assert after(title="Sent back as read", remind_at=STAMPS[0]) == (STAMPS[0], STAMPS[:2])
    assert after(remind_at=STAMPS[0], reminders=STAMPS[1:4]) == (STAMPS[1], STAMPS[1:4])
    assert after(remind_at=STAMPS[5], reminders=STAMPS[1:4]) == (STAMPS[5], [STAMPS[5]])
    assert after(remind_at=None) == (None, [])
    assert Election.objects.get().log.last().data["settings"] == {"remind_at": None}


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"reminders": STAMPS}, "reminders", "The limit is 10"),
        (
            {"reminders": ["2001-01-01T00:00:00Z"]},
            "reminders",
            "2001-01-01 00:00+00:00: That time has passed",
        ),
        ({"remind_at": "9999-01-01T00:00:00Z"}, "remind_at", "Check the year"),
        ({"closes_at": STAMPS[1]}, "remind_at", "06-02 12:00+00:00: The reminder must go out while"),
        ({"reminders": STAMPS[2:4], "remind_at": STAMPS[5]}, "remind_at", "not both"),
    ],
)
def test_a_bad_schedule_changes_nothing(owner, change, field, message):
    election = factories.draft(owner, reminders=DAYS[:2])
    error = Api(owner).patch(at(election), change, status=400)
    assert fields(error) == [field]
    assert message in error["message"]
    assert (election.reminders, Election.objects.get().closes_at) == (DAYS[:2], None)


def test_the_page_adds_and_removes_them_by_the_elections_clock(owner, owner_client):
    election = factories.opened(owner, time_zone="Europe/Paris", reminders=DAYS[:1], closes_at=DAYS[5])
    page = url("setting", election, "times")
    late = submit(owner_client, page, remind_at_3_date="2090-07-01", remind_at_3_time="14:00")
    assert errors(late) == {"remind_at_3": "The reminder must go out while voting is open."}
    submit(owner_client, page, remind_at_3_date="2090-06-02", remind_at_3_time="14:00")
    assert election.reminders == DAYS[:2]
    assert election.log.last().text.endswith(
        "Reminders: 2090-06-01 14:00 CEST (UTC+2), 2090-06-02 14:00 CEST (UTC+2)."
    )
    assert controls(owner_client.get(page))["remind_at_2_date"] == ["2090-06-02"]
    submit(owner_client, page, remind_at_date="", remind_at_time="")
    assert election.reminders == [DAYS[1]]


def test_a_meeting_has_none(owner):
    meeting = factories.draft(owner)
    Election.objects.update(is_meeting=True)
    with pytest.raises(Conflict, match="A meeting has no reminders"):
        configuration.change(meeting, by=owner, reminders=DAYS[:1])
