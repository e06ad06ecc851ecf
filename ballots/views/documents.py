"""Serves a ballot's documents to its voters and its team."""

from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from ballots import document_links
from elections import documents
from elections.models import Document, Election
from elections.permissions import Permission, needs


@require_safe
def to_voter(request: HttpRequest, document_id: UUID) -> HttpResponse:
    document = get_object_or_404(Document.objects.defer("pdf").select_related("election"), pk=document_id)
    if not document_links.admits(document, request.GET.get("pass", "")):
        raise Http404
    return documents.download(document)


@needs(Permission.READ)
@require_safe
def to_team(request: HttpRequest, election: Election, document_id: UUID) -> HttpResponse:
    return documents.download(get_object_or_404(election.documents, pk=document_id))
