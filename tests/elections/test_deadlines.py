from datetime import UTC, datetime, timedelta

import pytest
from django.utils import timezone

from accounts import mail_server
from ballots import casting, papers
from elections import deadlines, lifecycle
from elections.exceptions import Conflict, DeadlinePassed, NeedsConfirmation, Refused
from elections.models import Election
from results import official_count
from results.declaration import Declaration
from tests.desk.api.client import Api, at, fields
from tests.desk.elections.forms import errors, submit, url
from tests.factories import answers, opened, voting_keys
from tests.meetings.evening import Evening, verified
from tests.results.dashboard.pages import words
from tests.threads import held_up_by
from voters.models import Kind

JUNE, JULY = datetime(2090, 6, 1, 16, tzinfo=UTC), datetime(2090, 7, 1, 16, tzinfo=UTC)
REASON = "We typed <July> for June."


@pytest.fixture
def mail(settings):
    settings.MAIL_CONFIGURED = True


def in_hours(hours):
    return timezone.now() + timedelta(hours=hours)


def bring_forward(election, owner, to=JUNE, **options):
    deadlines.bring_forward(election, to, REASON, by=owner, **options)


@pytest.mark.parametrize(
    ("to", "reason", "field", "message"),
    [
        (timedelta(hours=23, minutes=59), REASON, "closes_at", "24 hours' notice"),
        (timedelta(days=9), REASON, "closes_at", "must be earlier"),
        (timedelta(days=2), " \n", "reason", "Say why"),
        (timedelta(days=2), "x" * 501, "reason", "at most 500"),
    ],
)
def test_it_needs_notice_and_a_reason(owner, to, reason, field, message):
    election = opened(owner, closes_at=in_hours(100))
    with pytest.raises(Refused, match=message) as refusal:
        deadlines.bring_forward(election, timezone.now() + to, reason, by=owner, confirmed=True)
    assert refusal.value.field == field


@pytest.mark.parametrize(("allow_changes", "told"), [(False, [2, 3]), (True, [1, 2, 3])])
def test_those_who_can_still_vote_are_emailed_in_the_elections_language(
    owner, mail, mailoutbox, work, allow_changes, told
):
    election = opened(
        owner, closes_at=JULY, language="fr", time_zone="Europe/Paris", allow_changes=allow_changes
    )
    casting.cast(voting_keys(election)[0], answers(election, [1, 2, 3]))
    work()
    papers.hand_out(election.voters.get(position=2), by=owner)
    mailoutbox.clear()
    bring_forward(election, owner)
    work()
    assert [each.subject for each in mailoutbox] == [
        f"Voter {n} - Nouvelle date limite : Annual election" for n in told
    ]
    assert all(REASON in each.body and "1 juin 2090" in each.body for each in mailoutbox)
    assert "18:00 CEST (UTC+2)" in mailoutbox[0].body
    assert ["/v/" in each.body for each in mailoutbox] == [n == 3 for n in told]


def test_an_invitation_that_still_waits_is_the_only_email(owner, mail):
    election = opened(owner, closes_at=JULY)
    assert "Background work is not running" in deadlines.warnings(election, JUNE)[0]
    bring_forward(election, owner, confirmed=True)
    assert {each.kind for each in election.mail.all()} == {Kind.INVITATION}


@pytest.mark.parametrize(
    ("given", "warning"),
    [({"electorate": "open_link"}, "nobody to email"), ({"send_email": False}, "switched off")],
)
def test_without_email_the_organiser_must_undertake_to_tell_them(owner, mail, given, warning):
    election = opened(owner, **given)
    with pytest.raises(NeedsConfirmation) as refusal:
        bring_forward(election, owner)
    assert warning in refusal.value.problems[0]
    bring_forward(election, owner, confirmed=True)
    assert deadlines.changes(election)[0]["was"] is None


