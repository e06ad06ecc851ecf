import io
from functools import partial

import pytest

from ballots import casting, papers
from ballots.casting import CannotVote, Status
from counting.audit.verification import verify
from elections import lifecycle
from elections.exceptions import Conflict
from elections.models import Election
from results import official_count
from results.declaration import Declaration
from tests import sections
from tests.desk.api.client import Api, at
from tests.factories import answers, opened, voting_keys
from tests.meetings.evening import Evening, verified
from tests.results.dashboard.pages import words
from tests.threads import held_up_by
from voters import proxies
from voters.models import Kind, Voter
from voters.turnout import turnout


def hand_out(election, owner, *places, **options):
    voters = [list(election.voters.all())[place] for place in places]
    for voter in voters:
        papers.hand_out(voter, by=owner, **options)
    return voters


def enter(election, owner):
    return papers.add(election, {election.contests.last().pk: [1, 2, 3]}, by=owner)


def test_the_voter_can_vote_online_or_on_another_paper_and_the_result_says_so(owner, owner_client):
    election = opened(owner)
    keys = voting_keys(election)
    for voter in hand_out(election, owner, 0, 1):
        papers.take_back(voter, by=owner)
    assert (turnout(election).voted, turnout(election).on_paper) == (0, 0)
    casting.cast(keys[0], answers(election, [1, 2, 3]))
    hand_out(election, owner, 1)
    enter(election, owner)
    lifecycle.close(election, by=owner)
    papers.confirm(election, 1, by=owner)
    official_count.finish(election)
    election = Election.objects.get(pk=election.pk)
    declared = Declaration(election, head_to_head=True).text()
    assert "1 counted, of 1 handed out\nPapers taken back unused: 2, not included above\n" in declared
    assert "Papers taken back unused 2" in words(owner_client.get(f"/results/{election.pk}/"))
    assert "The papers taken back are those in the log" in str(verified(election).checks)


def test_a_bundle_that_hides_a_paper_taken_back_does_not_verify(owner, monkeypatch):
    election = opened(owner)
    papers.take_back(*hand_out(election, owner, 0), by=owner)
    lifecycle.close(election, by=owner)
    monkeypatch.setattr(papers, "taken_back", lambda election: 0)
    official_count.finish(election)
    assert "but the log has 1" in str(verify(io.BytesIO(election.bundle.archive)).checks)


def test_an_online_ballot_cannot_be_taken_back(owner):
    election = opened(owner)
    casting.cast(voting_keys(election)[0], answers(election, [1, 2, 3]))
    hand_out(election, owner, 1)
    with pytest.raises(Conflict, match="no paper to take back"):
        papers.take_back(election.voters.first(), by=owner)


def test_no_contest_can_have_more_papers_entered_than_are_still_out(owner):
    election = sections.opened(owner)
    other, in_law = hand_out(election, owner, 0, 2)
    number = enter(election, owner)
    with pytest.raises(Conflict, match='for "Law rep" has been entered'):
        papers.take_back(in_law, by=owner)
    papers.take_back(other, by=owner)
    papers.remove(election, number, by=owner)
    papers.take_back(in_law, by=owner)


def test_after_the_close_it_frees_the_count_but_not_once_the_batch_is_confirmed(owner, work):
    freed, confirmed = opened(owner), opened(owner)
    first, second = (hand_out(each, owner, 0)[0] for each in (freed, confirmed))
    for each in (freed, confirmed):
        lifecycle.close(each, by=owner)
    papers.take_back(first, by=owner)
    papers.confirm(confirmed, 0, by=owner)
    with pytest.raises(Conflict, match="has been confirmed"):
        papers.take_back(second, by=owner)
    work()
    assert freed.result.summary["turnout"]["voted"] == 0


def test_the_holder_has_the_proxy_again_and_no_email_says_that_they_voted(owner, settings):
    settings.MAIL_CONFIGURED = True
    election = opened(owner, max_proxies=1)
    principal, holder, _other = election.voters.all()
    key = voting_keys(election)[1]
    proxies.appoint(principal, holder, by=owner)
    papers.hand_out(principal, by=owner, to_holder=True)
    assert [each.kind for each in principal.mail.all()] == [Kind.CONFIRMATION]
    papers.take_back(principal, by=owner)
    assert {each.kind for each in principal.mail.all()} == {Kind.INVITATION, Kind.PROXY}
    assert turnout(election).by_proxy == 0
    casting.cast(key, answers(election, [1, 2, 3]), on_behalf_of=principal.pk)


def test_at_the_door_a_proxy_that_has_ended_does_not_come_back_with_the_paper(owner, owner_client):
    evening = Evening(owner, 3, present=2, max_proxies=1)
    proxies.appoint(evening.members[2], evening.members[0], by=owner)
    vote = evening.open()
    copy = vote.voters.get(position=3)
    papers.hand_out(copy, by=owner, to_holder=True)
    evening.arrive(2)
    address = f"/elections/{vote.pk}/voters/{copy.pk}/paper/back/"
    door = owner_client.post(address, {"unused": "on"}).url
    with pytest.raises(CannotVote):
        evening.cast(vote, 0, principal=2)
    papers.hand_out(copy, by=owner)
    assert address in owner_client.get(door).text
    papers.take_back(copy, by=owner)
    evening.cast(vote, 2)
    verified(evening.finish(vote))


def test_the_page_needs_its_tick_and_the_api_takes_a_paper_back_once(owner, owner_client):
    election = opened(owner)
    first, second = hand_out(election, owner, 0, 1)
    page = f"/elections/{election.pk}/voters/{first.pk}/"
    assert page + "paper/back/" in owner_client.get(page).text
    assert "Tick the box" in owner_client.post(page + "paper/back/", {"other": ""}).text
    api = Api(owner)
    api.delete(at(election, f"voters/{second.pk}/paper/"), status=204)
    api.delete(at(election, f"voters/{second.pk}/paper/"), status=409)
    assert api.get(at(election))["turnout"]["on_paper"] == 1


@pytest.mark.django_db(transaction=True)
def test_races_with_entering_and_casting(owner):
    election = opened(owner)
    key = voting_keys(election)[0]
    voter, _other = hand_out(election, owner, 0, 1)
    enter(election, owner)

    def take_back():
        return papers.take_back(Voter.objects.get(pk=voter.pk), by=owner)

    entering = partial(enter, election, owner)
    assert "has been entered" in str(held_up_by(entering, take_back))
    papers.remove(election, 2, by=owner)
    assert "the number handed out is 1" in str(held_up_by(take_back, entering))
    assert casting.standing_of(key).status == Status.CAN_VOTE
    cast = partial(casting.cast, key, answers(election, [1, 2, 3]))
    assert "no paper to take back" in str(held_up_by(cast, take_back))
