"""The declaration of the result, to print and for the minutes."""

from dataclasses import replace
from functools import wraps

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase

from ballots.decorators import in_voters_language
from elections.downloads import Download
from elections.models import Election
from elections.permissions import View
from results.context import render_page
from results.declaration import Declaration
from results.decorators import once_counted, shows
from results.publication import Visibility


def _in_language_asked(view: View) -> View:
    """The team may want it in the members' language too, to sign or to file. It then sees what they see."""

    @wraps(view)
    def translated(request: HttpRequest, election: Election, visibility: Visibility) -> HttpResponseBase:
        if visibility.team and "lang" in request.GET:
            return in_voters_language(view)(request, election, replace(visibility, team=False))
        return view(request, election, visibility)

    return translated


@shows()
@once_counted
@_in_language_asked
def declaration(request: HttpRequest, election: Election, visibility: Visibility) -> HttpResponse:
    declared = Declaration(election, head_to_head=visibility.detail)
    return render_page(request, "declaration", election, visibility, declared=declared)


@shows()
@once_counted
@_in_language_asked
def minutes(request: HttpRequest, election: Election, visibility: Visibility) -> HttpResponse:
    text = Declaration(election, head_to_head=visibility.detail).text()
    return Download(election.title, "minutes.txt", "text/plain; charset=utf-8", text.encode()).response()
