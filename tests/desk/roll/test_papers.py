from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from ballots import papers
from elections import lifecycle
from tests import factories
from tests.desk.elections.forms import submit, url


def boxes(contest, *marks):
    return {str(each.pk): mark for each, mark in zip(contest.candidates.all(), marks, strict=True)}


def test_papers_go_from_hand_out_to_the_count(owner, visit, work):
    election = factories.opened(owner, voters=4)
    contest = election.contests.get()
    for voter in election.voters.all():
        assert "Hand them one paper" in visit("hand_out", election, voter, post={}).text
    assert "already been handed" in visit("hand_out", election, voter, post={}).text
    lifecycle.close(election, by=owner)

    mistyped = visit("add_paper", election, post=boxes(contest, "2", "l", ""))
    assert "Enter a whole number" in mistyped.text
    assert 'value="2"' in mistyped.text
    assert "same rank" in visit("add_paper", election, post=boxes(contest, "1", "1", "")).text
    assert "Spoiled" in visit("add_paper", election, post={str(contest.pk): "on"}).text
    assert visit("paper", election, 2).context["form"][str(contest.pk)].value() is True
    visit("paper", election, 1, post=boxes(contest, "", "X", "2"))
    file = SimpleUploadedFile("papers.csv", b"Ash,Birch,Cedar\n2,1,0\n1,0,0\n")
    assert "Read 2 papers" in visit("upload_papers", election, post={"file": file, "mode": "add"}).text
    visit("remove_paper", election, 4, post={})

    assert "1 paper was handed out and has not been entered" in visit("confirm_papers", election).text
    assert "You counted 4" in visit("confirm_papers", election, post={"papers": 4}).text
    visit("confirm_papers", election, post={"papers": 3})
    work()
    assert (contest.result.outcome["winners"], contest.result.outcome["result"]["invalid"]) == (["Birch"], 1)
    assert "batch is confirmed" in visit("papers", election).text


@pytest.mark.parametrize(
    ("on_the_pages", "rule", "verdict"),
    [(True, "as far as it is clear", "It counts as far as preference 5."), (False, "is invalid", "Invalid")],
)
def test_a_paper_with_a_gap_counts_in_a_contest_that_was_made_on_the_pages(
    owner, owner_client, visit, work, on_the_pages, rule, verdict
):
    election = factories.draft(owner, factories.plan(list("ABCDEFG")))
    if on_the_pages:
        election.contests.get().delete()
        address = url("add_contest", election) + "?purpose=person"
        submit(owner_client, address, title="Chair", candidates="\n".join("ABCDEFG"))
    lifecycle.open_voting(election, by=owner)
    papers.hand_out(election.voters.first(), by=owner)
    lifecycle.close(election, by=owner)
    contest = election.contests.get()
    assert rule in visit("add_paper", election).text
    assert rule in visit("upload_papers", election).text
    assert verdict in visit("add_paper", election, post=boxes(contest, *"123457", "")).text
    visit("confirm_papers", election, post={"papers": 1})
    work()
    assert contest.result.outcome["winners"] == ["A"] * on_the_pages


def test_boxes_in_alphabetical_order_mark_the_right_candidates(owner, visit):
    election = factories.opened(
        owner, factories.plan(["Zed", "Abe"], extra={"candidate_order": "alphabetical"})
    )
    papers.hand_out(election.voters.first(), by=owner)
    for page in (visit("add_paper", election).text, visit("blank_paper", election).text):
        assert page.index(">Abe<") < page.index(">Zed<")
    visit("add_paper", election, post=boxes(election.contests.get(), "", "1"))
    assert papers.batch(election).get().content["marks"] == [0, 1]


def test_a_paper_tells_the_voter_the_rules_that_the_ballot_page_does(owner, visit):
    young = [{"name": "Young", "members": ["Ash", "Birch"], "min": 1}]
    committee = factories.plan(groups=young, extra={"exclude_winners": True})
    explained = {"description": "The **first** rise in years"}
    motion = factories.plan(["Yes", "No"], "Raise the fee", explained, method="motion", majority="2/3")
    election = factories.opened(owner, factories.plan(title="Chair"), committee, motion)
    paper = visit("blank_paper", election).text
    assert "<bdi>Young</bdi>:</strong> At least 1 seat." in paper
    assert paper.count("(<bdi>Young</bdi>)") == 2
    assert paper.count("elected in an earlier contest") == 1
    assert "The <strong>first</strong> rise" in paper
    assert "needs at least two thirds of the votes" in paper


def test_a_paper_gives_the_deadline_in_the_elections_time(owner, visit):
    election = factories.opened(
        owner, closes_at=datetime(2099, 1, 15, 18, tzinfo=UTC), time_zone="Asia/Tokyo"
    )
    assert "Voting closes on 16 Jan 2099, 03:00" in visit("blank_paper", election).text
    assert "Voting closes" not in visit("blank_paper", factories.opened(owner)).text


def test_the_batch_leads_to_those_who_have_a_paper(owner, visit):
    election = factories.opened(owner)
    assert "?show=paper" not in visit("papers", election).text
    papers.hand_out(election.voters.first(), by=owner)
    assert "?show=paper" in visit("papers", election).text
