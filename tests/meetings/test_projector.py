"""What the hall sees, and what it must not see yet."""

import re
from html import unescape

import pytest
from playwright.sync_api import expect

from ballots import papers
from counting import METHODS
from elections import lifecycle as voting
from elections.models import Election
from meetings import agenda, lifecycle, presentation
from meetings.models import Room
from meetings.slides import MOST_BARS
from results import casting_votes, official_count
from tests.ballots.views.forms import words
from tests.browser import assert_accessible
from tests.factories import plan
from tests.meetings.evening import ABSTAIN, NO, YES, Evening, motion

TREES = ["Ash", "Birch", "Cedar", "Elm"]


@pytest.fixture
def evening(owner):
    return Evening(owner, 12, present=10, quorum_voters=10, organisation="Rowing Club")


@pytest.fixture
def screen(client, evening):
    return lambda: unescape(words(client.get(evening.meeting.room.projector_url)))


def turn_to(evening, vote, step):
    presentation.show(evening.meeting, vote, step, by=evening.by)


def test_it_says_how_to_join_and_whether_there_is_a_quorum(client, evening, screen):
    assert "Rowing Club" in screen()
    assert f"Check in with this code {evening.meeting.room.check_in_code}" in screen()
    assert "10 of 12 members present Quorum met" in screen()
    evening.leave(0)
    assert "9 of 12 members present No quorum" in screen()
    address = re.search(r"key at (\S+)", screen())[1]
    assert 'name="key"' in client.get("/" + address.rpartition("/")[2], follow=True).text


def test_the_code_is_shown_only_while_it_can_be_used(client, owner):
    evening = Evening(owner, present=None)
    meeting = evening.meeting
    Room.objects.update(check_in_code="secret")

    def has_code():
        return "secret" in client.get(meeting.room.projector_url).text

    assert not has_code()
    lifecycle.open_meeting(meeting, by=owner)
    assert has_code()
    lifecycle.change(meeting, by=owner, self_check_in=False)
    assert not has_code()
    lifecycle.change(meeting, by=owner, self_check_in=True)
    lifecycle.close_meeting(meeting, by=owner)
    assert not has_code()


def test_an_old_address_shows_nothing_of_the_meeting(client, evening):
    address = evening.meeting.room.projector_url
    lifecycle.renew_codes(evening.meeting, by=evening.by)
    page = client.get(address)
    assert page.status_code == 404
    assert "Rowing Club" not in page.text


def test_an_open_vote_shows_how_many_have_voted_and_neither_who_nor_how(client, evening, screen):
    pages = []
    for row in (YES, NO):
        vote = evening.open(motion("That <b>we</b> buy a boat"))
        for member in range(3):
            evening.cast(vote, member, row)
        pages.append(client.get(evening.meeting.room.projector_url).text)
    assert pages[0] == pages[1]
    assert "That <b>we</b> buy a boat Yes No Abstain" in screen()
    assert "3 of 10 have voted" in screen()
    assert "Member" not in pages[0]


def test_it_follows_a_motion_from_the_agenda_to_its_result(evening, screen):
    vote = evening.add()
    turn_to(evening, vote, 0)
    assert "The next vote That the club buys a boat" in screen()
    evening.leave(9)
    evening.start(vote)
    for member, row in enumerate([YES, YES, YES, NO, ABSTAIN]):
        evening.cast(vote, member, row)
    voting.close(vote, by=evening.by)
    assert screen().endswith("Counting…")
    official_count.finish(vote)
    assert re.search("had no quorum.*The motion is carried. For 3 Against 1 Abstained 1", screen())


def test_a_cancelled_vote_gives_way_to_how_to_join(evening, screen):
    voting.cancel(evening.open(), "A mistake.", by=evening.by)
    assert re.search("was cancelled.*Check in with this code", screen())


def test_it_says_when_it_waits_for_papers(evening, screen):
    vote = evening.open()
    papers.hand_out(vote.voters.first(), by=evening.by)
    evening.finish(vote)
    assert screen().endswith("Waiting for the paper ballots")


def test_a_tie_waits_and_the_result_names_the_casting_vote(evening, screen):
    vote = evening.finish(
        evening.open(plan(TREES[:2], "Chair", {"on_tie": "decide"}, method="plurality")), [YES, NO]
    )
    assert "Waiting for a casting vote Ash and Birch tied 1–1." in screen()
    contest = vote.contests.get()
    casting_votes.decide(contest, [each.pk for each in contest.candidates.reverse()], "", by=evening.by)
    official_count.finish(vote)
    assert "Elected: Birch. Decided by casting vote." in screen()


@pytest.fixture
def no_majority(evening):
    post = plan(TREES[:2], "Treasurer", method="plurality", needs_majority=True)
    return evening.finish(evening.open(post), [YES, NO])


def test_a_runoff_is_named_as_one_and_a_coin_is_not_called_a_casting_vote(evening, no_majority, screen):
    runoff = evening.finish(evening.start(agenda.runoff(no_majority, by=evening.by)), [YES, NO])
    assert "Runoff: Treasurer Waiting" in screen()
    contest = runoff.contests.get()
    casting_votes.decide(contest, [each.pk for each in contest.candidates.all()], "a coin", by=evening.by)
    official_count.finish(runoff)
    assert "Runoff: Treasurer Elected: Ash. A tie. Ash and Birch tied 1–1. The decision (a coin)" in screen()
    assert "casting vote" not in screen()


def test_a_runoff_is_named_in_the_language_of_the_meeting(evening, no_majority):
    Election.objects.update(language="fr")
    runoff = agenda.runoff(Election.objects.get(pk=no_majority.pk), by=evening.by)
    assert runoff.title.startswith("Second tour")


