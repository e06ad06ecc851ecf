"""The chair's page and the door, without JavaScript."""

from dataclasses import replace
from uuid import uuid4

import pytest
from django.urls import get_resolver, reverse

from ballots import papers
from elections.models import Election
from meetings import agenda, lifecycle
from meetings.models import Attendance
from results import casting_votes
from tests.browser import assert_accessible
from tests.factories import plan
from tests.meetings.evening import NO, YES, Evening, motion, outcome
from tests.test_permissions import walk
from voters import proxies


@pytest.fixture
def evening(owner):
    return Evening(owner, quorum_voters=6, max_proxies=1)


@pytest.fixture
def press(owner_client, evening):
    def post(name, *ids, **fields):
        url = reverse(f"meeting:{name}", args=[evening.meeting.pk, *(each.pk for each in ids)])
        response = owner_client.post(url, fields, follow=True)
        assert response.status_code == 200
        return response.content.decode()

    return post


def state(vote):
    return Election.objects.get(pk=vote.pk).state


def test_a_typed_motion_opens_with_one_press_and_a_double_click_makes_one(evening, press):
    form = {"wording": "That it be " + "very " * 60 + "long", "majority": "2/3 present", "token": uuid4()}

    pages = [press("motion", **form) for _click in range(2)]

    vote = evening.meeting.votes.get()
    contest = vote.contests.get()
    assert (vote.state, contest.description) == ("open", form["wording"])
    assert (contest.options["majority"], contest.options["of"]) == ("2/3", "eligible")
    assert not any("notice error" in page for page in pages)


def test_a_motion_that_is_refused_is_not_lost(press):
    page = press("motion", wording="x" * 5001, majority="simple")

    assert "at most 5000" in page and "x" * 5001 in page


def test_opening_without_a_quorum_asks_first(evening, press):
    vote = evening.add()
    evening.leave(0)

    assert "it needed 6 voters, and had 5 of 8 members present" in press("open_vote", vote)
    assert state(vote) == "draft"
    press("open_vote", vote, confirmed=1)
    assert state(vote) == "open"


def test_closing_asks_first_only_while_people_are_still_voting(evening, press):
    vote = evening.open()
    for member in range(5):
        evening.cast(vote, member)

    assert "1 of the 6 voters has not voted yet" in press("close_vote", vote)
    evening.cast(vote, 5)
    pages = [press("close_vote", vote) for _chair in range(2)]

    assert state(vote) == "closed" and vote.log.filter(action="closed").count() == 1
    assert "notice error" not in pages[1]


def test_a_repeat_after_one_arrival_asks_first(evening, press):
    vote = evening.finish(evening.open(), [YES, NO])
    evening.arrive(7)

    assert "differ from last time by 1 person" in press("take_again", vote)


def test_a_vote_opened_in_error_is_cancelled_and_can_be_taken_again(evening, press):
    vote = evening.open()

    press("cancel_vote", vote)
    assert state(vote) == "open"
    press("cancel_vote", vote, confirmed=1)
    press("take_again", vote)

    assert [each.state for each in agenda.votes(evening.meeting)] == ["cancelled", "open"]


def test_the_tellers_count_of_papers_joins_the_ballots(evening, press, owner, work):
    proxies.appoint(evening.members[7], evening.members[0], by=owner)
    vote = evening.open()
    for member in (4, 5, 7):
        press("hand_out", vote, evening.members[member])
    evening.finish(vote, [YES])

    assert "number handed out is 3" in press("count_papers", vote, papers_0=2, papers_1=2)
    assert "2 of the 3 papers" in press("count_papers", vote, papers_1=2)
    assert not papers.batch(vote).exists()
    press("count_papers", vote, papers_1=2, blank=1)
    work()

    assert outcome(vote)["result"]["totals"] == {"Yes": 1, "No": 2}
    assert Election.objects.get(pk=vote.pk).result.summary["turnout"]["by_proxy"] == 1


