from datetime import timedelta

import pytest
from django.db.models import F

from ballots import casting
from elections import lifecycle
from elections.exceptions import Conflict, Refused
from elections.models import Election
from tests import factories
from tests.smtp import text_of
from voters import non_members
from voters.mail import circulars, outbox, status
from voters.models import Circular, Kind, VotingKey

ONE, TWO, THREE = (f"voter{n}@example.org" for n in (1, 2, 3))


def write(election, by, subject="Hustings tonight", to="everyone", text="At eight,\nin the <b>boathouse."):
    return circulars.send(election, subject=subject, text=text, to=to, by=by)


def got(smtp, subject="Hustings tonight"):
    return [each.recipient for each in smtp.messages if each["Subject"].endswith(f" - {subject}")]


def vote(election):
    casting.cast(factories.voting_keys(election)[0], factories.answers(election, [1, 2, 3]))


@pytest.fixture
def election(owner, smtp, work):
    election = factories.opened(owner)
    work()
    return election


def test_a_message_reaches_everyone_without_a_key_and_is_logged_whole(election, owner, smtp, work):
    vote(election)
    minted = VotingKey.objects.count()
    assert write(election, owner) == 3
    work()
    assert got(smtp) == [ONE, TWO, THREE]
    [message] = smtp.to(ONE, "tonight")
    assert "Dear Voter 1,\n\nAt eight,\nin the <b>boathouse.\n" in text_of(message)
    assert f"/lost/{election.pk}/" in text_of(message)
    assert "At eight,<br>in the &lt;b&gt;boathouse." in text_of(message, "html")
    assert VotingKey.objects.count() == minted
    entry = election.log.get(action="message_queued")
    assert "to everyone (3 voters)" in entry.text
    assert (entry.data["voters"], entry.data["text"]) == (3, "At eight,\nin the <b>boathouse.")


def test_one_for_those_who_have_not_voted_skips_whoever_votes_while_it_waits(election, owner, smtp, work):
    vote(election)
    assert write(election, owner, to="not_voted") == 2
    vote(election)
    work()
    assert got(smtp) == [THREE]


@pytest.mark.parametrize(("to", "reached"), [("everyone", 3), ("not_voted", 0)])
def test_only_one_for_everyone_outlasts_the_close(election, owner, smtp, work, to, reached):
    write(election, owner, to=to)
    lifecycle.close(election, by=owner)
    work()
    assert len(got(smtp)) == reached


def test_a_second_message_waits_for_the_first_or_for_it_to_be_stopped(election, owner, smtp, work):
    write(election, owner, "First")
    with pytest.raises(Conflict, match="still to go to 3 voters"):
        write(election, owner, "Second")
    work()
    write(election, owner, "Second")
    assert circulars.stop(election, by=owner) == 3
    assert election.log.last().action == "message_stopped"
    vote(election)
    write(election, owner, "Third", to="not_voted")
    work()
    assert [len(got(smtp, subject)) for subject in ("First", "Second", "Third")] == [3, 0, 2]
    assert [each.sent for each in status.mailings(election) if each.kind == Kind.MESSAGE] == [2]


def test_a_second_click_does_not_send_it_twice(election, owner, work):
    write(election, owner)
    work()
    with pytest.raises(Conflict, match="has just been sent"):
        write(election, owner)
    Circular.objects.update(queued_at=F("queued_at") - timedelta(minutes=3))
    assert write(election, owner) == 3


@pytest.mark.parametrize(
    "shape", [{"invites_early": True}, {"is_meeting": True}, {"is_meeting": True, "state": "open"}]
)
def test_a_draft_with_links_or_a_meeting_can_write_to_everyone_only(owner, smtp, work, shape):
    election = factories.draft(owner)
    with pytest.raises(Conflict, match="before voting opens"):
        write(election, owner)
    Election.objects.update(**shape)
    with pytest.raises(Conflict, match="only go to everyone"):
        write(election, owner, to="not_voted")
    with pytest.raises(Conflict):
        outbox.remind(election, by=owner)
    write(election, owner)
    work()
    assert got(smtp) == [ONE, TWO, THREE]


@pytest.mark.parametrize(
    ("given", "field"),
    [({"subject": "\u200b"}, "subject"), ({"text": "\x00"}, "text"), ({"to": "some"}, "to")],
)
def test_a_bad_message_is_refused_by_field(election, owner, given, field):
    with pytest.raises(Refused) as refusal:
        write(election, owner, **given)
    assert refusal.value.field == field


def test_an_outside_holder_who_has_used_their_proxy_is_not_told_to_vote(owner, smtp):
    election = factories.opened(owner, voters=2, max_proxies=1)
    principal = election.voters.first()
    holder = non_members.appoint(principal, "Agent", "agent@example.org", by=owner)
    assert holder in circulars.recipients(election, "not_voted")
    casting.cast(
        factories.voting_keys(election)[-1], factories.answers(election, [1, 2, 3]), on_behalf_of=principal.pk
    )
    assert [each.email for each in circulars.recipients(election, "not_voted")] == [TWO]
