"""The roll of voters."""

from typing import Any, get_args
from uuid import UUID

from django.utils.translation import gettext as _
from rest_framework import serializers

from counting.errors import BallotFileError
from counting.formats import rolls
from counting.formats.rolls.voters import SharedAddresses
from desk.api.election_shapes import Election as ElectionShape
from desk.api.errors import Failure, problem
from desk.api.operations import Call, Operation, found
from desk.api.paging import Paging, page_of, paged
from desk.api.shapes import Flag, Shape
from elections.errors import Refused
from elections.models import Election
from elections.permissions import Permission
from voters import erasing, models, roll


class Voter(Shape):
    id = serializers.UUIDField()
    email = serializers.CharField()
    name = serializers.CharField()
    weight = serializers.FloatField()
    voted = serializers.BooleanField()
    on_paper = serializers.BooleanField(help_text="Handed a paper ballot, which counts as having voted.")


class VoterDetails(Shape):
    email = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    name = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    weight = serializers.FloatField(required=False, allow_null=True)


class VoterList(serializers.ListSerializer):
    """Leaves each entry to the roll's reader, so that a list obeys the same rules as a file."""

    child = VoterDetails()

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, list) or not data:
            raise serializers.ValidationError([_("Send a list of at least one voter, or a multipart file.")])
        return data


class RollFile(Shape):
    file = serializers.FileField()
    columns = serializers.CharField(
        required=False,
        help_text=f"If the guess is wrong, a list with commas: each column's {' or '.join(rolls.ROLES)}.",
    )
    has_header = Flag(required=False, help_text="If the guess is wrong.")


class Sharing(Shape):
    shared_addresses = serializers.ChoiceField(
        get_args(SharedAddresses),
        required=False,
        help_text="Whether different names at one address are `one` voter or `separate` voters.",
    )


class Addition(Shape):
    added = serializers.IntegerField()
    already_on_roll = serializers.IntegerField(help_text="These are left as they were.")
    notices = serializers.ListField(child=serializers.CharField(), help_text="What was guessed or left out.")


def voter_of(call: Call, voter_id: UUID) -> models.Voter:
    return found(call.election.voters, voter_id)


def _read(call: Call) -> rolls.RollReading:
    if isinstance(call.body, list):
        try:
            return rolls.check_voters(call.body, **call.query)
        except BallotFileError as error:
            raise Refused(str(error)) from None
    columns = call.body["columns"].replace(",", " ").split() if "columns" in call.body else None
    return rolls.read_roll(
        call.body["file"].read(), columns, has_header=call.body.get("has_header"), **call.query
    )


@Operation(Permission.RUN, query=Paging, reply=page_of(Voter))
def list_voters(call: Call) -> dict[str, Any]:
    """List the roll."""
    return paged(call, call.election.voters.all())


@Operation(Permission.RUN, body=VoterList, upload=RollFile, query=Sharing, reply=Addition, creates=True)
def add_voters(call: Call) -> dict[str, Any]:
    """Add voters, from a list or a file.

    If any row is bad, nobody is added, and `problems` names the rows. It is safe to repeat the request.
    """
    reading = _read(call)
    if faults := reading.problems:
        message = _("Nobody was added. Rows at fault: %(count)d. %(first)s")
        raise Failure(
            400,
            message % {"count": len(faults), "first": " ".join(map(str, faults[:3]))},
            problems=[problem(str(fault), row=fault.row) for fault in faults],
        )
    added = len(roll.add(call.election, reading.voters, by=call.user))
    return {"added": added, "already_on_roll": len(reading.voters) - added, "notices": reading.notices}


@Operation(Permission.RUN)
def empty_roll(call: Call) -> None:
    """Remove everyone from a draft's roll."""
    roll.empty(call.election, by=call.user)


@Operation(Permission.RUN, body=VoterDetails, reply=Voter)
def correct_voter(call: Call, voter_id: UUID) -> models.Voter:
    """Correct someone who has not voted.

    A new address ends their old keys. Null leaves a detail as it is, and empty text removes it.
    """
    voter = voter_of(call, voter_id)
    roll.correct(voter, by=call.user, **call.body)
    return voter


@Operation(Permission.RUN)
def remove_voter(call: Call, voter_id: UUID) -> None:
    """Remove someone who has not voted."""
    roll.remove(voter_of(call, voter_id), by=call.user)


@Operation(Permission.OWN, reply=ElectionShape)
def erase_voters(call: Call) -> Election:
    """Erase the voters' names and addresses after the election. The result stays."""
    erasing.erase(call.election, by=call.user)
    return call.election