def test_a_casting_vote_is_confirmed_before_it_is_final(evening, press, work):
    vote = evening.finish(evening.open(motion(extra={"on_tie": "decide"})), [YES, NO])
    tie = casting_votes.waiting(vote)
    form = {"tie": tie.pk, "for": tie.contest.candidates.get(name="Yes").pk}

    press("decide_tie", vote, **form)
    assert casting_votes.waiting(vote)
    press("decide_tie", vote, **form, confirmed=1)
    work()

    assert outcome(vote)["result"]["carried"]


def test_the_chair_is_not_shown_the_winner_before_the_room(evening, press):
    vote = evening.finish(evening.open(plan()), [[1, 0, 0]] * 2 + [[0, 1, 0]] * 2 + [[2, 0, 1]])

    assert "Elected:" not in press("chair")
    assert "Elected: Ash." in press("show_vote", vote, step=99)


def test_the_door_checks_in_by_slip_or_by_the_one_name_that_matches(evening, press):
    assert "Member 6 is checked in" in press("door", find=evening.keys[6].url)
    assert "already checked in" in press("door", find=evening.keys[6].printed)
    press("door", find="member")
    press("door", find="member7@", as_typed="")
    assert Attendance.objects.count() == 7

    assert "Member 7 is checked in" in press("door", find="member7@")
    assert "Member 7 is checked out" in press("at_door", evening.members[7], out="")


def test_the_door_says_nothing_of_another_meetings_key(evening, press, owner):
    other = Evening(owner, present=None)

    assert "No member matches" in press("door", find=other.keys[0].text)


def test_a_meetings_log_has_its_votes_too(owner_client, evening):
    evening.finish(evening.open(motion("Boat")))

    page = " ".join(owner_client.get(reverse("desk:log", args=[evening.meeting.pk])).text.split())

    assert "<bdi>Boat</bdi>: Closed voting." in page and "Opened the meeting." in page


def test_no_page_of_an_election_fails_for_a_meeting_or_a_vote(owner_client, evening):
    votes = [evening.finish(evening.open(), [YES]), evening.open(), evening.add()]
    failed = []
    for election in (evening.meeting, *votes):
        for name, arguments, _view in walk(get_resolver()):
            if arguments == ("election_id",) and not name.startswith("api:"):
                owner_client.raise_request_exception = False
                response = owner_client.get(reverse(name, args=[election.pk]))
                failed += [(name, election.state)] * (response.status_code >= 500)

    assert not failed


def test_a_vote_cancelled_by_a_double_click_goes_back_on_the_agenda_once(evening, press):
    vote = evening.open()
    evening.add(motion("Later business"))

    pages = [press("cancel_vote", vote, confirmed=1, put_back="on") for _click in range(2)]

    assert [(each.title, each.state) for each in agenda.votes(evening.meeting)] == [
        (vote.title, "cancelled"),
        (vote.title, "draft"),
        ("Later business", "draft"),
    ]
    assert "Take again" not in pages[1] and "notice error" not in pages[1]


def test_prepared_motions_follow_the_meetings_casting_vote(evening, owner, owner_client):
    taken, earlier = evening.open(), evening.add()
    election = evening.add(plan(["Ann", "Bob"], "Chair"))

    lifecycle.change(evening.meeting, by=owner, casting_vote=True)

    assert [each.contests.get().on_tie for each in (taken, earlier, election)] == ["lot", "decide", "lot"]
    page = owner_client.get(reverse("meeting:add_vote", args=[evening.meeting.pk]), {"purpose": "motion"})
    assert page.context["form"]["on_tie"].value() == "decide"
    lifecycle.change(evening.meeting, by=owner, casting_vote=False)
    assert earlier.contests.get().on_tie == "lot"


