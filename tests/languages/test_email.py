"""Email in the election's language, and the voter's name in its subject, through a real SMTP server."""

import pytest
from django.urls import reverse

from ballots import casting
from elections import amendments, configuration, deadlines, lifecycle
from meetings import lifecycle as meetings
from nominations import calls, decisions, members
from results import official_count, publication
from tests import factories
from tests.languages import french
from tests.smtp import link_in, smtp, text_of  # noqa: F401
from voters import proxies, proxy_requests
from voters.mail import circulars, outbox
from voters.models import Kind, Voter

BY_MACHINE = "Le texte type de cet e-mail est une traduction automatique."


@pytest.fixture
def sent(smtp, work):  # noqa: F811
    def arrived():
        work()
        found, smtp.messages = smtp.messages, []
        return found

    return arrived


@pytest.mark.slow
def test_every_kind_of_email_is_wholly_in_french(owner, sent, monkeypatch):
    kinds, subjects = set(), set()
    content_for = outbox.messages.content_for
    monkeypatch.setattr(
        outbox.messages, "content_for", lambda kind, *rest: kinds.add(kind) or content_for(kind, *rest)
    )

    def check():
        for message in (messages := sent()):
            html, subject = text_of(message, "html"), message["Subject"]
            assert not french.english_in(f"{subject} {text_of(message)} {html}"), text_of(message)
            assert '<html lang="fr">' in html
            assert BY_MACHINE in html
            assert BY_MACHINE in text_of(message)
            assert message.raw.partition(b"\r\n\r\n")[0].isascii()
            subjects.add(subject)
        assert messages

    motion = french.plan([], "Achat du bateau", method="motion")
    settings = {"max_proxies": 2, "allow_changes": True, "closes_at": french.CLOSES, "quorum_percent": 10}
    election = french.draft(owner, french.plan(), motion, **settings)
    zoe, andre, ines, loic, _maelle = election.voters.all()
    council = election.contests.first()
    calls.open_nominations(election, by=owner, closes_at=french.CLOSES)
    for proposer in (zoe, ines):
        members.propose(proposer, council.pk, andre.name)
    check()
    nomination = members.stand(andre, council.pk, members.Entry())
    decisions.reject(election, nomination, "Hors délai", by=owner)
    check()
    decisions.accept(election, nomination, by=owner)
    proxy_requests.ask(ines, zoe.name)
    proxies.appoint(loic, zoe, by=owner)
    check()
    calls.close_nominations(election, by=owner)
    lifecycle.open_voting(election, by=owner)
    check()
    key = factories.voting_keys(election)[0]
    for principal in (None, loic.pk):
        casting.cast(key, factories.answers(election, [1, 2, 3, 4], [1, 0]), on_behalf_of=principal)
    outbox.remind(election, by=owner)
    outbox.send_lost_link(election, andre.email)
    outbox.send_lost_link(election, loic.email)
    outbox.send_trial(election, by=owner)
    circulars.send(election, subject="Café offert", text="Venez.", to="everyone", by=owner)
    amendments.withdraw(council.candidates.get(name="Hêtre"), by=owner)
    check()
    deadlines.bring_forward(election, french.CLOSES.replace(month=2), "Erreur", by=owner, confirmed=True)
    check()
    lifecycle.close(election, by=owner)
    official_count.finish(election)
    publication.publish(election, by=owner, audience="voters")
    check()
    lifecycle.open_voting(cancelled := french.draft(owner), by=owner)
    sent()
    lifecycle.cancel(cancelled, "Erreur", by=owner)
    check()

    assert kinds == set(Kind)
    assert {
        "Zoé Lefèvre - Votez dès maintenant : Assemblée générale",
        "Inès Noël - Café offert",
        "Résultat : Assemblée générale",
    } <= subjects


@pytest.mark.parametrize(
    ("language", "tag", "subject", "date"),
    [
        ("en", "en-gb", "Vote now", "Friday 3 March 2090, 17:00"),
        ("de", "de", "Jetzt abstimmen", "Freitag, 3. März 2090, 17:00"),
        ("es", "es", "Ya puede votar", "viernes 3 de marzo de 2090, 17:00"),
    ],
)
def test_a_change_of_language_holds_for_mail_that_waits(owner, sent, language, tag, subject, date):
    election = factories.opened(owner, voters=1, language="fr", closes_at=french.CLOSES)
    configuration.change(election, by=owner, language=language)
    [message] = sent()
    assert message["Subject"] == f"Voter 1 - {subject}: Annual election"
    assert message["Content-Language"] == tag
    assert date in text_of(message)
    assert "by machine" not in text_of(message)


def test_those_who_share_an_inbox_can_tell_their_links_apart(owner, sent, client):
    factories.opened(owner, voters=4)
    middle = "de la Concepción del Sagrado Corazón Fernández"
    names = ["", f"Ana {middle} Peña", f"Luis {middle} Peña", f"Ana {middle} Ruiz"]
    for position, name in enumerate(names, 1):
        Voter.objects.filter(position=position).update(name=name, email="home@example.org")
    nameless, *named = sent()
    assert nameless["Subject"] == "Vote now: Annual election"
    assert named[0]["Subject"] == "Ana de la Concepción…azón Fernández Peña - Vote now: Annual election"
    assert len({each["Subject"] for each in named}) == 3
    assert names[2] in client.get(link_in(named[1])).text


def test_a_meeting_invites_in_its_language(owner, sent):
    meeting = meetings.create(by=owner, **french.SETTINGS)
    meeting.voters.create(position=1, name="Zoé", email="zoe@example.org")
    meetings.invite(meeting, by=owner)
    [message] = sent()
    assert not french.english_in(text_of(message))


def test_the_preview_of_a_message_is_what_is_sent(owner, owner_client, sent):
    lifecycle.open_voting(election := french.draft(owner), by=owner)
    sent()
    words = {"subject": "Café offert", "text": "Venez.", "to": "everyone"}
    page = owner_client.post(reverse("roll:message", args=[election.pk]), words).text
    circulars.send(election, by=owner, **words)
    message = sent()[0]
    card = page.partition('<div class="card" lang="fr">')[2].partition('<div class="actions">')[0]
    assert message["Subject"] in page
    assert BY_MACHINE in card
    assert not french.english_in(card)
    assert "Check your message" in page
