"""How these pages pass on a refusal without losing what was typed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from elections.errors import Refused
from elections.models import Election, State
from elections.permissions import View


def posted(request: HttpRequest) -> dict[str, Any]:
    """A form's `data` and `files`; neither, unless the request is a POST."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


@contextmanager
def shown_on(form: forms.BaseForm) -> Iterator[None]:
    """A refusal leaves the block, and becomes an error beside the field that it names."""
    try:
        yield
    except Refused as refusal:
        form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))


@contextmanager
def shown_as_message(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        messages.error(request, str(refusal))


def only_while(*states: State) -> Callable[[View], View]:
    """Do not offer a form that must be refused. One that is already filled in still gets its answer."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, election: Election, **kwargs: Any) -> HttpResponseBase:
            if request.method != "POST" and election.state not in states:
                text = _("That page does not apply to this election now. Its state is: %s.")
                messages.info(request, text % election.get_state_display().lower())
                return redirect("desk:overview", election.pk)
            return view(request, election, **kwargs)

        return guarded

    return guard
