"""Paper ballots."""

from collections import defaultdict
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from ballots import paper_import, papers
from desk.api.operations import Call, Operation, found
from desk.api.pagination import PageQuerySerializer, page_of, paged
from desk.api.serializers.elections import ElectionSerializer
from desk.api.serializers.papers import (
    ConfirmationSerializer,
    HandOutSerializer,
    NewPaperSerializer,
    PaperFileSerializer,
    PapersAddedSerializer,
    PaperSerializer,
)
from desk.api.serializers.roll import VoterSerializer
from desk.api.views import roll
from elections.exceptions import Refused
from elections.models import Election
from elections.permissions import Permission
from voters.models import Voter


def _candidate_ids(election: Election) -> dict[UUID, list[str]]:
    contests = papers.contests_on_paper(election)
    return {contest.pk: [str(each.pk) for each in contest.candidates.all()] for contest in contests}


def _given(call: Call) -> papers.Paper:
    candidates = _candidate_ids(call.election)
    paper: dict[UUID, papers.Marks] = {}
    for index, answer in enumerate(call.body["answers"]):
        contest, marks = answer["contest"], answer["marks"]
        if contest in paper or contest not in candidates:
            raise Refused(_("Give a contest of this election, once."), field=f"answers[{index}].contest")
        if unknown := set(marks or ()) - set(candidates[contest]):
            message = _('"%s" is not a candidate in this contest.') % min(unknown)[:40]
            raise Refused(message, field=f"answers[{index}].marks")
        paper[contest] = None if marks is None else [marks.get(each, 0) for each in candidates[contest]]
    return paper


def _stored(election: Election, numbers: list[int]) -> list[dict[str, Any]]:
    candidates = _candidate_ids(election)
    entered = defaultdict(list)
    for row in papers.batch(election).filter(paper__in=numbers).order_by("contest__position"):
        marks = dict(zip(candidates[row.contest_id], row.content["marks"], strict=True))
        spoiled = papers.is_spoiled(row.content["marks"])
        entered[row.paper].append({"contest": row.contest_id, "marks": None if spoiled else marks})
    return [{"number": number, "answers": entered[number]} for number in numbers]


@Operation(Permission.RUN, body=HandOutSerializer, reply=VoterSerializer)
def hand_out_paper(call: Call, voter_id: UUID) -> Voter:
    """Record that a voter was handed a paper ballot. Their keys can no longer vote."""
    voter = roll.voter_of(call, voter_id)
    papers.hand_out(voter, by=call.user, **call.body)
    return voter


@Operation(Permission.RUN)
def take_back_paper(call: Call, voter_id: UUID) -> None:
    """Record that a voter's paper came back unused.

    They then have not voted, and their keys work again. The result says how many were taken back.
    """
    papers.take_back(roll.voter_of(call, voter_id), by=call.user)


@Operation(Permission.RUN, query=PageQuerySerializer, reply=page_of(PaperSerializer))
def list_papers(call: Call) -> dict[str, Any]:
    """List the batch of papers. It is empty once the box is sealed."""
    page = paged(
        call, papers.batch(call.election).order_by("paper").values_list("paper", flat=True).distinct()
    )
    return page | {"results": _stored(call.election, list(page["results"]))}


@Operation(Permission.RUN, body=NewPaperSerializer, reply=PaperSerializer, creates=True)
def add_paper(call: Call) -> dict[str, Any]:
    """Add a paper to the batch. A contest that is left out is blank.

    A contest for sections has a paper of its own, so it gains one only where it is named.
    """
    number = papers.add(call.election, _given(call), by=call.user, token=call.body.get("request_id"))
    return _stored(call.election, [number])[0]


@Operation(Permission.RUN, body=PaperSerializer, reply=PaperSerializer)
def correct_paper(call: Call, number: int) -> dict[str, Any]:
    """Replace a paper in the batch."""
    papers.correct(call.election, number, _given(call), by=call.user)
    return _stored(call.election, [number])[0]


@Operation(Permission.RUN)
def remove_paper(call: Call, number: int) -> None:
    """Remove a paper from the batch."""
    papers.remove(call.election, number, by=call.user)


@Operation(Permission.RUN, upload=PaperFileSerializer, reply=PapersAddedSerializer, creates=True)
def upload_papers(call: Call, contest_id: UUID) -> dict[str, Any]:
    """Add one contest's papers to the batch, from a file."""
    contest = found(call.election.contests, contest_id)
    rows, notices = paper_import.read(contest, call.body["file"].read())
    papers.upload(contest, rows, by=call.user, replace=call.body["replace"])
    return {"added": len(rows), "notices": notices}


@Operation(Permission.RUN, body=ConfirmationSerializer, reply=ElectionSerializer)
def confirm_papers(call: Call) -> Election:
    """Confirm the batch after the close, so that the count can begin."""
    papers.confirm(call.election, call.body.get("papers"), by=call.user, own=call.body.get("contests"))
    return call.election
