import html
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from django.utils.html import strip_tags

from elections import lifecycle
from elections.models import Photo
from elections.templatetags.markdown import escaped, markdown
from nominations import calls, decisions, members
from nominations.models import Call, Nomination
from tests.desk.api.elections_by_state import picture
from tests.desk.elections.forms import controls
from tests.nominations.steps import accepted, ballot, stand, state, women


def page(election, who, rest=""):
    return f"/n/{election.keys[who]}/{election.contest.pk}/{rest}"


def home(client, election, who, **query):
    return client.get(f"/v/{election.keys[who]}", follow=True, **query).text


def upload(content):
    return SimpleUploadedFile("me.png", content)


def test_a_refused_form_keeps_the_words_the_ticks_and_the_photo(client, election, owner):
    words = "very " * 21
    sent = {"statement": words, "groups": women(election).pk, "photo": upload(picture())}
    refused = client.post(page(election, 0), sent)

    assert refused.status_code == 400 and "Your statement has 21 words. The limit is 20." in refused.text
    assert controls(refused)["statement"] == [words] and not Nomination.objects.exists()
    client.post(page(election, 0), controls(refused) | {"statement": "Short."})
    candidate = accepted(election, 0, owner).candidate
    assert (candidate.statement, [each.name for each in candidate.groups.all()]) == ("Short.", ["Women"])
    assert client.get(f"/photos/{candidate.pk}/{candidate.photo_version}.jpg").content.startswith(b"\xff\xd8")


@pytest.mark.parametrize("content", [b"", b"not a picture", picture()[:40]])
def test_a_photo_that_is_no_image_is_refused(client, election, content):
    refused = client.post(page(election, 0), {"statement": "Mine.", "photo": upload(content)})

    assert "That file is not a picture." in refused.text and controls(refused)["statement"] == ["Mine."]


def test_a_form_sent_after_the_deadline_comes_back_with_its_words(client, election):
    Call.objects.update(closes_at=timezone.now() - timedelta(seconds=1))
    refused = client.post(page(election, 0), {"statement": "Too late."})

    assert "Nominations closed at" in refused.text and controls(refused)["statement"] == ["Too late."]
    assert not Nomination.objects.exists()
    assert "Nominations closed on" in home(client, election, 0)


def test_changing_language_keeps_the_form_and_saves_nothing(client, election):
    shown = client.post(page(election, 0) + "?lang=fr", {"statement": "Brouillon", "step": "edit"})

    assert "Votre candidature" in shown.text and controls(shown)["statement"] == ["Brouillon"]
    assert not Nomination.objects.exists()


def test_only_a_change_of_groups_needs_accepting_again(client, election, owner):
    accepted(election, 0, owner, statement="First.")
    client.post(page(election, 0), {"statement": "Second.", "photo": upload(picture())})
    assert election.contest.candidates.get().statement == "Second." and Photo.objects.exists()
    client.post(page(election, 0), {"statement": "Second.", "remove_photo": "on"})
    assert state(election, 0) == "accepted" and not Photo.objects.exists()

    client.post(page(election, 0), {"statement": "Second.", "groups": women(election).pk})

    assert (state(election, 0), ballot(election)) == ("awaiting_decision", [])


def test_withdrawing_takes_a_candidate_off_the_ballot(client, election, owner):
    accepted(election, 0, owner, groups=[women(election).pk])
    accepted(election, 1, owner)
    client.post(page(election, 0, "withdraw/"))

    assert (state(election, 0), ballot(election)) == ("withdrawn", ["Voter 2"])


def test_members_see_only_the_accepted_and_a_reason_is_for_the_nominee(client, election, owner):
    accepted(election, 0, owner)
    stand(election, 1)
    decisions.reject(election, stand(election, 2), "Subscription <b>unpaid</b>", by=owner)

    shown = home(client, election, 3)
    assert "Voter 1" in shown and not any(each in shown for each in ("Voter 2", "Voter 3", "unpaid"))
    assert "Subscription &lt;b&gt;unpaid" in home(client, election, 2)


