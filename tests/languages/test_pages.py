"""No English is left on French pages and papers, and a page falls back on its election's language."""

import re
from dataclasses import replace
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from ballots.views import lost_link
from elections import configuration, copies, lifecycle
from elections.exceptions import Refused
from meetings import agenda
from meetings import lifecycle as meetings
from nominations import calls, decisions, members
from results import official_count, publication
from tests import factories
from tests.ballots.views.forms import hidden_fields, marks, path_of
from tests.desk.api.client import Api, at, fields
from tests.languages import french
from tests.meetings.evening import Evening
from tests.smtp import smtp  # noqa: F401

WOMEN = [{"name": "Femmes", "members": ["Chêne"], "min": 1}]


@pytest.fixture
def see(client):
    """Opens a page, or posts to it, in a browser that asks for French."""

    def seen(path, form=None, status=200):
        request = client.get if form is None else client.post
        page = request(path, form, follow=True, headers={"Accept-Language": "fr"})
        assert page.status_code == status
        assert '<html lang="fr">' in page.text
        assert not french.english_in(page.text), path
        return page

    return seen


def test_the_check_finds_english():
    assert french.english_in('<p>Votre <b>choice</b></p><a title="Abstain">') == ["abstain", "choice"]


def test_nominations_and_proxies(owner, see):
    contest = french.plan(groups=WOMEN, seats=2, extra={"supporters_needed": 1})
    election = french.draft(owner, contest, language="en", max_proxies=1)
    calls.open_nominations(election, by=owner, word_limit=2)
    zoe, andre, ines, *_others = (key.text for key in factories.voting_keys(election))
    stand = f"/n/{zoe}/{election.contests.get().pk}/"
    see(stand, {"statement": "un deux trois"}, 400)
    see(stand, {"statement": "\0", "photo": SimpleUploadedFile("moi.png", b"rien")}, 400)
    see(stand, {"statement": "un deux"})
    see(stand + "withdraw/")
    see(stand + "propose/", {"typed": "x" * 300}, 400)
    see(stand + "propose/", {"typed": french.NAMES[1]})
    see(f"/n/{andre}/", {"address": "ici"}, 400)
    nomination = members.own_nomination(election.voters.first(), election.contests.get().pk)
    see(f"/support/{nomination.pk}/", {"key": "ZZZZ"}, 400)
    see(f"/support/{nomination.pk}/", {"key": zoe}, 400)
    see(f"/support/{nomination.pk}/", {"key": ines})
    decisions.accept(election, nomination, by=owner)
    see(f"/v/{zoe}")
    see(f"/v/{andre}/proxy/", {"action": "ask", "holder": french.NAMES[1]}, 400)
    see(f"/v/{andre}/proxy/", {"action": "ask", "holder": french.NAMES[0]})
    see(f"/v/{zoe}/proxy/")
    for action in ("accept", "hand_back"):
        see(f"/v/{zoe}/proxy/", {"action": action, "principal": election.voters.all()[1].pk})
    see(f"/v/{zoe}/proxy/", {"action": "accept"}, 409)
    calls.close_nominations(election, by=owner)
    see(stand, {"statement": "trop tard"}, 400)
    assert all(french.english_in(entry.text) for entry in election.log.all())


@pytest.mark.usefixtures("smtp")
def test_keys_ballots_and_errors(owner, see, client, monkeypatch):
    reopen = french.plan(extra={"reopen_nominations": True})
    election = french.draft(owner, reopen, french.plan([], "Bateau", method="motion"), language="en")
    path = path_of(factories.voting_keys(election)[0])
    see(path)
    lifecycle.open_voting(election, by=owner)
    see(path, marks([1, 1]), 400)
    review = see(path, marks([1, 2]))
    see(path, hidden_fields(review) | {"step": "cast"})
    see("/v/", {"key": "ZZZZ"}, 400)
    see("/v/ZZZZ", status=404)
    see("/lost/", {"email": "zoe@example.org"})
    see("/v/", {"key": "Z" * 2_000_001}, 413)
    see("/ailleurs/", status=404)
    see(f"/lost/{uuid4()}/", status=404)
    see(f"/results/{election.pk}/", status=403)
    monkeypatch.setattr(lost_link, "REQUESTS", replace(lost_link.REQUESTS, limit=0))
    see("/lost/", {"email": "zoe@example.org"}, 429)
    client.raise_request_exception = False
    monkeypatch.setattr(lost_link, "render_page", lambda *given: 1 / 0)
    see("/lost/", status=500)
    lifecycle.open_voting(anyone := french.draft(owner, electorate="open_link"), by=owner)
    see(f"/o/{anyone.open_code}")


def test_a_part_of_the_result_that_is_held_back(owner, see):
    election = factories.closed(owner, rows=[[1, 2, 3]])
    official_count.finish(election)
    publication.publish(election, by=owner, detail=False)
    see(f"/results/{election.pk}/bundle.zip", status=403)
    see(f"/results/{election.pk}/downloads/{election.contests.get().pk}/ballots.csv", status=403)