@pytest.mark.parametrize(
    ("majority", "rows", "needed"),
    [
        ("simple", [YES] * 4 + [NO], "at least 3 for"),
        ("simple", [YES, NO] * 2, "more than 2 for"),
        ("2/3", [YES] * 3 + [NO], "at least 3 for"),
        ("2/3", [YES, YES, NO], "at least 2 for"),
    ],
)
def test_what_a_motion_needed_is_in_whole_votes(evening, screen, majority, rows, needed):
    evening.finish(evening.open(motion(majority=majority)), rows)
    assert f"Needed: {needed}" in screen()


def test_what_a_candidate_needed_is_in_whole_votes(evening, screen):
    evening.finish(evening.open(plan(TREES[:2], method="plurality", needs_majority=True)), [YES, YES, NO])
    assert "Needed: more than 1 " in screen()


@pytest.mark.parametrize("method", ["stv", "meek", "scottish", "ers97"])
def test_a_count_looks_the_same_whoever_goes_on_to_win(client, evening, screen, method):
    firsts, ends = [], []
    for elms_ballot in ([0, 2, 0, 1], [2, 0, 0, 1]):
        cedars = [[0, 2, 1, 0]] * 2 if elms_ballot[1] else [[2, 0, 1, 0]] * 2
        rows = [[1, 0, 0, 0]] * 4 + [[0, 1, 0, 0]] * 3 + cedars + [elms_ballot]
        vote = evening.finish(evening.open(plan(TREES, method=method)), rows)
        firsts.append(client.get(evening.meeting.room.projector_url).text)
        assert re.search(r"Ash 4 Birch 3 Cedar (\w+ )?2 Elm E\w+ 1", screen())
        turn_to(evening, vote, 99)
        ends.append(re.search(r"Elected: (\w+)", screen())[1])
    assert firsts[0] == firsts[1]
    assert ends == ["Birch", "Ash"]


def test_a_later_count_shows_where_the_votes_went(evening, screen):
    rows = [[1, 0, 0, 0]] * 4 + [[0, 1, 0, 0]] * 3 + [[0, 0, 1, 0]] * 2 + [[2, 0, 0, 1]]
    turn_to(evening, evening.finish(evening.open(plan(TREES, method="scottish")), rows), 1)
    assert (
        "Count 2 Committee Cedar is eliminated. Ash +1 5 Birch 3 Cedar Eliminated 2 Elm Eliminated −1"
        in screen()
    )


def test_every_method_has_a_result(evening, screen):
    marks = {"ranked": [2, 1, 3, 4], "score": [0, 1, 0, 0], "approve": [0, 1, 0, 0], "choose": [0, 1, 0, 0]}
    for method in (each for each in METHODS.values() if each.ballot != "motion"):
        vote = evening.finish(evening.open(plan(TREES, method=method.name)), [marks[method.ballot]] * 2)
        turn_to(evening, vote, 99)
        assert "Result Committee Elected: Birch." in screen(), method.name


def test_each_contest_of_a_ballot_has_its_turn(evening, screen):
    unopposed = plan(["Oak"], "Treasurer", {"if_unopposed": "declare"}, method="plurality")
    vote = evening.finish(evening.open(plan(TREES, method="plurality"), unopposed))
    assert "Nobody is elected. No valid ballot was cast." in screen()
    assert "Oak" not in screen()
    turn_to(evening, vote, 1)
    assert "Treasurer Elected unopposed: Oak." in screen()


def test_a_long_result_keeps_every_winner_and_counts_the_rest(evening, screen):
    names, seats = [f"Candidate {n}." for n in range(40)], MOST_BARS + 1
    contest = plan(names, method="approval", seats=seats)
    evening.finish(evening.open(contest), [[0] * (40 - seats) + [1] * seats])
    assert [name for name in names if name in screen()] == names[-seats:]
    assert "15 more candidates are not shown." in screen()


@pytest.mark.slow
def test_it_fits_follows_turns_its_pages_and_recovers(new_page, evening):
    page = new_page(viewport={"width": 1280, "height": 720})
    page.clock.install()
    page.goto(evening.meeting.room.projector_url)
    assert_accessible(page)

    def ends_on_screen(text):
        expect(page.get_by_text(text)).to_be_in_viewport(ratio=0.99)

    sentence = "That the club shall borrow forty thousand pounds to mend the roof of the boathouse. "
    evening.open(motion("The roof", {"description": sentence * 24}))
    ends_on_screen("The motion needs")
    expect(page.get_by_text("Page 1 of")).to_be_hidden()

    evening.open(motion("The rules", {"description": sentence * 55}))
    pages = int(page.get_by_text("Page 1 of").inner_text().split()[-1])
    expect(page.get_by_text("The motion needs")).not_to_be_in_viewport()
    for number in range(2, pages + 1):
        page.clock.fast_forward(90_000)
        expect(page.get_by_text(f"Page {number} of")).to_be_visible()
    ends_on_screen("The motion needs")

    page.context.set_offline(True)
    expect(page.get_by_text("Reconnecting")).to_be_visible()
    names = [f"Bartholomew Featherstonehaugh {n:02}" for n in range(20)]
    rows = [[int(n == member) for n in range(20)] for member in range(10)]
    evening.finish(evening.open(plan(names, seats=3)), rows)
    page.context.set_offline(False)
    expect(page.locator(".bar").last).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_text("Reconnecting")).to_be_hidden()
    page.faults[:] = [each for each in page.faults if "ERR_INTERNET_DISCONNECTED" not in each]
    page.set_viewport_size({"width": 320, "height": 640})
    assert_accessible(page)
