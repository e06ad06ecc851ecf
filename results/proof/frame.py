"""What the pages about a finished count have in common."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from elections.models import Election, State
from elections.permissions import View
from results.publishing import Sight


def once_counted(view: View) -> Callable[..., HttpResponseBase]:
    """Until the count is done, send the reader to the page that says what it is waiting for."""

    @wraps(view)
    def guarded(request: HttpRequest, election: Election, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if election.state != State.COUNTED:
            return redirect("results:overview", election.pk)
        return view(request, election, *args, **kwargs)

    return guarded


def page(request: HttpRequest, name: str, election: Election, sight: Sight, **context: Any) -> HttpResponse:
    context |= {"election": election, "sight": sight, "tab": "result"}
    return render(request, f"results/proof/{name}.html", context)
