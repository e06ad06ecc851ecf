from dataclasses import replace
from datetime import UTC, datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from desk.forms.contests import ContestForm
from elections import configuration, contests, organisation, rules
from elections.models import Membership, Role
from meetings import lifecycle as meetings
from tests import factories
from tests.desk.api.client import Api
from tests.desk.api.elections_by_state import picture
from tests.desk.elections.forms import controls, errors, resubmit, submit, url


@pytest.fixture
def contest(owner):
    return factories.draft(owner, factories.plan(seats=1), voters=0).contests.get()


@pytest.fixture
def other(contest):
    user = factories.UserFactory(name="Bo Chen")
    Membership.objects.create(election=contest.election, user=user, role=Role.ORGANISER)
    return user


def change(contest, by, **changes):
    plan = replace(contests.plan_of(contest.election.contests.get()), **changes)
    contests.save(contest.election, plan, by=by, contest=contest)


def differences(response):
    assert "Nothing was saved" in errors(response)["__all__"]
    return {each.label: (each.was, each.now) for each in response.context["edit"].differences}


def test_a_stale_save_says_who_changed_what_and_can_be_made_again(owner_client, contest, other):
    page = owner_client.get(url("contest", contest.election, contest))
    change(contest, other, title="Board", options={"seats": 2, "quota": "hare"})

    refused = resubmit(owner_client, page, title="Council", description="Long and careful")
    assert "changed by Bo Chen" in errors(refused)["__all__"]
    assert differences(refused) == {
        "Title": ("Committee", "Board"),
        "Seats": ("1", "2"),
        "Quota": ("Droop: votes ÷ (seats + 1)", "Hare: votes ÷ seats"),
    }
    assert contest.election.contests.get().title == "Board"

    assert resubmit(owner_client, refused).status_code == 302
    saved = contest.election.contests.get()
    assert (saved.title, saved.description) == ("Council", "Long and careful")
    assert saved.options == {"method": "stv", "seats": 2, "quota": "hare"}


def test_a_change_through_the_api_counts_and_so_does_one_after_the_warning(owner_client, contest, other):
    page = owner_client.get(url("contest", contest.election, contest))
    for name in ("Dogwood", "Elm"):
        body = {"candidates": [{"name": "Ash"}, {"name": name}]}
        Api(other).patch(f"elections/{contest.election_id}/contests/{contest.pk}/", body)
        page = resubmit(owner_client, page, candidates="Ash\nFir")
        assert "Bo Chen" in errors(page)["__all__"]
        assert f"Added: <bdi>{name}</bdi>" in page.text
        assert controls(page)["candidates"] == ["Ash\r\nFir"]


def test_saving_twice_or_beside_a_change_that_the_form_leaves_alone_is_no_conflict(
    owner_client, contest, other
):
    page = owner_client.get(url("contest", contest.election, contest))
    change(contest, other, options={"seats": 1, "tie_order": ["Birch"]})
    for _click in range(2):
        assert resubmit(owner_client, page, title="Board", exclude_winners="on").status_code == 302
    assert contest.election.contests.get().options["tie_order"] == ["Birch"]


def test_a_change_between_the_check_and_the_lock_is_not_overwritten(
    owner_client, contest, other, monkeypatch
):
    plan = ContestForm.plan
    monkeypatch.setattr(ContestForm, "plan", lambda form: change(contest, other, title="Board") or plan(form))
    response = submit(owner_client, url("contest", contest.election, contest), description="Mine")
    assert "Nothing was saved" in errors(response)["__all__"]
    assert contest.election.contests.get().title == "Board"


def test_reserved_seats_are_compared_as_a_whole(owner_client, contest, other):
    page = owner_client.get(url("groups", contest.election, contest))
    change(contest, other, options={"groups": [{"name": "Conifers", "members": ["Cedar"], "min": 1}]})
    refused = resubmit(owner_client, page, group1_name="Pale", group1_members=["Ash", "Birch"])
    assert differences(refused) == {
        "Reserved seats": ("", "Conifers (at least 1, at most any number): Cedar")
    }
    resubmit(owner_client, refused)
    assert rules.groups_as_set(contest) == [{"name": "Pale", "members": ["Ash", "Birch"], "min": 1}]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("subject", "theirs", "mine"),
    [
        ("about", {"description": "Theirs"}, {"title": "Mine"}),
        ("voting", {"allow_changes": True, "quorum_percent": 12.5}, {"quorum_voters": 3}),
        ("proxies", {"proxies_in_quorum": False}, {"max_proxies": 2}),
        ("times", {"closes_at": datetime(2090, 6, 1, 16, tzinfo=UTC), "time_zone": "Asia/Tokyo"}, {}),
        ("email", {"send_email": False}, {"email_message": "Mine"}),
        ("publishing", {"audience": "voters"}, {"publish_on_close": True}),
        (None, {"organisation": "Theirs"}, {"reply_to": "mine@example.org"}),
    ],
)
def test_saving_settings_again_keeps_both_organisers_changes(
    owner_client, contest, other, subject, theirs, mine
):
    election = contest.election
    page = owner_client.get(url("setting", election, subject) if subject else url("organisation", election))
    configuration.change(election, by=other, **theirs)
    refused = resubmit(owner_client, page, **mine)
    assert len(differences(refused)) == len(theirs)
    assert "Bo Chen" in errors(refused)["__all__"]
    assert resubmit(owner_client, refused).status_code == 302
    election.refresh_from_db()
    assert {name: getattr(election, name) for name in theirs | mine} == theirs | mine


@pytest.mark.slow
@pytest.mark.parametrize("is_open", [False, True])
def test_a_statement_and_the_introduction_are_guarded_before_and_after_opening(owner_client, owner, is_open):
    election = (factories.opened if is_open else factories.draft)(owner)
    candidate = url("candidate", election, election.contests.get().candidates.first())
    for address, name in ((candidate, "statement"), (url("introduction", election), "description")):
        page = owner_client.get(address)
        submit(owner_client, address, **{name: "First"})
        refused = resubmit(owner_client, page, **{name: "Second"})
        assert list(differences(refused).values()) == [("", "First")]
        assert owner.email in errors(refused)["__all__"]
        assert resubmit(owner_client, refused).status_code == 302
        assert controls(owner_client.get(address))[name] == ["Second"]


def test_a_new_logo_conflicts_only_with_another(owner_client, contest, other):
    page = owner_client.get(url("organisation", contest.election))
    organisation.save_logo(contest.election, organisation.redrawn(picture()), by=other)
    refused = resubmit(owner_client, page, logo=SimpleUploadedFile("logo.png", picture()))
    assert differences(refused) == {"Logo": ("", "a new file")}
    assert "Choose your file again" in refused.text
    assert resubmit(owner_client, page).status_code == 302


def test_a_meetings_settings_are_guarded_too(owner_client, owner):
    meeting = meetings.create(by=owner, title="AGM")
    page = owner_client.get(reverse("meeting:settings", args=[meeting.pk]))
    meetings.change(meeting, by=owner, casting_vote=True)
    assert differences(resubmit(owner_client, page)) == {"The chair has a casting vote": ("No", "Yes")}


def test_the_rules_for_nominations_are_guarded_too(owner_client, contest, other):
    page = owner_client.get(url("open_nominations", contest.election))
    change(contest, other, supporters_needed=2)
    assert differences(resubmit(owner_client, page)) == {"Supporters needed for Committee": ("0", "2")}
