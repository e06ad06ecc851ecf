"""The steps that cannot be undone. Each has a page that says so, and a button that takes it."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.checklist import checklist
from desk.elections.contests.summary import summaries
from desk.elections.fields import ClockTimeField, ProseField, in_zone, on_the_clock, paragraphs
from desk.guards import only_while
from elections import lifecycle
from elections.models import Election, State
from elections.permissions import Permission, needs
from elections.refusals import shown_on
from voters.mail import status
from voters.turnout import turnout


class DeadlineForm(forms.Form):
    closes_at = ClockTimeField(
        label=gettext_lazy("New deadline"),
        error_messages={"required": gettext_lazy("Enter a date and a time.")},
    )

    def __init__(self, election: Election, **kwargs: Any) -> None:
        super().__init__(initial={"closes_at": on_the_clock(election.closes_at, election.zone)}, **kwargs)
        self.zone = election.zone
        self.fields["closes_at"].help_text = _("By the clock in %s.") % election.time_zone

    def clean_closes_at(self) -> Any:
        return in_zone(self.cleaned_data["closes_at"], self.zone)


class CancelForm(forms.Form):
    reason = ProseField(
        label=gettext_lazy("Reason"),
        help_text=gettext_lazy("Voters who open their link will see this."),
        error_messages={"required": gettext_lazy("Say why the election is cancelled.")},
        max_length=2000,
        widget=paragraphs(3),
    )


class DeleteForm(forms.Form):
    understood = forms.BooleanField(
        label=gettext_lazy("I understand that the ballots and any result will be lost for good"),
        error_messages={"required": gettext_lazy("Tick the box to delete the election.")},
    )


def _page(request: HttpRequest, name: str, election: Election, **context: Any) -> HttpResponse:
    context |= {"election": election, "turnout": turnout(election)}
    return render(request, f"desk/stages/{name}.html", context)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def open_voting(request: HttpRequest, election: Election) -> HttpResponse:
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.open_voting(election, by=signed_in_user(request))
            return redirect("desk:overview", election.pk)
    emails = not status.obstacle(election)
    found = {"checklist": checklist(election), "summaries": summaries(election), "emails": emails}
    return _page(request, "open", election, form=form, **found)


@needs(Permission.RUN)
@only_while(State.OPEN)
def extend(request: HttpRequest, election: Election) -> HttpResponse:
    form = DeadlineForm(election, **posted(request))
    if form.is_valid():
        with shown_on(form):
            lifecycle.extend(election, form.cleaned_data["closes_at"], by=signed_in_user(request))
            messages.success(request, _("The new deadline is set."))
            return redirect("desk:overview", election.pk)
    return _page(request, "extend", election, form=form)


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
    return _page(request, "close", election, form=form)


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
