"""A result's files."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ballots import box
from elections.models import Election
from elections.refusals import shown_as_message
from results import exports
from results.access import shows
from results.proof.frame import once_counted, page
from results.publishing import Sight


@shows()
@once_counted
def listing(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    return page(request, "downloads", election, sight, contests=election.contests.all())


@shows()
@once_counted
def export(
    request: HttpRequest, election: Election, sight: Sight, contest_id: UUID, kind: str
) -> HttpResponse:
    contest = get_object_or_404(election.contests, pk=contest_id)
    with shown_as_message(request):
        return exports.export(contest, kind, sight).response()
    return redirect("results:downloads", election.pk)


@shows("ballots")
@once_counted
def bundle(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    return exports.audit_bundle(election).response()


@shows()
@once_counted
def receipts(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    lines = "".join(f"{receipt}\n" for receipt in box.receipts_of(election))
    return HttpResponse(lines, "text/plain; charset=utf-8")
