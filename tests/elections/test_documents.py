import json

import pytest

from elections import copies, documents, lifecycle, opening_record
from elections.exceptions import Conflict, Refused
from elections.models import Document
from tests import factories
from tests.desk.api.elections_by_state import PDF


@pytest.fixture
def election(owner):
    election = factories.draft(owner, factories.plan([], "Dues", method="motion"))
    documents.attach(election, None, "Report.pdf", PDF, by=owner)
    documents.attach(election, election.contests.get(), "Budget.pdf", PDF + b"\n", by=owner)
    return election


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("Résumé 2030.PDF", "Résumé 2030.pdf"),
        ('C:\\papers\\../a\r\nb".html', "a b.html.pdf"),
        ("a\u202efdp.exe\0", "afdp.exe.pdf"),
        ("...pdf", "document.pdf"),
        ("字" * 300, "字" * 66 + ".pdf"),
    ],
)
def test_a_file_name_is_made_safe(given, kept):
    assert documents.safe_name(given) == kept


@pytest.mark.parametrize(
    ("data", "reason"),
    [(b"<html>" + PDF, "not a PDF"), (PDF[:-8], "cut short"), (PDF.rjust(5_000_001), "limit of 5 MB")],
    ids=["html", "short", "large"],
)
def test_only_a_whole_pdf_within_the_limit_is_kept(election, owner, data, reason):
    with pytest.raises(Refused, match=reason):
        documents.attach(election, None, "New.pdf", data, by=owner)
    assert documents.listed(election)[None].name == "Report.pdf"


def test_opening_records_the_documents_and_freezes_a_motions(election, owner):
    lifecycle.open_voting(election, by=owner)
    contest = election.contests.get()
    with pytest.raises(Conflict, match="frozen"):
        documents.attach(election, contest, "Other.pdf", PDF, by=owner)
    with pytest.raises(Conflict, match="frozen"):
        documents.remove(election, contest, by=owner)
    documents.attach(election, None, "Mended.pdf", PDF, by=owner)

    record = json.loads(opening_record.text_of(election))
    assert record["document"]["name"] == election.log.last().data["old_document"]["name"] == "Report.pdf"
    assert record["contests"][0]["document"]["sha256"] == documents.listed(election)[contest.pk].sha256


def test_a_copy_has_documents_of_its_own_and_deleting_leaves_none(election, owner):
    copy = copies.copy(election, by=owner)
    lifecycle.delete(election)
    assert {each.contest: bytes(each.pdf) for each in Document.objects.all()} == {
        None: PDF,
        copy.contests.get(): PDF + b"\n",
    }
    lifecycle.delete(copy)
    assert not Document.objects.exists()
