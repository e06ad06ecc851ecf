import pytest
from django.urls import reverse

from tests import factories
from tests.ballots.views.forms import path_of, words

NOTE = "No name is stored with the vote."


@pytest.mark.parametrize("step", ["edit", "review"])
def test_each_voter_sees_their_own_name_or_failing_that_their_address(owner, client, step):
    election = factories.opened(owner, voters=4)
    election.voters.filter(position=2).update(name="<b>Bo</b>")
    election.voters.filter(position=3).update(name="")
    election.voters.filter(position=4).update(name="", email="")

    pages = [words(client.post(path_of(key), {"step": step})) for key in factories.voting_keys(election)]

    for page, name in zip(pages, ["Voter 1", "&lt;b&gt;Bo&lt;/b&gt;", "voter3@example.org"], strict=False):
        assert f"Ballot for {name} {NOTE}" in page
    assert [page.count("Ballot for") for page in pages] == [1, 1, 1, 0]


def test_an_open_link_names_nobody_and_a_preview_shows_where_the_name_goes(owner, owner_client, client):
    poll = factories.opened(owner, electorate="open_link")
    page = words(client.get(f"/o/{poll.open_code}", follow=True))
    assert "Review your ballot" in page and "Ballot for" not in page
    preview = owner_client.get(reverse("ballots:preview", args=[factories.draft(owner).pk]))
    assert "Each voter sees their own name here." in preview.text


def test_only_a_translation_says_that_a_machine_made_it(owner, client):
    path = path_of(factories.voting_keys(factories.opened(owner))[0])
    assert "by machine" not in client.get(path).text
    for language, word in (("de", "Maschinell"), ("es", "automática"), ("fr", "automatique")):
        assert word in client.get(path, {"lang": language}).text
