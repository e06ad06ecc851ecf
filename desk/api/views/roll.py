"""The roll of voters."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext as _

from counting.errors import BallotFileError
from counting.formats import rolls
from desk import roll_queries
from desk.api.exceptions import Failure, problem
from desk.api.operations import Call, Operation, found
from desk.api.pagination import page_of, paged
from desk.api.serializers.elections import ElectionSerializer
from desk.api.serializers.roll import (
    AdditionSerializer,
    ListedVoterSerializer,
    RollFileSerializer,
    SearchSerializer,
    SharingSerializer,
    VoterDetailsSerializer,
    VoterListSerializer,
    VoterSerializer,
)
from elections.exceptions import Refused
from elections.models import Election
from elections.permissions import Permission
from voters import erasure, models, roll, roll_updates

NAMED = 20


def voter_of(call: Call, voter_id: UUID) -> models.Voter:
    return found(call.election.voters, voter_id)


def _read(call: Call) -> rolls.RollReading:
    shared = call.query.get("shared_addresses")
    if isinstance(call.body, list):
        try:
            return rolls.check_voters(call.body, shared_addresses=shared)
        except BallotFileError as error:
            raise Refused(str(error)) from None
    columns = call.body["columns"].replace(",", " ").split() if "columns" in call.body else None
    answers = {
        name: call.body.get(name) for name in ("has_header", "sheet", "include", "weights", "encoding")
    }
    return rolls.read_roll(
        call.body["file"].read(),
        columns,
        shared_addresses=shared,
        expected=roll_updates.expected(call.election),
        **answers,
    )


def _gives_weights(call: Call, reading: rolls.RollReading) -> bool:
    if isinstance(call.body, list):
        return all(each.get("weight") is not None for each in call.body)
    return "weight" in reading.columns


def _update(found: roll_updates.Comparison, query: dict[str, Any]) -> roll_updates.Update:
    answer = query.get("namesakes", "separate")
    moves = [
        roll_updates.moved(each) for each in found.namesakes if answer == "moved" and not each.member.voted
    ]
    return roll_updates.Update(
        found.new + [each.entry for each in found.namesakes if answer == "separate"],
        moves + (found.changed if query["correct"] else []),
        found.gone if query["remove_missing"] else [],
    )


def _refuse(faults: list[rolls.Problem]) -> None:
    if faults:
        message = _("Nobody was added. Rows at fault: %(count)d. %(first)s")
        raise Failure(
            400,
            message % {"count": len(faults), "first": " ".join(map(str, faults[:3]))},
            problems=[problem(str(fault), row=fault.row) for fault in faults],
        )


def _unapplied(found: roll_updates.Comparison, query: dict[str, Any]) -> list[str]:
    """An old list must not bring back a proxy that was revoked, so these too wait for `correct`."""
    waiting = sum(bool(each.entry.proxy) or roll_updates.has_new_sections(each) for each in found.changed)
    text = _('The sections or proxies of voters on the roll (%d) were not changed. "correct" changes them.')
    return [text % waiting] if waiting and not query["correct"] else []


def _namesake_notices(found: roll_updates.Comparison) -> list[str]:
    text = _(
        'Row %(row)d: "%(name)s" is on the roll with another address, and was added as a second voter. '
        'If they are one person, remove one; "namesakes" settles this in advance.'
    )
    notices = [text % {"row": entry.row, "name": entry.name} for _member, entry in found.namesakes[:NAMED]]
    more = len(found.namesakes) - NAMED
    return notices + [_("The same goes for %d more.") % more] * (more > 0)


@Operation(Permission.RUN, query=SearchSerializer, reply=page_of(ListedVoterSerializer))
def list_voters(call: Call) -> dict[str, Any]:
    """List the roll."""
    return paged(call, roll_queries.listed(call.election, call.query["search"], call.query.get("show", "")))


@Operation(Permission.RUN, files=["text/csv"])
def export_roll(call: Call) -> HttpResponse:
    """Download the roll as CSV, with who has voted."""
    return roll_queries.roll_file(call.election)


@Operation(
    Permission.RUN,
    body=VoterListSerializer,
    upload=RollFileSerializer,
    query=SharingSerializer,
    reply=AdditionSerializer,
    creates=True,
)
def add_voters(call: Call) -> dict[str, Any]:
    """Add voters, from a list or a file, and perhaps bring the rest of the roll up to date.

    If any row is bad, nobody is added, and `problems` names the rows. It is safe to repeat the request.
    """
    reading = _read(call)
    _refuse(reading.problems)
    with transaction.atomic():
        roll.lock(call.election)
        compared = roll_updates.compare(call.election, reading.voters, weighted=_gives_weights(call, reading))
        _refuse(compared.problems)
        update = _update(compared, call.query)
        if not call.query["dry_run"]:
            roll_updates.apply(call.election, update, by=call.user)
    doubts = reading.doubts() + ([] if "namesakes" in call.query else _namesake_notices(compared))
    return {
        "added": len(update.add),
        "already_on_roll": len(reading.voters) - len(update.add),
        "changed": len(update.change),
        "removed": len(update.remove),
        "notices": reading.notices + compared.notices + doubts + _unapplied(compared, call.query),
    }


@Operation(Permission.RUN)
def empty_roll(call: Call) -> None:
    """Remove everyone from a draft's roll."""
    roll.empty(call.election, by=call.user)


@Operation(Permission.RUN, body=VoterDetailsSerializer, reply=VoterSerializer)
def correct_voter(call: Call, voter_id: UUID) -> models.Voter:
    """Correct someone who has not voted.

    A new address ends their old keys. Null leaves a detail as it is, and empty text removes it.
    """
    voter = voter_of(call, voter_id)
    details = dict(call.body)
    roll.correct(voter, by=call.user, in_sections=details.pop("sections", None), **details)
    return voter


@Operation(Permission.RUN)
def remove_voter(call: Call, voter_id: UUID) -> None:
    """Remove someone who has not voted."""
    roll.remove(voter_of(call, voter_id), by=call.user)


@Operation(Permission.OWN, reply=ElectionSerializer)
def erase_voters(call: Call) -> Election:
    """Erase the voters' names and addresses after the election. The result stays."""
    erasure.erase(call.election, by=call.user)
    return call.election
