"""The PDF of an introduction or of a contest."""

from uuid import UUID

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _

from desk.api.exceptions import blaming
from desk.api.operations import Call, Operation, found
from desk.api.serializers.contests import DocumentFileSerializer, DocumentSerializer
from elections import documents
from elections.models import Contest, Document
from elections.permissions import Permission


def _download(call: Call, contest: Contest | None) -> HttpResponse:
    if document := call.election.documents.filter(contest=contest).first():
        return documents.download(document)
    raise Http404(_("No document is attached."))


def _attach(call: Call, contest: Contest | None) -> Document:
    file = call.body["file"]
    with blaming(lambda field: field and "file"):
        return documents.attach(call.election, contest, file.name, file.read(), by=call.user)


@Operation(Permission.READ, files=[documents.PDF])
def download_document(call: Call) -> HttpResponse:
    """Download the introduction's document."""
    return _download(call, None)


@Operation(Permission.RUN, upload=DocumentFileSerializer, reply=DocumentSerializer)
def set_document(call: Call) -> Document:
    """Attach a PDF to the introduction, in place of any other.

    While voting is open, the ballot notes the change.
    """
    return _attach(call, None)


@Operation(Permission.RUN)
def remove_document(call: Call) -> None:
    """Remove the introduction's document."""
    documents.remove(call.election, None, by=call.user)


@Operation(Permission.READ, files=[documents.PDF])
def download_contest_document(call: Call, contest_id: UUID) -> HttpResponse:
    """Download a contest's document."""
    return _download(call, found(call.election.contests, contest_id))


@Operation(Permission.RUN, upload=DocumentFileSerializer, reply=DocumentSerializer)
def set_contest_document(call: Call, contest_id: UUID) -> Document:
    """Attach a PDF to a contest of a draft, in place of any other."""
    return _attach(call, found(call.election.contests, contest_id))


@Operation(Permission.RUN)
def remove_contest_document(call: Call, contest_id: UUID) -> None:
    """Remove a contest's document in a draft."""
    documents.remove(call.election, found(call.election.contests, contest_id), by=call.user)
