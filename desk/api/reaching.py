"""Getting keys to voters: by email, or as links and slips that the organiser hands out."""

from typing import Any
from uuid import UUID

from rest_framework import serializers

from desk.api.operations import Call, Operation
from desk.api.roll import voter_of
from desk.api.shapes import Shape
from elections.permissions import Permission
from voters import links
from voters.keys import Key
from voters.mail import outbox, status
from voters.models import Kind, Voter
from voters.models.mail import UNRECORDED


class Link(Shape):
    id = serializers.UUIDField(help_text="The voter's id.")
    email = serializers.CharField()
    name = serializers.CharField()
    key = serializers.CharField(help_text="It can be typed at /v/, with or without spaces and dashes.")
    url = serializers.URLField()


class Reissue(Shape):
    end_earlier = serializers.BooleanField(default=False, help_text="Stop the voter's earlier keys working.")


class Queued(Shape):
    queued = serializers.IntegerField(help_text="How many emails now wait to be sent.")


class Mailing(Shape):
    kind = serializers.ChoiceField([kind.value for kind in Kind if kind not in UNRECORDED])
    waiting = serializers.IntegerField()
    sent = serializers.IntegerField()
    failed = serializers.IntegerField()


class MailState(Shape):
    problem = serializers.CharField(allow_null=True, help_text="Why no email is going out, if none is.")
    mailings = Mailing(many=True)


def _link(voter: Voter, key: Key) -> dict[str, Any]:
    return {"id": voter.pk, "email": voter.email, "name": voter.name, "key": key.text, "url": key.url}


@Operation(Permission.RUN, reply=Link, many=True)
def export_links(call: Call) -> list[dict[str, Any]]:
    """Make a new key and link for everyone who has not voted.

    Use them for a mail merge or for slips. Earlier keys still work. This is logged.
    """
    return [_link(voter, key) for voter, key in links.export(call.election, by=call.user)]


@Operation(Permission.RUN, body=Reissue, reply=Link)
def reissue_link(call: Call, voter_id: UUID) -> dict[str, Any]:
    """Make a new key and link for one voter's slip."""
    voter = voter_of(call, voter_id)
    return _link(voter, links.reissue(voter, by=call.user, **call.body))


@Operation(Permission.RUN, reply=MailState)
def read_mail(call: Call) -> dict[str, Any]:
    """See how far the election's email has got."""
    problem = status.obstacle(call.election) or status.outage(call.election)
    return {"problem": problem, "mailings": status.mailings(call.election)}


@Operation(Permission.RUN, reply=Queued)
def invite_voters(call: Call) -> dict[str, int]:
    """Email those whose invitation failed or was never queued."""
    return {"queued": outbox.invite(call.election, by=call.user)}


@Operation(Permission.RUN, reply=Queued)
def remind_voters(call: Call) -> dict[str, int]:
    """Email a reminder to those who have not voted."""
    return {"queued": outbox.remind(call.election, by=call.user)}


@Operation(Permission.RUN, reply=Queued)
def resend_invitation(call: Call, voter_id: UUID) -> dict[str, int]:
    """Email one voter their invitation again."""
    outbox.resend(voter_of(call, voter_id), by=call.user)
    return {"queued": 1}


@Operation(Permission.RUN)
def send_trial(call: Call) -> None:
    """Email yourself the invitation, without a key."""
    outbox.send_trial(call.election, by=call.user)
