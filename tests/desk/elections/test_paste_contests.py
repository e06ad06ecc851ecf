from datetime import UTC, datetime

import pytest
from django.urls import reverse

from elections import configuration, lifecycle
from elections.models import Contest, Election
from meetings import agenda
from meetings import lifecycle as meetings
from tests import factories
from tests.desk.elections.forms import controls, errors, resubmit, submit, url
from tests.desk.elections.test_contest_lists import NOTICE

TWICE = "Chair\nAnn\nBo\n\nBoard (2 seats)\nAnn\nCy\nDi"


@pytest.fixture
def election(owner):
    return configuration.create(by=owner, title="AGM")


@pytest.fixture
def check(owner_client, election):
    return lambda text, **typed: submit(owner_client, url("paste_contests", election), text=text, **typed)


def save(client, page, **changes):
    return resubmit(client, page, save=page.context["trial"].fingerprint, **changes)


def test_nothing_is_stored_until_the_reading_has_been_shown(owner_client, election, check):
    deadline = {"closes_at_date": "2090-06-01", "closes_at_time": "17:00", "time_zone": "Europe/London"}
    page = check(NOTICE, **deadline)
    for shown in ("<li><bdi>Zoë Wójcik", "At least two thirds", "Line 5: <bdi>1. Apologies", "17:00"):
        assert shown in page.text
    election.refresh_from_db()
    assert (election.contests.count(), election.log.count(), election.closes_at) == (0, 1, None)

    assert save(owner_client, page).url == reverse("roll:add", args=[election.pk]) + "?then=open"
    election.refresh_from_db()
    assert election.closes_at == datetime(2090, 6, 1, 16, tzinfo=UTC)
    stv = {"method": "stv", "seats": 1, "repair": "truncate"}
    motions = [{"method": "motion"}, {"method": "motion", "majority": "2/3"}]
    assert [each.options for each in election.contests.all()] == [stv, stv, stv, stv | {"seats": 2}, *motions]
    assert election.contests.get(title="Treasurer").candidates.last().reopens_nominations
    assert election.contests.last().description.endswith("(b) its quorum is three.")


def test_text_that_was_changed_or_is_sent_twice_is_shown_again(owner_client, election, check):
    page = save(owner_client, check("Chair\nAnn\nBo"), text="Chair\nAnn\n<b>Cy")
    assert "no longer what you were shown" in page.text
    assert "<bdi>&lt;b&gt;Cy" in page.text
    assert save(owner_client, page).status_code == 302
    assert "already a contest of this name" in save(owner_client, page).text
    assert election.contests.count() == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\r\nChair\r\nAnn\r\n\r\nCommittee\r\nBo", 'Line 5, "Committee": Say how many'),
        ("Chair\r\nAnn\r\n\r\nBoard (0 seats)\r\nBo", 'Line 4, "Board (0 seats)": '),
        ("Chair\r\nAnn\r\n\r\nBar\r\n" + "B" * 201, 'Line 4, "Bar": Candidate 1, name: The limit is 200'),
        ("\r\n".join(f"That we buy {n}" for n in range(51)), "Line 51"),
        ("Apologies", "No post"),
    ],
    ids=range(5),
)
def test_an_error_names_its_line_keeps_the_text_and_adds_nothing(election, check, text, words):
    response = check(text)
    assert words in errors(response)["text"]
    assert controls(response)["text"] == [text]
    assert not election.contests.exists()


def test_a_deadline_that_has_passed_adds_nothing(election, check):
    response = check(TWICE, closes_at_date="2001-01-01", closes_at_time="12:00")
    assert "has passed" in errors(response)["closes_at"]
    assert not election.contests.exists()


@pytest.mark.slow
def test_the_rules_apply_to_every_post(owner_client, election, check):
    assert "Ann could win an earlier post too" in check(TWICE).text
    save(owner_client, check(TWICE, counting="ers97", one_post_each="on", reopen_nominations="on"))
    chair, board = election.contests.all()
    assert (chair.exclude_winners, board.exclude_winners) == (False, True)
    assert board.options == {"method": "ers97", "seats": 2}
    assert board.candidates.last().reopens_nominations


def test_posts_can_wait_for_nominations(owner_client, election, check):
    response = save(owner_client, check("Chair\nTrustees (vote for up to 3)", takes_nominations="on"))
    assert response.url == reverse("roll:add", args=[election.pk])
    found = [(each.takes_nominations, each.method.name, each.seats) for each in election.contests.all()]
    assert found == [(True, "stv", 1), (True, "block", 3)]


def test_it_adds_to_a_draft_but_not_once_voting_is_open(owner_client, owner):
    election = factories.draft(owner)
    page = submit(owner_client, url("paste_contests", election), text="Which day?\n- Monday\n- Friday")
    assert "closes_at" not in page.context["form"].fields
    assert save(owner_client, page).url == url("overview", election)
    assert [each.says_chosen for each in election.contests.all()] == [False, True]
    lifecycle.open_voting(election, by=owner)
    assert "while voting is open" in errors(save(owner_client, page))["__all__"]


@pytest.mark.parametrize(
    ("heading", "method"),
    [
        ("5. Election of Treasurer (needs a majority)", "plurality"),
        ("Treasurer (1 seat, absolute majority required)", "plurality"),
        ("Treasurer (majority needed; 2 seats)", "block"),
    ],
)
def test_a_post_can_need_a_majority(owner_client, election, check, heading, method):
    save(owner_client, check(f"{heading}\n- Ann\n- Bo\n- Cy"))
    post = election.contests.get()
    assert (post.title, post.options["method"], post.options["needs_majority"]) == ("Treasurer", method, True)


@pytest.mark.parametrize("words", ["two-thirds majority", "simple majority"])
def test_a_posts_majority_that_is_not_understood_is_pointed_out(check, words):
    assert "A majority in the name sets no rule" in check(f"Treasurer ({words})\nAnn\nBo").text


def test_a_meeting_gets_a_vote_for_each_item(owner_client, owner):
    address = submit(owner_client, "/elections/new/", title="AGM", purpose="meeting").url
    meeting = Election.objects.get()
    meetings.change(meeting, by=owner, casting_vote=True)
    page = submit(owner_client, address, text=f"{TWICE}\nThat we merge (2/3 of those present)")
    assert not meeting.votes.exists()
    assert "Prepare the meeting" in owner_client.get(save(owner_client, page).url, follow=True).text
    assert [vote.title for vote in agenda.votes(meeting)] == ["Chair", "Board", "That we merge"]
    assert Contest.objects.get(title="Chair").options["repair"] == "truncate"
    motion = Contest.objects.get(title="That we merge")
    assert (motion.options["of"], motion.on_tie) == ("eligible", "decide")


@pytest.mark.slow
def test_the_example_on_the_page_is_read_whole(owner_client, election, check):
    page = owner_client.get(url("paste_contests", election)).text
    read_back = check(page.split('<pre class="example">')[1].split("</pre>")[0])
    assert len(read_back.context["trial"].added) == 5
    assert "notice warning" not in read_back.text
