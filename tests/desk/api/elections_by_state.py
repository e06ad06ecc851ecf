"""An election at each stage, with a real value for every id that a route can hold."""

import io
from uuid import uuid4

from PIL import Image

from ballots import papers
from elections import documents, lifecycle, organisation, photos, team
from elections.models import Membership
from nominations import calls, members
from results import official_count
from tests.factories import UserFactory, closed, draft, plan, voting_keys
from tests.meetings.evening import Evening

PDF = b"%PDF-1.4\n1 0 obj <</Type /Catalog>> endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"


def stages(owner, colleagues=None):
    """Stage → the ids for a path. `colleagues` maps a role to a user who has it at every stage."""
    elections = {
        stage: _with_files(draft(owner, plan(seats=2), voters=5), owner)
        for stage in ("draft", "open", "closed")
    }
    for stage in ("open", "closed"):
        election = elections[stage]
        lifecycle.open_voting(election, by=owner)
        for voter in election.voters.all()[:3]:
            papers.hand_out(voter, by=owner)
        papers.add(election, {}, by=owner)
    lifecycle.close(elections["closed"], by=owner)
    elections["counted"] = closed(owner, rows=[[1, 2, 3], [1, 3, 2], [2, 1, 0]], voters=4)
    official_count.finish(elections["counted"])
    colleagues = colleagues or {"observer": UserFactory()}
    elections["nominating"] = _with_files(draft(owner, plan(seats=2), voters=5), owner)
    ids = {stage: _ids(election, owner, colleagues) for stage, election in elections.items()}
    nominated = _nominated(elections["nominating"], owner)
    ids["nominating"] |= nominated
    meeting = _meeting(owner, colleagues)
    return {stage: meeting | nominated | each for stage, each in ids.items()} | {
        "meeting": nominated | ids["open"] | meeting
    }


def _meeting(owner, colleagues):
    evening = Evening(owner, 3, present=3, max_proxies=1)
    for role, user in colleagues.items():
        Membership.objects.create(election=evening.meeting, user=user, role=role)
    return {
        "election_id": evening.meeting.pk,
        "meeting_id": evening.meeting.pk,
        "vote_id": evening.open().pk,
        "voter_id": evening.members[0].pk,
        "key": evening.keys[0].text,
        "screen_code": evening.meeting.room.screen_code,
    }


def picture():
    Image.new("RGB", (8, 8)).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def _with_files(election, owner):
    photos.set_photo(election.contests.get().candidates.first(), picture(), by=owner)
    organisation.set_logo(election, picture(), by=owner)
    for contest in (None, election.contests.get()):
        documents.attach(election, contest, "Notes.pdf", PDF, by=owner)
    return election


def _nominated(election, owner):
    calls.open_nominations(election, by=owner)
    contest, member = election.contests.get(), election.voters.first()
    nomination = members.stand(member, contest.pk, members.Entry(photo=photos.redrawn(picture())))
    members.propose(member, contest.pk, "Nobody")
    proposal = member.proposals.get()
    return {"nomination_id": nomination.pk, "proposal_id": proposal.pk, "version": nomination.photo_version}


def _ids(election, owner, colleagues):
    members = [
        Membership.objects.create(election=election, user=user, role=role)
        for role, user in colleagues.items()
    ]
    invited = team.invite(election, "invited@example.org", "observer", by=owner)
    contest = election.contests.get()
    candidate = contest.candidates.first()
    return {
        "election_id": election.pk,
        "contest_id": contest.pk,
        "candidate_id": candidate.pk,
        "document_id": election.documents.values_list("pk", flat=True).first() or uuid4(),
        "version": candidate.photo_version,
        "logo_version": election.logo_version,
        "voter_id": election.voters.last().pk,
        "key": voting_keys(election)[-1].text,
        "member_id": members[-1].pk,
        "invitation_id": invited.invitation.pk,
        "secret": invited.url.split("/")[-2],
        "number": 1,
    }
