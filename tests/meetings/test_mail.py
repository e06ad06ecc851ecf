"""A meeting's email, through a real SMTP server."""

import pytest
from django.urls import reverse

from ballots import casting
from counting.formats.rolls import check_voters
from meetings import lifecycle
from tests.factories import answers
from tests.meetings.evening import NO, YES, Evening
from tests.smtp import key_in, link_in, smtp, text_of  # noqa: F401
from voters import proxies, roll
from voters.keys import Key
from voters.mail import outbox

pytestmark = pytest.mark.usefixtures("smtp")


def test_members_are_invited_once_and_hear_nothing_from_a_vote(client, owner, smtp, work):  # noqa: F811
    def sent():
        smtp.messages.clear()
        work()
        return sorted(
            (each.recipient.partition("@")[0], each["Subject"].partition(" - ")[2]) for each in smtp.messages
        )

    evening = Evening(owner, 3, present=None, max_proxies=1)
    meeting, invitation = evening.meeting, "Your link for voting at Annual meeting"
    ahead = evening.open(whole_roll=True)
    assert sent() == [(f"member{n}", invitation) for n in range(3)]
    casting.cast(Key(key_in(smtp.messages[0])), answers(ahead, YES))

    roll.add(meeting, check_voters([{"name": "New", "email": "new@example.org"}]).voters, by=owner)
    assert sent() == [("new", invitation)]
    proxies.appoint(evening.members[2], evening.members[1], by=owner)
    assert sent() == [(f"member{n}", "Proxies: Annual meeting") for n in (1, 2)]
    assert b"Member 2" in client.get(link_in(*smtp.to("member1@example.org")), follow=True).content

    lifecycle.open_meeting(meeting, by=owner)
    evening.arrive(0, 1)
    vote = evening.open()
    evening.cast(vote, 1, principal=2)
    evening.finish(vote, [YES, NO])
    assert sent() == []

    # Someone who has voted in one vote still needs a link for the next.
    client.post("/lost/", {"email": "member0@example.org"})
    assert sent() == [("member0", "Your new voting link: Annual meeting")]
    key = Key(key_in(smtp.messages[0]))
    last = evening.open()
    assert casting.cast(key, answers(last, YES)).outcome == "stored"
    evening.finish(last)
    evening.finish(ahead)
    lifecycle.close_meeting(meeting, by=owner)
    outbox.send_lost_link(meeting, "member0@example.org")
    assert sent() == []


def test_an_invitation_can_be_sent_again_before_the_meeting_opens(owner_client, owner, smtp, work):  # noqa: F811
    evening = Evening(owner, 2, present=None)
    meeting, member = evening.meeting, evening.members[1]
    smtp.refused.add("member0@example.org")
    lifecycle.invite(meeting, by=owner)
    work()
    smtp.refused.clear()
    assert b"Send 1 missing invitation" in owner_client.get(reverse("roll:reach", args=[meeting.pk])).content
    owner_client.post(reverse("roll:invite", args=[meeting.pk]))
    resend = reverse("roll:resend", args=[meeting.pk, member.pk])
    assert resend in owner_client.get(reverse("roll:voter", args=[meeting.pk, member.pk])).content.decode()
    owner_client.post(resend)
    work()
    assert sorted(smtp.recipients) == ["member0@example.org", "member1@example.org", "member1@example.org"]
