"""A contest's candidates: their statements and photos, and withdrawals and spellings once it is open."""

from dataclasses import replace
from functools import partial
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.forms import posted
from accounts.models import User
from accounts.sessions import signed_in_user
from counting.election import same_name
from counting.wording.phrases import listed
from desk import candidate_matches
from desk.contest_summary import summary
from desk.decorators import only_while
from desk.edit_conflicts import Edit
from desk.forms.candidates import CandidateForm, NameForm
from elections import amendments, contests, locks, photos, rules
from elections.error_display import shown_as_message, shown_on
from elections.exceptions import Refused
from elections.models import Candidate, Election, State
from elections.permissions import Permission, needs
from elections.validation import one_line
from voters.mail import status


def _candidate(election: Election, candidate_id: UUID) -> Candidate:
    people = Candidate.objects.filter(contest__election=election, reopens_nominations=False)
    return get_object_or_404(people.select_related("contest__election"), pk=candidate_id)


def _begin_edit(request: HttpRequest, election: Election, candidate_id: UUID) -> tuple[Edit, Candidate]:
    edit = Edit(request, election, _candidate(election, candidate_id).contest_id)
    return edit, _candidate(election, candidate_id)


def _page(request: HttpRequest, name: str, candidate: Candidate, **context: Any) -> HttpResponse:
    context |= {"election": candidate.contest.election, "contest": candidate.contest, "candidate": candidate}
    return render(request, f"desk/contests/{name}.html", context)


def _done(request: HttpRequest, candidate: Candidate, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("desk:candidates", candidate.contest.election_id, candidate.contest_id)


@needs(Permission.READ)
def candidate_list(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    contest = get_object_or_404(rules.full_contests(election), pk=contest_id)
    context = {"election": election, "contest": contest, "summary": summary(contest)}
    return render(request, "desk/contests/candidates.html", context)


@needs(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def change(request: HttpRequest, election: Election, candidate_id: UUID) -> HttpResponse:
    edit, candidate = _begin_edit(request, election, candidate_id)
    form = edit.form(partial(CandidateForm, candidate), files={"photo": candidate.photo_version})
    if form.is_valid():
        with shown_on(form):
            data = form.cleaned_data
            jpeg = photos.redrawn(data["photo"].read()) if data["photo"] else None  # before the lock
            edit.save(_save, candidate, data, jpeg, by=signed_in_user(request))
            return _done(request, candidate, _("Saved %s.") % data.get("name", candidate.name))
    return _page(request, "candidate", candidate, form=form, edit=edit)


def _save(candidate: Candidate, data: dict[str, Any], jpeg: bytes | None, *, by: User) -> None:
    if "name" in data:
        _save_in_draft(candidate, data, by=by)
    else:
        amendments.change_statement(candidate, data["statement"], by=by)
    if jpeg or data.get("remove_photo"):
        photos.save_photo(_candidate(candidate.contest.election, candidate.pk), jpeg, by=by)


def _save_in_draft(candidate: Candidate, data: dict[str, Any], *, by: User) -> None:
    contest, name = candidate.contest, one_line(data["name"])
    locks.lock(contest.election, State.DRAFT)
    plan = contests.plan_of(contest)
    planned = [
        replace(each, name=name, statement=data["statement"]) if each.id == candidate.pk else each
        for each in plan.candidates
    ]
    try:
        contests.save(
            contest.election, candidate_matches.with_candidates(plan, planned), by=by, contest=contest
        )
    except Refused as refusal:
        raise Refused(str(refusal), field="name") from None


@needs(Permission.RUN)
@only_while(State.OPEN)
def respell(request: HttpRequest, election: Election, candidate_id: UUID) -> HttpResponse:
    edit, candidate = _begin_edit(request, election, candidate_id)
    form = edit.form(partial(NameForm, candidate))
    if form.is_valid():
        with shown_on(form):
            edit.save(
                amendments.correct_spelling, candidate, form.cleaned_data["name"], by=signed_in_user(request)
            )
            return _done(request, candidate, _("The ballot now says %s.") % candidate.name)
    return _page(request, "respell", candidate, form=form, edit=edit)


@needs(Permission.RUN)
@only_while(State.OPEN)
def withdraw(request: HttpRequest, election: Election, candidate_id: UUID) -> HttpResponse:
    candidate = _candidate(election, candidate_id)
    contest = rules.full_contests(election).get(pk=candidate.contest_id)
    effects = None
    with shown_as_message(request):
        effects = amendments.effect_on_groups(contest, candidate)
    if effects is None:
        return redirect("desk:overview", election.pk)
    elsewhere = _also_standing(candidate)
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            # Another withdrawal may have changed the effects since the page was read.
            confirmed = request.POST.getlist("effect") == effects
            amendments.withdraw(candidate, by=signed_in_user(request), confirmed=confirmed)
            return _done(request, candidate, f"{_('%s has withdrawn.') % candidate.name} {elsewhere}".strip())
    return _page(
        request,
        "withdraw",
        candidate,
        form=form,
        effects=effects,
        elsewhere=elsewhere,
        mails=not status.obstacle(election),
    )


def _also_standing(candidate: Candidate) -> str:
    """A warning, if the same name stands in another contest."""
    others = Candidate.objects.filter(contest__election=candidate.contest.election, withdrawn=False)
    titles = [
        f'"{each.contest.title}"'
        for each in others.exclude(contest=candidate.contest).select_related("contest")
        if same_name(each.name) == same_name(candidate.name)
    ]
    text = _("They still stand in %s. If they are leaving the whole election, withdraw them there too.")
    return text % listed(titles) if titles else ""