def test_the_organiser_is_warned_of_slow_mail_and_missing_addresses(owner, mail, work, settings):
    election = opened(owner, closes_at=JULY, voters=4)
    work()
    election.voters.filter(position=1).update(email="")
    settings.EMAIL_RATE = 1 / (10 * 3600)
    assert mail_server.current().per_second == settings.EMAIL_RATE
    no_address, too_late = deadlines.warnings(election, in_hours(25))
    assert no_address == "1 voter who can still vote has no working email address."
    assert "about 30 hours" in too_late and "would close before some are told" in too_late
    assert "would have about 10 hours to vote" in deadlines.warnings(election, in_hours(40))[1]
    assert deadlines.warnings(election, in_hours(55)) == [no_address]


def test_from_the_page_to_the_ballot_the_log_and_the_declaration(owner, owner_client, client):
    kept, dropped = JUNE - timedelta(days=1), JUNE + timedelta(days=1)
    election = opened(owner, closes_at=JULY, reminders=[kept, dropped], time_zone="Europe/London")
    ballot = voting_keys(election)[0].url
    assert "shortened" not in client.get(ballot).text
    too_soon = submit(owner_client, url("extend", election), closes_at_date="2020-01-01")
    assert "24 hours" in errors(too_soon)["closes_at"]
    page = submit(owner_client, url("extend", election), closes_at_date="2090-06-01").url
    assert "dropped: Fri 2 Jun 2090" in words(owner_client.get(page))
    unconfirmed = submit(owner_client, page, reason=REASON)
    assert "No mail server" in unconfirmed.text and list(errors(unconfirmed)) == ["confirmed"]
    assert submit(owner_client, page, reason=REASON, confirmed="on").status_code == 302
    election.refresh_from_db()
    assert (election.closes_at, election.reminders) == (JUNE, [kept])
    assert f"shortened. The organisers say: {REASON} Voting closes on Thursday 1 June" in words(
        client.get(ballot)
    )
    assert election.log.last().text.startswith(
        "Brought the deadline forward from 2090-07-01 17:00 BST (UTC+1)"
    )
    lifecycle.close(election, by=owner)
    official_count.finish(election)
    said = f"from 1 July 2090, 17:00 BST (UTC+1) to 1 June 2090, 17:00 BST (UTC+1). Reason: {REASON}"
    assert said in Declaration(Election.objects.get(pk=election.pk), head_to_head=True).text()
    assert said in words(owner_client.get(f"/results/{election.pk}/"))
    verified(election)


def test_the_api_brings_it_forward_and_extend_still_does_not(owner):
    api, election = Api(owner), opened(owner, closes_at=JULY)
    body = {"closes_at": JUNE.isoformat()}
    assert fields(api.post(at(election, "extend/"), body, status=400)) == ["closes_at"]
    route, body = at(election, "bring-forward/"), body | {"reason": REASON}
    assert api.post(route, body, status=409)["code"] == "needs_confirmation"
    changed = api.post(route, body | {"confirmed": True})
    assert changed["closes_at"] == "2090-06-01T16:00:00Z"
    assert [each["subject"] for each in changed["amendments"]] == ["deadline"]


def test_a_meeting_has_no_deadline_and_one_that_has_passed_stays(owner):
    with pytest.raises(Conflict, match="This is a meeting"):
        bring_forward(Evening(owner, 1, present=0).meeting, owner, confirmed=True)
    election = opened(owner)
    Election.objects.filter(pk=election.pk).update(closes_at=in_hours(-1))
    with pytest.raises(DeadlinePassed):
        bring_forward(election, owner, confirmed=True)


@pytest.mark.django_db(transaction=True)
def test_it_waits_for_a_close_and_is_then_refused(owner):
    election = opened(owner, closes_at=JULY)
    other = Election.objects.get(pk=election.pk)
    outcome = held_up_by(
        lambda: lifecycle.close(other, by=owner), lambda: bring_forward(election, owner, confirmed=True)
    )
    assert isinstance(outcome, Conflict)
    assert not deadlines.changes(election)
