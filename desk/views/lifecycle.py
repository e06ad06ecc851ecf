"""Opening, closing, cancelling and deleting an election."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.checklist import checklist
from desk.contest_summary import summaries
from desk.decorators import only_while
from desk.forms.lifecycle import CancelForm, DeleteForm
from elections import lifecycle
from elections.error_display import shown_on
from elections.models import Election, State
from elections.permissions import Permission, needs
from voters.mail import status
from voters.turnout import Turnouts, turnout


def _page(request: HttpRequest, name: str, election: Election, **context: Any) -> HttpResponse:
    context |= {"election": election, "turnout": turnout(election)}
    return render(request, f"desk/lifecycle/{name}.html", context)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def open_voting(request: HttpRequest, election: Election) -> HttpResponse:
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.open_voting(election, by=signed_in_user(request))
            return redirect("results:overview" if election.unopposed else "desk:overview", election.pk)
    emails = not status.obstacle(election)
    found = {"checklist": checklist(election), "summaries": summaries(election), "emails": emails}
    return _page(request, "open", election, form=form, **found)


@needs(Permission.RUN)
@only_while(State.OPEN)
def close(request: HttpRequest, election: Election) -> HttpResponse:
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.close(election, by=signed_in_user(request))
        # After a double click, or a race with the deadline, what was asked for has happened all the same.
        if election.state in (State.CLOSED, State.COUNTED):
            return redirect(
                "desk:overview" if turnout(election).on_paper else "results:overview", election.pk
            )
    return _page(request, "close", election, form=form, sectional=Turnouts(election).sectional)


@needs(Permission.RUN)
@only_while(State.OPEN)
def cancel(request: HttpRequest, election: Election) -> HttpResponse:
    form = CancelForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.cancel(election, form.cleaned_data["reason"], by=signed_in_user(request))
            return redirect("desk:overview", election.pk)
    return _page(request, "cancel", election, form=form)


@needs(Permission.OWN)
@only_while(State.DRAFT, State.CLOSED, State.COUNTED, State.CANCELLED)
def delete(request: HttpRequest, election: Election) -> HttpResponse:
    form = (forms.Form if election.state == State.DRAFT else DeleteForm)(**posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.delete(election)
            messages.success(request, _('Deleted "%s".') % election.title)
            return redirect("desk:home")
    return _page(request, "delete", election, form=form)
