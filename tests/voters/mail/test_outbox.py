"""Who is sent what, and when."""

from datetime import timedelta

import pytest
from django.utils import timezone

from ballots import casting, papers
from counting.formats.rolls import read_roll
from elections import configuration, lifecycle
from elections.exceptions import Conflict
from elections.models import Reminder
from results import publication
from tests import factories
from tests.smtp import key_in, link_in, text_of
from voters import roll
from voters.keys import Key
from voters.mail import outbox
from voters.models import Mail, VotingKey

ONE, TWO, THREE = (f"voter{n}@example.org" for n in (1, 2, 3))


def vote_from(message, election, marks=(1, 2, 3)):
    return casting.cast(Key(key_in(message)), factories.answers(election, marks))


def test_opening_only_queues_and_each_invitation_carries_its_voters_key(owner, smtp, work):
    election = factories.opened(owner, email_message="Please vote.", reply_to="secretary@example.org")
    assert not smtp.messages
    assert not VotingKey.objects.exists()
    work()
    work()
    assert smtp.recipients == [ONE, TWO, THREE]
    assert smtp.connections == 1
    for message in smtp.messages:
        assert casting.standing_of(Key(key_in(message))).voter.email == message.recipient
        assert message["Reply-To"] == "secretary@example.org"
        assert "Please vote." in text_of(message)
        assert f'href="{link_in(message)}"' in text_of(message, "html")
        assert key_in(message) not in str([list(model.objects.values()) for model in (Mail, VotingKey)])
    assert set(election.mail.values_list("state", flat=True)) == {"sent"}


def test_without_a_server_nothing_is_queued_or_claimed(owner, work, mailoutbox):
    election = factories.opened(owner)
    outbox.send_lost_link(election, ONE)
    work()
    for ask in (outbox.remind, outbox.invite, outbox.send_trial):
        with pytest.raises(Conflict, match="No mail server"):
            ask(election, by=owner)
    with pytest.raises(Conflict, match="No mail server"):
        outbox.resend(election.voters.first(), by=owner)
    assert not Mail.objects.exists()
    assert not mailoutbox


def test_email_can_be_switched_off_and_on_while_voting_is_open(owner, smtp, work):
    election = factories.opened(owner)
    configuration.change(election, send_email=False, by=owner)
    work()
    assert not smtp.messages
    configuration.change(election, send_email=True, by=owner)
    assert outbox.invite(election, by=owner) == 3
    work()
    assert outbox.invite(election, by=owner) == 0
    assert smtp.recipients == [ONE, TWO, THREE]


def test_newcomers_and_corrected_addresses_are_invited(owner, smtp, work):
    election = factories.opened(owner, voters=2)
    roll.correct(election.voters.first(), email="right@example.org", by=owner)
    couple = read_roll("name,email\nAnn,home@x.org\nBo,home@x.org\nCy,", shared_addresses="separate")
    roll.add(election, couple.voters, by=owner)
    work()
    assert smtp.recipients == ["right@example.org", TWO, "home@x.org", "home@x.org"]
    for message, name in zip(smtp.to("home@x.org"), ["Ann", "Bo"], strict=True):
        assert f"Dear {name}," in text_of(message)
        assert vote_from(message, election).outcome == "stored"


def test_a_confirmation_says_nothing_of_the_ballot_and_leaves_no_row(owner, smtp, work):
    election = factories.opened(owner)
    work()
    receipts = [vote_from(message, election).receipt for message in smtp.messages[:2]]
    smtp.refused.add(TWO)
    work()
    [confirmation] = smtp.messages[3:]
    assert (confirmation.recipient, confirmation["Subject"]) == (
        ONE,
        "Voter 1 - Your vote has been cast: Annual election",
    )
    for secret in (*factories.TREES, *receipts, "/v/", str(timezone.now().year)):
        assert secret not in text_of(confirmation) + text_of(confirmation, "html")
    assert smtp.tries[TWO] == 2
    assert not Mail.objects.filter(kind="confirmation").exists()