def test_a_vote_for_a_small_section_asks_first_and_its_repeat_ignores_other_arrivals(owner, owner_client):
    evening = Evening(owner, [{"sections": ["Juniors"]}] * 2 + [{"sections": ["Seniors"]}] * 6)
    vote = evening.add(replace(motion(), sections=["Juniors"]))

    page = owner_client.post(reverse("meeting:open_vote", args=[evening.meeting.pk, vote.pk]))

    assert "fewer than 5 voters" in page.content.decode()
    evening.finish(evening.start(vote), [YES, NO])
    evening.arrive(7)
    again = agenda.repeat(vote, by=owner)
    assert agenda.telling_difference(again) == 0
    evening.leave(0, 1)
    page = owner_client.post(reverse("meeting:open_vote", args=[evening.meeting.pk, again.pk]))
    assert "nobody could vote" in page.content.decode()


def test_an_unopposed_post_is_declared_with_no_warning_about_secrecy(owner, owner_client):
    evening = Evening(owner, present=2)
    vote = evening.add(replace(plan(["Ann"], "Treasurer", seats=1), if_unopposed="declare"))

    owner_client.post(reverse("meeting:open_vote", args=[evening.meeting.pk, vote.pk]))

    assert state(vote) in ("closed", "counted")


def test_the_chair_can_read_out_the_whole_of_a_long_motion(evening, press):
    page = press("motion", wording="That " + "notwithstanding " * 20 + "the end", majority="simple")

    assert evening.meeting.votes.get().title.endswith(" notwithstanding…")
    assert "notwithstanding the end" in page


def test_closing_the_meeting_says_first_what_is_unfinished(evening, press, owner):
    vote = evening.open()
    papers.hand_out(vote.voters.first(), by=owner)

    page = press("close")
    assert "is still open" in page and "Close the meeting?" not in page
    press("close_vote", vote, confirmed=1)
    assert "has no result yet" in press("close")


def test_confirming_papers_leads_back_to_the_chair(evening, press, owner, owner_client):
    vote = evening.open()
    papers.hand_out(vote.voters.first(), by=owner)
    press("close_vote", vote, confirmed=1)

    response = owner_client.post(reverse("roll:confirm_papers", args=[vote.pk]), {"papers": 0})

    assert response.url == reverse("meeting:chair", args=[evening.meeting.pk])


def test_the_door_finds_names_typed_without_their_accents(owner, owner_client):
    names = ["Léa Côté", "Lea Brown", "Al O'Neil", "Łukasz (Luke) Øst"]
    evening = Evening(owner, [{"name": name} for name in names], present=0)
    door = reverse("meeting:door", args=[evening.meeting.pk])

    def found(text):
        rows = owner_client.post(door, {"find": text, "as_typed": ""}).context["rows"]
        return [row.member.name for row in rows]

    assert found("lea") == names[:2]
    assert [found(text) for text in ("COTE", "o’neil", "lukasz (luke) ost", "[.*\\")] == [
        [names[0]],
        [names[2]],
        [names[3]],
        [],
    ]


def test_a_closed_meetings_names_can_be_erased_from_its_pages(evening, press, owner_client):
    url = reverse("roll:erase", args=[evening.meeting.pk])
    assert owner_client.get(url).status_code == 302
    press("close", confirmed=1)

    assert "Erase for good" in owner_client.get(url).content.decode()
    assert owner_client.post(url, follow=True).status_code == 200
    assert not evening.meeting.voters.exclude(name="").exists()


@pytest.mark.slow
def test_the_second_half_of_a_double_click_does_not_take_the_next_step(evening, new_page, owner):
    vote = evening.add(replace(motion(), description="A long explanation. " * 80))
    page = new_page(user=owner, viewport={"width": 320, "height": 700})
    page.goto(reverse("meeting:chair", args=[evening.meeting.pk]))
    button = page.get_by_role("button", name="Open the next vote")

    assert not button.evaluate(
        "b => b.dispatchEvent(new MouseEvent('click', {detail: 2, bubbles: true, cancelable: true}))"
    )
    button.click()

    page.get_by_role("button", name="Close the vote").wait_for()
    assert state(vote) == "open"
    assert_accessible(page)
    page.get_by_role("link", name="Cancel the vote").click()
    page.get_by_label("Put it back").wait_for()
    assert_accessible(page)