def test_a_proposal_shows_nothing_of_the_roll(client, election):
    election.voters.filter(position__in=[3, 4]).update(name="Twin")
    stand(election, 4)
    pages = set()
    for typed in ("voter2@example.org", "Twin", "Nobody Known", "voter5@example.org"):
        reply = client.post(page(election, 0, "propose/"), {"typed": typed}, follow=True)
        pages.add(reply.text.replace(typed, ""))
        election.members[0].proposals.update(voter=election.members[2])

    assert len(pages) == 1
    assert state(election, 1) == "awaiting_consent"
    assert client.get(f"/support/{election.members[1].nominations.get().pk}/").status_code == 404


def test_a_proposer_is_a_supporter_once_the_nominee_consents(client, election):
    for who in (1, 2):
        client.post(page(election, 0, "propose/"), {"typed": f"voter {who + 1}"})
    assert "Agree to stand" in home(client, election, 1)

    client.post(page(election, 1), {})
    client.post(page(election, 2, "withdraw/"))

    assert (state(election, 1), state(election, 2)) == ("awaiting_decision", "declined")
    assert "That is you." in client.post(page(election, 0, "propose/"), {"typed": "Voter 1"}).text


def test_a_member_has_only_so_many_proposals(client, election, monkeypatch):
    monkeypatch.setattr(members, "MOST_PROPOSALS", 2)
    replies = [client.post(page(election, 0, "propose/"), {"typed": name}) for name in "AABC"]

    assert [each.status_code for each in replies] == [302, 302, 302, 400]


def test_the_passed_round_address_needs_a_key_of_ones_own_and_keeps_none(client, election):
    address = f"/support/{stand(election, 0, statement='Unseen so far').pk}/"
    shown = client.get(address).text
    assert "Voter 1" in shown and "Unseen" not in shown

    assert "not recognised" in client.post(address, {"key": "A" * 20}).text
    assert "your own nomination" in client.post(address, {"key": election.keys[0]}).text
    thanked = client.post(address, {"key": f"https://example.org/n/{election.keys[1]}/"}, follow=True)
    assert "support is recorded" in thanked.text
    assert election.keys[1] not in thanked.text + str(thanked.redirect_chain)
    assert "already support" in client.post(address, {"key": election.keys[1]}).text

    confirm = client.post(f"/n/{election.keys[2]}/", {"address": f"Back me! https://example.org{address}"})
    assert "You support:" in client.post(confirm["Location"], follow=True).text


def test_someone_without_a_vote_in_the_contest_cannot_stand_or_support(client, election):
    address = f"/support/{stand(election, 0).pk}/"
    election.voters.filter(position=2).update(has_vote=False)

    assert "Only those who can vote" in client.post(address, {"key": election.keys[1]}).text
    refused = client.post(page(election, 1), {"statement": "Mine."})
    assert "Only those who can vote" in refused.text and controls(refused)["statement"] == ["Mine."]


def test_a_member_whom_the_roll_knows_by_address_gives_a_name(client, election, owner):
    election.voters.update(name="")
    assert "Enter your name." in client.post(page(election, 0), {}).text
    client.post(page(election, 0), {"name": " ليلى  حداد "})
    election.members = list(election.voters.all())

    assert accepted(election, 0, owner).candidate.name == "ليلى حداد"


def test_the_link_shows_the_ballot_once_voting_opens(client, election, owner):
    accepted(
        election, 0, owner, groups=[women(election).pk], statement="[Vote](https://example.org) <i>me</i>"
    )
    calls.close_nominations(election, by=owner)
    lifecycle.open_voting(election, by=owner)

    shown = client.get(f"/n/{election.keys[1]}/", follow=True)

    assert shown.redirect_chain == [(f"/v/{election.keys[1]}", 302)]
    assert "[Vote](https://example.org) &lt;i&gt;me&lt;/i&gt;" in strip_tags(shown.text)
    assert ">https://example.org</a>" in shown.text


@pytest.mark.parametrize(
    "text",
    [
        "# Head\n1. one\n2) two\n- three\n+ four\n> five\n\n---\n===",
        "*a* _b_ `c` \\* &amp; <https://example.org> ![d](e)\n\n[f]: https://example.org\n[f]",
        "~~~\ncode\n~~~\nend\\\nline",
    ],
)
def test_a_statement_shows_as_it_was_typed(text):
    assert html.unescape(strip_tags(markdown(escaped(text)))).split() == text.split()


def test_ordinary_prose_is_stored_unchanged():
    prose = 'I\'m well-known (2nd year).\nR&D, "fees" <b>and</b> 3 > 2.\n\nVote for me!'
    assert escaped(prose) == prose
