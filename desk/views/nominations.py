"""Taking nominations: opening and closing them, and accepting or rejecting each."""

from functools import partial
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.decorators import only_while
from desk.edit_conflicts import Edit
from desk.forms.nominations import AcceptForm, CallForm, RejectForm, SettleForm
from desk.nominations_summary import summary_of
from desk.site_address import local_links
from elections.error_display import shown_as_message, shown_on
from elections.models import Election, State
from elections.permissions import Permission, needs
from nominations import calls, decisions, states
from nominations.models import Proposal
from voters.mail import status
from voters.models import Kind


def _page(request: HttpRequest, name: str, election: Election, **context: Any) -> HttpResponse:
    context |= {"election": election, "tab": "nominations"}
    return render(request, f"desk/nominations/{name}.html", context)


def _done(request: HttpRequest, election: Election, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("desk:nominations", election.pk)


@needs(Permission.READ)
def nomination_list(request: HttpRequest, election: Election) -> HttpResponse:
    summary = summary_of(election)
    if summary is None:
        return _page(request, "none", election)
    return _page(
        request,
        "list",
        election,
        summary=summary,
        can_decide=election.state == State.DRAFT and Permission.RUN in request.permissions,  # type: ignore[attr-defined]
        unclear=summary.unclear,
        no_mail=status.obstacle(election),
        outage=status.outage(election),
        mailing=next((each for each in status.mailings(election) if each.kind == Kind.CALL), None),
        uncalled=calls.uncalled(election).count,
        without_address=election.voters.filter(has_vote=True, email="").count,
    )


@needs(Permission.RUN)
@only_while(State.DRAFT)
def open_nominations(request: HttpRequest, election: Election) -> HttpResponse:
    if election.bar_to_nominations and request.method != "POST":
        return redirect("desk:nominations", election.pk)
    logged_as = ("nomination_period_opened", "nomination_period_extended", "contest_changed")
    edit = Edit(request, election, logged_as=logged_as)
    call = calls.call_of(election)
    form, is_open = edit.form(partial(CallForm, election, call)), bool(call and call.is_open)
    if form.is_valid():
        with shown_on(form):
            given = {name: form.cleaned_data[name] for name in ("closes_at", "word_limit", "message")}
            edit.save(
                calls.open_nominations,
                election,
                by=signed_in_user(request),
                supporters=form.supporters(),
                **given,
            )
            return _done(request, election, _("Saved.") if is_open else _("Nominations are open."))
    context = {
        "call": call,
        "edit": edit,
        "is_open": is_open,
        "no_mail": status.obstacle(election),
        "warning": local_links(),
    }
    return _page(request, "open", election, form=form, has_roll=election.voters.exists(), **context)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def close_nominations(request: HttpRequest, election: Election) -> HttpResponse:
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            calls.close_nominations(election, by=signed_in_user(request))
            return _done(request, election, _("Nominations are closed."))
    if (summary := summary_of(election)) is None:
        return redirect("desk:overview", election.pk)
    return _page(request, "close", election, form=form, summary=summary)


@needs(Permission.RUN)
@require_POST
def send_call(request: HttpRequest, election: Election) -> HttpResponse:
    with shown_as_message(request):
        queued = calls.send_again(election, by=signed_in_user(request))
        text = ngettext(
            "The email is on its way to %d member.", "The email is on its way to %d members.", queued
        )
        messages.success(request, text % queued)
    return redirect("desk:nominations", election.pk)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def accept(request: HttpRequest, election: Election, nomination_id: UUID) -> HttpResponse:
    nomination = get_object_or_404(states.nominations_of(election), pk=nomination_id)
    form = AcceptForm(initial={"name": nomination.name}, **posted(request))
    if form.is_valid():
        with shown_on(form):
            accepted = decisions.accept(election, nomination, by=signed_in_user(request), **form.cleaned_data)
            return _done(request, election, _("%s is now a candidate.") % accepted.name)
    found = states.status_of(nomination)
    return _page(request, "accept", election, form=form, status=found, bar=decisions.bar_to_accepting(found))


@needs(Permission.RUN)
@only_while(State.DRAFT)
def reject(request: HttpRequest, election: Election, nomination_id: UUID) -> HttpResponse:
    nomination = get_object_or_404(states.nominations_of(election), pk=nomination_id)
    form = RejectForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            decisions.reject(election, nomination, form.cleaned_data["reason"], by=signed_in_user(request))
            return _done(request, election, _("Rejected the nomination of %s.") % nomination.name)
    return _page(request, "reject", election, form=form, status=states.status_of(nomination))


@needs(Permission.RUN)
@only_while(State.DRAFT)
def settle(request: HttpRequest, election: Election, proposal_id: UUID) -> HttpResponse:
    proposal = get_object_or_404(Proposal, contest__election=election, pk=proposal_id)
    form, is_dismissed = SettleForm(**posted(request)), "dismiss" in request.POST
    form.fields["typed"].required = not is_dismissed
    if form.is_valid():
        with shown_on(form):
            typed = None if is_dismissed else form.cleaned_data["typed"]
            decisions.settle(election, proposal, typed, by=signed_in_user(request))
            return _done(
                request, election, _("Dismissed.") if is_dismissed else _("They have been proposed.")
            )
    return _page(request, "settle", election, form=form, proposal=proposal)
