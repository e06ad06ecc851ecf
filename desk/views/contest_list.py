"""Adding many contests at once: paste them, check how they were read, and add all of them or none."""

from dataclasses import dataclass
from hashlib import sha256

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import ngettext

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.contest_lists import plans
from desk.decorators import only_while
from desk.forms.contest_list import ContestListForm
from desk.views.meetings.decorators import meeting_page
from elections import configuration, locks
from elections.error_display import shown_on
from elections.models import Election, Electorate, State
from elections.permissions import Permission, needs
from meetings import lifecycle


@dataclass(frozen=True)
class Trial:
    added: list[plans.Added]
    fingerprint: str  # of all that the page shows of it
    is_saved: bool


@needs(Permission.RUN)
@only_while(State.DRAFT)
def to_draft(request: HttpRequest, election: Election) -> HttpResponse:
    return _page(request, election)


@meeting_page(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def to_agenda(request: HttpRequest, meeting: Election) -> HttpResponse:
    return _page(request, meeting)


def _page(request: HttpRequest, election: Election) -> HttpResponse:
    form, trial = ContestListForm(election, **posted(request)), None
    needs_voters = election.electorate == Electorate.ROLL and not (
        election.is_meeting or election.meeting_id or election.voters.exists()
    )
    if form.is_valid():
        with shown_on(form):
            trial = _try(request, election, form)
    if trial and trial.is_saved:
        number = len(trial.added)
        messages.success(request, ngettext("Added %d contest.", "Added %d contests.", number) % number)
        if not needs_voters:
            return redirect("desk:overview", election.pk)
        then = {} if form.choices().takes_nominations else {"then": "open"}
        return redirect(reverse("roll:add", args=[election.pk], query=then))
    context = {"election": election, "form": form, "trial": trial, "needs_voters": needs_voters}
    return render(request, "desk/contests/list.html", context)


@transaction.atomic
def _try(request: HttpRequest, election: Election, form: ContestListForm) -> Trial:
    """Add them for real, so that the page shows just what would be stored. Undo it unless that was shown."""
    by = signed_in_user(request)
    if election.is_meeting:
        lifecycle.lock(election, State.DRAFT, State.OPEN)
    else:
        locks.lock(election, State.DRAFT)
    added = plans.add(election, form.reading.contests, form.choices(), by=by)
    configuration.change(election, by=by, **form.settings())
    shown = [(each.plan, each.doubts) for each in added], form.reading.left_out, form.settings()
    fingerprint = sha256(repr(shown).encode()).hexdigest()
    is_saved = request.POST.get("save") == fingerprint
    transaction.set_rollback(not is_saved)
    return Trial(added, fingerprint, is_saved)