def test_reminders_go_only_to_those_who_have_not_voted(owner, smtp, work):
    smtp.refused.add("voter5@example.org")
    election = factories.opened(owner, voters=5)
    assert outbox.remind(election, by=owner) == 0
    work()
    vote_from(smtp.to(ONE)[0], election)
    papers.hand_out(election.voters.get(position=4), by=owner)
    assert outbox.remind(election, by=owner) == 2
    vote_from(smtp.to(TWO)[0], election)
    work()
    [reminder] = [each for each in smtp.messages if "Reminder" in each["Subject"]]
    assert reminder.recipient == THREE
    assert vote_from(reminder, election).outcome == "stored"
    assert smtp.tries["voter5@example.org"] == 1


def test_a_scheduled_reminder_goes_once(owner, smtp, work):
    factories.opened(owner, remind_at=timezone.now() + timedelta(hours=1))
    work()
    assert not smtp.to(ONE, "Reminder")
    Reminder.objects.update(at=timezone.now())
    work()
    work()
    assert len(smtp.to(ONE, "Reminder")) == 1


def test_a_scheduled_reminder_that_cannot_go_is_logged(owner, work):
    election = factories.opened(owner)
    Reminder.objects.create(election=election, at=timezone.now())
    work()
    assert "The reminder was not sent. No mail server" in election.log.last().text


def test_invitations_still_waiting_at_the_close_are_dropped(owner, smtp, work):
    election = factories.opened(owner)
    lifecycle.close(election, by=owner)
    assert not Mail.objects.exists()
    work()
    assert not smtp.messages


def test_a_lost_link_is_limited_and_goes_only_to_the_roll(owner, smtp, work):
    election = factories.opened(owner, voters=2)
    work()
    vote_from(smtp.to(TWO)[0], election)
    for address in [*[" Voter1@Example.org"] * 5, TWO, "stranger@example.org", "nonsense@", ""]:
        assert outbox.send_lost_link(election, address) is None
        work()
    assert len(smtp.to(ONE, "new voting link")) == 3
    assert "/v/" not in text_of(smtp.to(TWO, "already voted")[0])
    assert set(smtp.tries) == {ONE, TWO}
    assert not Mail.objects.filter(kind="lost_link").exists()
    assert vote_from(smtp.to(ONE)[-1], election).outcome == "stored"


def test_a_cancellation_is_told_to_those_who_were_invited(owner, smtp, work):
    smtp.deferred[THREE] = 1
    election = factories.opened(owner)
    work()
    lifecycle.cancel(election, "A name was left off.", by=owner)
    work()
    assert smtp.recipients == [ONE, TWO, ONE, TWO]
    assert "A name was left off." in text_of(smtp.messages[-1])


def test_the_result_is_sent_once_on_publishing(owner, smtp, work):
    plans = [
        factories.plan(seats=2),
        factories.plan(["Dee"], "Chair", {"reopen_nominations": True}),
        factories.plan([], "Raise the fee", method="motion"),
    ]
    election = factories.opened(owner, *plans, quorum_percent=50)
    casting.cast(factories.voting_keys(election)[0], factories.answers(election, [2, 0, 1], [2, 1], [1, 0]))
    lifecycle.close(election, by=owner)
    work()
    assert not smtp.to(TWO, "Result")
    publication.publish(election, by=owner)
    work()
    publication.publish(election, by=owner, ballots=True)
    work()
    [message] = smtp.to(TWO, "Result")
    assert link_in(message) == election.result_url
    for said in (
        "Committee\n  Elected: Cedar and Ash.",
        "Chair\n  Nobody is elected.\n  Vacant. 1 seat is vacant, as the voters chose to re-open",
        "Raise the fee\n  The motion is carried.",
        "- Birch: 0. ",
        "Turnout: 1 of 3 voted",
        "The quorum was not met: it needed 50% of the roll",
    ):
        assert said in text_of(message)


def test_a_trial_changes_nothing_and_reports_what_the_server_said(owner, smtp):
    election = factories.draft(owner)
    outbox.send_trial(election, by=owner)
    assert link_in(smtp.to(owner.email, "[Trial]")[0]).endswith("/preview/")
    assert not VotingKey.objects.exists()
    smtp.refused.add(owner.email)
    with pytest.raises(Conflict, match=r"not sent.*550"):
        outbox.send_trial(election, by=owner)
