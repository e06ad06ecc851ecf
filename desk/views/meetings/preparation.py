"""Creating a meeting, its settings and its agenda."""

from copy import copy
from functools import partial

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.checklist import checklist
from desk.contest_summary import summaries
from desk.edit_conflicts import Edit
from desk.forms.contests import ContestForm
from desk.forms.meetings import MeetingForm, NewMeetingForm
from desk.forms.purposes import PURPOSES, PurposeForm
from desk.views.home import own_time_zone
from desk.views.meetings.decorators import meeting_page
from elections.error_display import shown_as_message, shown_on
from elections.models import Election, State
from elections.permissions import Permission
from meetings import agenda, lifecycle


@never_cache
@login_required
def new(request: HttpRequest) -> HttpResponse:
    form = NewMeetingForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            by = signed_in_user(request)
            meeting = lifecycle.create(by=by, time_zone=own_time_zone(request), **form.cleaned_data)
            return redirect("meeting:chair", meeting.pk)
    return render(request, "desk/meetings/new.html", {"form": form})


@meeting_page(Permission.RUN)
def settings(request: HttpRequest, meeting: Election) -> HttpResponse:
    edit = Edit(request, meeting)
    form = edit.form(partial(MeetingForm, meeting))
    if form.is_valid():
        with shown_on(form):
            edit.save(lifecycle.change, copy(meeting), by=signed_in_user(request), **form.cleaned_data)
            messages.success(request, _("Saved the meeting's settings."))
            return redirect("meeting:chair", meeting.pk)
    context = {"election": meeting, "tab": "settings", "form": form, "edit": edit}
    return render(request, "desk/meetings/settings.html", context)


@meeting_page(Permission.RUN)
@require_POST
def renew_codes(request: HttpRequest, meeting: Election) -> HttpResponse:
    with shown_as_message(request):
        lifecycle.renew_codes(meeting, by=signed_in_user(request))
        messages.success(request, _("The check-in code has changed. Open the projector's page again."))
    return redirect("meeting:chair", meeting.pk)


@meeting_page(Permission.RUN)
@require_POST
def invite(request: HttpRequest, meeting: Election) -> HttpResponse:
    with shown_as_message(request):
        lifecycle.invite(meeting, by=signed_in_user(request))
        messages.success(request, _("The invitations are on their way."))
    return redirect("meeting:chair", meeting.pk)


@meeting_page(Permission.RUN)
def add_vote(request: HttpRequest, meeting: Election) -> HttpResponse:
    purpose = PURPOSES.get(request.GET.get("purpose", ""))
    if purpose is None:
        return render(request, "desk/meetings/purpose.html", {"election": meeting, "form": PurposeForm()})
    form = ContestForm(meeting, purpose, is_first=not meeting.votes.exists(), **posted(request))
    if form.is_valid():
        with shown_on(form):
            plan = form.plan()
            vote = agenda.add(meeting, plan.title, [plan], by=signed_in_user(request))
            if "reserve" in request.POST and "groups" in (contest := vote.contests.get()).method.options:
                return redirect("desk:groups", vote.pk, contest.pk)
            messages.success(request, _('"%s" is on the agenda.') % vote.title)
            if checklist(vote).traps:
                return redirect("meeting:vote", meeting.pk, vote.pk)
            return redirect("meeting:chair", meeting.pk)
    context = {"election": meeting, "form": form, "heading": purpose.label}
    return render(request, "desk/contests/contest.html", context)


@meeting_page(Permission.READ)
def vote_page(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    """A draft's page. Once it has opened, a vote has the overview that any election has."""
    if vote.state != State.DRAFT:
        return redirect("desk:overview", vote.pk)
    context = {
        "election": vote,
        "tab": "overview",
        "summaries": summaries(vote),
        "checklist": checklist(vote),
    }
    return render(request, "desk/meetings/vote.html", context)


@meeting_page(Permission.RUN)
@require_POST
def move_vote(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    with shown_as_message(request):
        agenda.move(vote, up="up" in request.POST)
    return redirect(f"{reverse('meeting:chair', args=[meeting.pk])}#vote-{vote.pk}")


@meeting_page(Permission.RUN)
@require_POST
def choose_voters(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    with shown_as_message(request):
        agenda.set_whole_roll(vote, "whole_roll" in request.POST, by=signed_in_user(request))
    return redirect("meeting:vote", meeting.pk, vote.pk)


@meeting_page(Permission.RUN)
def remove_vote(request: HttpRequest, meeting: Election, vote: Election) -> HttpResponse:
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            agenda.remove(vote, by=signed_in_user(request))
            messages.success(request, _('Took "%s" off the agenda.') % vote.title)
            return redirect("meeting:chair", meeting.pk)
    question = _('Take "%s" off the agenda?') % vote.title
    context = {"election": meeting, "form": form, "question": question, "answer": _("Take it off")}
    return render(request, "desk/meetings/confirm.html", context)
