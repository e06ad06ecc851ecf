import re

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from elections import amendments, documents, lifecycle
from meetings import agenda
from tests import factories
from tests.ballots.views.forms import marks, path_of, words
from tests.desk.api.elections_by_state import PDF
from tests.meetings.evening import Evening, motion
from voters import roll


def links(response):
    return re.findall(r'href="([^"]*/documents/[^"]*)"', response.text)


def test_a_document_is_a_download_for_those_who_have_its_contest(owner, owner_client):
    plans = factories.plan(), factories.plan([], "Dues", {"sections": ["North"]}, method="motion")
    election = factories.draft(owner, *plans)
    election.voters.filter(position__lt=3).update(sections="North")
    page = reverse("desk:contest_document", args=[election.pk, election.contests.last().pk])
    assert "not a PDF" in owner_client.post(page, {"document": SimpleUploadedFile("a.pdf", b"Hello")}).text
    overview = owner_client.post(page, {"document": SimpleUploadedFile("Budget.pdf", PDF)}, follow=True)
    assert owner_client.get(*links(overview)).content == PDF
    lifecycle.open_voting(election, by=owner)
    voter, keys = Client(), factories.voting_keys(election)

    pages = [voter.get(path_of(key)) for key in keys]

    (first,), (second,), none = map(links, pages)
    assert f"Budget.pdf (PDF, {len(PDF)} bytes)" in words(pages[0])
    assert first != second and not none and keys[0].text not in first
    file = voter.get(first)
    assert (file.content, file["Content-Type"]) == (PDF, "application/pdf")
    assert file["Content-Disposition"] == 'attachment; filename="Budget.pdf"'
    assert file["X-Content-Type-Options"] == "nosniff"
    roll.remove(election.voters.get(position=1), by=owner)
    election.voters.filter(position=2).update(sections="South")
    refused = first, second, first.partition("?")[0], first[:-1]
    assert [voter.get(each).status_code for each in refused] == [404] * 4


def test_an_open_links_voters_get_the_introductions_document(owner, client):
    election = factories.opened(owner, electorate="open_link")
    documents.attach(election, None, "Rules.pdf", PDF, by=owner)
    (link,) = links(client.get(f"/o/{election.open_code}", follow=True))
    assert client.get(link).content == PDF


def test_a_motions_document_is_on_the_phone_and_in_the_record_and_is_kept_for_a_repeat(owner, owner_client):
    evening = Evening(owner, 3, present=3)
    vote = evening.add(motion())
    documents.attach(vote, vote.contests.get(), "Rules.pdf", PDF, by=owner)
    evening.start(vote)

    (link,) = links(Client().get(f"/m/{evening.keys[0].text}"))

    assert Client().get(link).content == PDF
    assert links(owner_client.get(reverse("meeting:record", args=[evening.meeting.pk])))
    lifecycle.cancel(vote, "Too soon.", by=owner)
    assert agenda.repeat(vote, by=owner).documents.get().name == "Rules.pdf"


def test_documents_and_amendments_cost_a_voter_no_query(owner, client):
    def queries(election):
        for key in factories.voting_keys(election):  # the first fills the caches
            with CaptureQueriesContext(connection) as made:
                client.get(path_of(key))
                client.post(path_of(key), marks([1, 2, 3]) | {"step": "cast"})
        assert not election.voters.filter(voted=False).exists()
        return len(made)

    plain, full = factories.opened(owner), factories.draft(owner)
    documents.attach(full, full.contests.get(), "Rules.pdf", PDF, by=owner)
    lifecycle.open_voting(full, by=owner)
    amendments.change_introduction(full, "Mended", by=owner)

    assert queries(full) == queries(plain)
