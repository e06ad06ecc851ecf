"""The pages of a result. They read what was stored, and never count."""

from functools import partial
from typing import Any
from uuid import UUID

from csp.decorators import csp_update
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.client_address import client_address
from accounts.throttling import Throttle
from elections.downloads import Download
from elections.models import Contest, Election, State
from results.access import shows
from results.dashboard import reading
from results.dashboard.questions import Questions
from results.progress import progress
from results.publishing import Sight, what_is_published
from results.report import render_report

# Each report carries its own copy of Plotly, and so weighs about 5 MB.
REPORTS = Throttle("report", limit=20, seconds=60)

_with_charts = csp_update(settings.DRAWING_POLICY)


@require_safe
@shows()
def overview(request: HttpRequest, election: Election, sight: Sight) -> HttpResponseBase:
    """An election of one contest shows all of it here."""
    if election.state != State.COUNTED:
        context = {"election": election, "tab": "result", "progress": progress(election)}
        return render(request, "results/waiting.html", context)
    contests = list(reading.counted_contests(election).defer("result__detail"))
    if len(contests) == 1:
        return contest_page(request, sight, contests[0], request.GET)
    sheets = [reading.sheet_of(each, sight, brief=True) for each in contests]
    return render(request, "results/overview.html", _frame(election, sight) | {"sheets": sheets})


@require_safe
@shows()
def contest(request: HttpRequest, election: Election, sight: Sight, contest_id: UUID) -> HttpResponseBase:
    if election.state != State.COUNTED:
        return redirect("results:overview", election.pk)
    return contest_page(request, sight, counted_contest(election, contest_id), request.GET)


@require_safe
@shows()
def report(request: HttpRequest, election: Election, sight: Sight) -> HttpResponse:
    if election.state != State.COUNTED:
        return redirect("results:overview", election.pk)
    if not sight.team and not REPORTS.allows(client_address(request)):
        busy = _("Too many reports were asked for from your address. Try again in a minute.")
        return HttpResponse(busy, content_type="text/plain; charset=utf-8", status=429)
    sheets = [
        reading.sheet_of(each, sight, prefix=f"contest-{number}-")
        for number, each in enumerate(reading.counted_contests(election), 1)
    ]
    page = render_report(election.title, sheets, reading.election_facts(election))
    return Download(election.title, "report.html", "text/html; charset=utf-8", page.encode()).response()


def counted_contest(election: Election, contest_id: UUID) -> Contest:
    if election.state != State.COUNTED:
        raise Http404(_("The ballots have not been counted."))
    return get_object_or_404(reading.counted_contests(election), pk=contest_id)


def contest_page(
    request: HttpRequest,
    sight: Sight,
    contest: Contest,
    asked: QueryDict,
    *,
    refusal: str = "",
    status: int = 200,
) -> HttpResponseBase:
    """`refusal` says why a question was not taken."""
    election, sheet = contest.election, reading.sheet_of(contest, sight)
    context = _frame(election, sight) | {
        "contest": contest,
        "contests": list(election.contests.values("pk", "title")),
        "sheet": sheet,
        "questions": Questions(contest, sheet, asked) if sheet.has_questions else None,
        "refusal": refusal,
    }
    page = partial(render, template_name="results/contest.html", context=context, status=status)
    return _with_charts(page)(request) if sheet.result["valid"] else page(request)


def _frame(election: Election, sight: Sight) -> dict[str, Any]:
    return {
        "election": election,
        "sight": sight,
        "tab": "result",
        "facts": reading.election_facts(election),
        "published": what_is_published(election) if election.published_at else "",
    }
