"""Mending a statement, a photo or the introduction while voting is open."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from ballots import casting
from elections import amendments, configuration, documents, lifecycle
from elections.exceptions import Conflict
from results import official_count
from tests import factories
from tests.ballots.views.forms import path_of, words
from tests.desk.api.client import Api, at
from tests.desk.api.elections_by_state import PDF, picture
from tests.desk.elections.forms import url
from tests.meetings.evening import Evening, motion, verified


@pytest.fixture
def election(owner):
    plans = factories.plan(), factories.plan([], "Dues", {"description": "Raise them"}, method="motion")
    return factories.opened(owner, *plans, description="Vote by Mya")


def test_late_changes_are_logged_and_noted_and_the_bundle_verifies(election, owner, owner_client):
    ash, key = election.contests.first().candidates.first(), factories.voting_keys(election)[0]
    assert "Changed since" not in Client().get(path_of(key)).text

    owner_client.post(url("candidate", election, ash), {"statement": "First try"})
    photo = SimpleUploadedFile("ash.png", picture())
    owner_client.post(url("candidate", election, ash), {"statement": "Second try", "photo": photo})
    page, bad = url("introduction", election), SimpleUploadedFile("a.pdf", b"No")
    assert "Not saved" in owner_client.post(page, {"description": "Not saved", "document": bad}).text
    owner_client.post(page, {"description": "Vote by May", "document": SimpleUploadedFile("A.pdf", PDF)})

    ballot = words(Client().get(path_of(key)))
    assert "Second try" in ballot and "Vote by May" in ballot and "Changed since voting opened (4)" in ballot
    assert f"The photo of Ash {election.log.last().at:%A}" in ballot
    old = [entry.data["old_text"] for entry in election.log.filter(data__has_key="old_text")]
    assert old == ["", "First try", "Vote by Mya"]
    assert election.log.filter(text='Changed the introduction. It was: "Vote by Mya"').exists()
    casting.cast(key, factories.answers(election, [1, 2, 3]))
    lifecycle.close(election, by=owner)
    official_count.finish(election)
    assert verified(election)
    with pytest.raises(Conflict):
        amendments.change_statement(ash, "Too late", by=owner)


def test_the_api_makes_and_lists_them(election, owner):
    api, ash = Api(owner), election.contests.first().candidates.first()
    api.post(at(election, f"candidates/{ash.pk}/statement/"), {"statement": "x" * 10_001}, status=400)
    assert api.post(at(election, f"candidates/{ash.pk}/statement/"), {"statement": "Hi"})["statement"] == "Hi"
    api.upload(at(election, "document/"), PDF, method="PUT")
    api.patch(at(election), {"description": "Lost", "title": "Frozen"}, status=409)

    reply = api.patch(at(election), {"description": "Vote by May"})

    assert [(each["subject"], each["candidate"]) for each in reply["amendments"]] == [
        ("statement", str(ash.pk)),
        ("document", None),
        ("introduction", None),
    ]
    assert (reply["description"], reply["document"]["size"]) == ("Vote by May", len(PDF))
    assert api.get(at(election, "document/")) == PDF


def test_no_route_changes_a_motion(election, owner, owner_client):
    api, contest = Api(owner), election.contests.last()
    yes = contest.candidates.first()
    api.patch(at(election, f"contests/{contest.pk}/"), {"description": "Lower them"}, status=409)
    api.upload(at(election, f"contests/{contest.pk}/document/"), PDF, method="PUT", status=409)
    api.post(at(election, f"candidates/{yes.pk}/statement/"), {"statement": "Means no"}, status=409)
    api.upload(at(election, f"candidates/{yes.pk}/photo/"), picture(), method="PUT", status=409)
    refused = owner_client.post(url("candidate", election, yes), {"statement": "Means no"})
    assert "is not a candidate" in refused.text

    vote = Evening(owner, 3, present=3).open(motion())
    with pytest.raises(Conflict, match="motion's wording"):
        configuration.change(vote, by=owner, description="And another thing")
    with pytest.raises(Conflict, match="motion's wording"):
        documents.attach(vote, None, "More.pdf", PDF, by=owner)
