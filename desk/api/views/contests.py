"""Contests and their candidates."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from desk.api.exceptions import blaming
from desk.api.operations import Call, Operation, found
from desk.api.serializers.contests import (
    CandidateSerializer,
    ContestChangeSerializer,
    ContestOrderSerializer,
    ContestSerializer,
    NewContestSerializer,
    PhotoSerializer,
    SpellingSerializer,
    StatementSerializer,
    WithdrawalSerializer,
)
from desk.api.serializers.elections import ElectionSerializer
from elections import amendments, contests, locks, photos, rules, solving
from elections.contests import CandidatePlan, ContestPlan
from elections.exceptions import Refused
from elections.models import Candidate, Contest, Election, State
from elections.permissions import Permission


def save(call: Call, given: dict[str, Any], *, contest: Contest | None = None, place: str = "") -> Contest:
    """Add a contest, or change the given parts of one. `place` is where it stands in the request."""
    plan = contests.plan_of(contest) if contest else ContestPlan(title="", candidates=[])
    if "candidates" in given:
        given = given | {"candidates": [CandidatePlan(**each) for each in given["candidates"]]}
    if "supporters_needed" in given and not call.election.bar_to_nominations:
        given = {"takes_nominations": True} | given

    def in_request(field: str | None) -> str | None:
        inner = field if field is None or hasattr(plan, field) else f"options.{field}"
        return ".".join(filter(None, [place, inner])) or None

    with blaming(in_request):
        saved = contests.save(call.election, replace(plan, **given), by=call.user, contest=contest)
    return rules.full_contests(call.election).get(pk=saved.pk)


def candidate_of(call: Call, candidate_id: UUID) -> Candidate:
    return found(Candidate.objects.filter(contest__election=call.election), candidate_id)


@Operation(Permission.RUN, body=NewContestSerializer, reply=ContestSerializer, creates=True)
def add_contest(call: Call) -> Contest:
    """Add a contest to a draft."""
    return save(call, call.body)


@Operation(Permission.RUN, body=ContestChangeSerializer, reply=ContestSerializer)
@solving.atomic
def change_contest(call: Call, contest_id: UUID) -> Contest:
    """Change a contest of a draft.

    `candidates` and `options`, where given, replace the old ones whole.
    """
    locks.lock(call.election, State.DRAFT)
    contest = found(rules.full_contests(call.election), contest_id)
    ids = {None, *(each.pk for each in contest.candidates.all())}
    for index, each in enumerate(call.body.get("candidates", [])):
        if each.get("id") not in ids:
            raise Refused(_("This contest has no such candidate."), field=f"candidates[{index}].id")
    return save(call, call.body, contest=contest)


@Operation(Permission.RUN)
def remove_contest(call: Call, contest_id: UUID) -> None:
    """Remove a contest from a draft."""
    contests.remove(found(call.election.contests, contest_id), by=call.user)


@Operation(Permission.RUN, body=ContestOrderSerializer, reply=ElectionSerializer)
def reorder_contests(call: Call) -> Election:
    """Set the order in which a draft's contests are shown and counted."""
    contests.reorder(call.election, call.body["contests"], by=call.user)
    return call.election


@Operation(Permission.RUN, body=WithdrawalSerializer, reply=CandidateSerializer)
def withdraw_candidate(call: Call, candidate_id: UUID) -> Candidate:
    """Withdraw a candidate while voting is open.

    If that changes the reserved seats, the reply is 409 `needs_confirmation` and says how.
    """
    candidate = candidate_of(call, candidate_id)
    amendments.withdraw(candidate, by=call.user, confirmed=call.body["confirmed"])
    return candidate


@Operation(Permission.RUN, body=SpellingSerializer, reply=CandidateSerializer)
def correct_spelling(call: Call, candidate_id: UUID) -> Candidate:
    """Correct a candidate's name while voting is open."""
    candidate = candidate_of(call, candidate_id)
    amendments.correct_spelling(candidate, call.body["name"], by=call.user)
    return candidate


@Operation(Permission.RUN, body=StatementSerializer, reply=CandidateSerializer)
def change_statement(call: Call, candidate_id: UUID) -> Candidate:
    """Add or replace a candidate's statement while voting is open.

    The log keeps the old text, and the ballot notes the change.
    """
    candidate = candidate_of(call, candidate_id)
    amendments.change_statement(candidate, call.body["statement"], by=call.user)
    return candidate


@Operation(Permission.RUN, upload=PhotoSerializer, reply=CandidateSerializer)
def set_photo(call: Call, candidate_id: UUID) -> Candidate:
    """Set a candidate's photo. While voting is open, the ballot notes the change."""
    candidate = candidate_of(call, candidate_id)
    with blaming(lambda field: field and "file"):
        photos.set_photo(candidate, call.body["file"].read(), by=call.user)
    return candidate


@Operation(Permission.RUN)
def remove_photo(call: Call, candidate_id: UUID) -> None:
    """Remove a candidate's photo. While voting is open, the ballot notes the change."""
    photos.remove_photo(candidate_of(call, candidate_id), by=call.user)