def test_a_meetings_phone(owner, see):
    evening = Evening(owner, [{"name": name} for name in french.NAMES], present=None, self_check_in=True)
    configuration.change(evening.meeting, by=owner, title="Assemblée")
    path = f"/m/{evening.keys[0].text}"
    code = {"step": "check_in", "code": evening.meeting.room.check_in_code}
    see(path, code, 400)
    meetings.open_meeting(evening.meeting, by=owner)
    see(path, code | {"code": "0"}, 400)
    see(path, code)
    vote = evening.open(french.plan([], "Bateau", method="motion"))
    late = hidden_fields(see(path)) | {"choice-0": "0", "step": "cast"}
    evening.finish(vote)
    see(path, late, 409)
    see("/m/", {"key": "ZZZZ"}, 400)


def test_slips_papers_and_posters_are_in_the_elections_language(owner, owner_client):
    plans = [
        french.plan(seats=2, groups=WOMEN, extra={"reopen_nominations": True}),
        french.plan(title="Logo", method="score"),
        french.plan(title="Lieu", method="approval", max_approvals=2),
        french.plan([], "Bateau", method="motion"),
    ]
    election = french.draft(owner, *plans, closes_at=french.CLOSES)
    lifecycle.open_voting(election, by=owner)
    slips = owner_client.post(reverse("roll:slips", args=[election.pk]), {"who": "everyone"}).text
    paper = owner_client.get(reverse("roll:blank_paper", args=[election.pk])).text
    anyone = french.draft(owner, electorate="open_link")
    poster = owner_client.get(reverse("roll:roll", args=[anyone.pk]), follow=True).text
    for page, expected in ((slips, "clé secrète"), (paper, "Rouvrir les candidatures"), (poster, "scannez")):
        for_organiser, _tag, printed = page.partition(' lang="fr">')
        assert "Sign out" in for_organiser
        assert expected in printed
        assert not french.english_in(re.split('</main>|<div class="actions">', printed)[0])


@pytest.mark.parametrize(
    ("accepted", "query", "language"),
    [
        ("", "", "fr"),
        ("ja,*;q=0.1", "", "fr"),
        ("ja,de;q=0", "", "fr"),
        ("ja,en-US;q=0.5", "", "en-gb"),
        ("ja", "?lang=en-gb", "en-gb"),
    ],
)
def test_a_page_falls_back_on_the_elections_language(owner, client, accepted, query, language):
    election = french.draft(owner, max_proxies=1)
    calls.open_nominations(election, by=owner)
    key = factories.voting_keys(election)[0].text
    member = Evening(owner, 1, present=None, language="fr").keys[0].text
    client.get(f"/v/{key}{query}")
    for path in (f"/v/{key}", f"/v/{key}/proxy/", f"/lost/{election.pk}/", f"/m/{member}"):
        page = client.get(path, follow=True, headers={"Accept-Language": accepted})
        assert f'<html lang="{language}">' in page.text
        assert page["Content-Language"] == language
    assert '<html lang="en-gb">' in client.get("/v/").text


def test_an_organisers_error_pages_stay_in_english(owner_client):
    assert "Page not found" in owner_client.get("/nowhere/", headers={"Accept-Language": "fr"}).text


def test_copies_keep_the_language_and_votes_follow_their_meeting(owner, owner_client):
    assert copies.copy(french.draft(owner), by=owner).language == "fr"
    evening = Evening(owner, 1, present=1, language="de")
    vote = evening.add()
    assert vote.language == "de"
    owner_client.post(reverse("desk:organisation", args=[evening.meeting.pk]), {"language": "es"})
    assert agenda.votes(evening.meeting).get().language == "es"
    assert evening.meeting.log.filter(text="Changed the settings. Language: Español.").exists()
    with pytest.raises(Refused, match="the meeting settles that"):
        configuration.change(vote, by=owner, language="fr")


def test_the_api_sets_the_language_and_refuses_one_that_we_lack(owner):
    api, election = Api(owner), factories.opened(owner)
    assert api.get(at(election))["language"] == "en"
    assert api.patch(at(election), {"language": "de"})["language"] == "de"
    assert fields(api.patch(at(election), {"language": "it"}, status=400)) == ["language"]


def test_the_front_page_leads_a_voter_on_in_their_language(owner, see):
    page = see("/")
    assert 'href="/v/"' in page.text
    assert 'href="/lost/"' in page.text


def test_a_colon_has_its_space(db, see):
    assert re.search(r"Erreur\s:", see("/v/", {"key": "ZZZZ"}, 400).text)


def test_a_receipt_says_where_to_check_it_once_the_result_is_out(owner, see):
    election = french.draft(owner)
    lifecycle.open_voting(election, by=owner)
    path = path_of(factories.voting_keys(election)[0])
    review = see(path, marks([1, 2, 3]) | {"step": "review"})
    assert "Vérifier le dépouillement" not in see(path, hidden_fields(review) | {"step": "cast"}).text
    lifecycle.close(election, by=owner)
    official_count.finish(election)
    publication.publish(election, by=owner, detail=False)
    assert "Vérifier le dépouillement" in see(path).text
