"""Adding, changing, moving and removing the contests of a draft."""

from functools import partial
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk import checklist
from desk.decorators import only_while
from desk.edit_conflicts import Edit
from desk.forms.contests import ContestForm
from desk.forms.groups import ContestGroupsForm, in_words
from desk.forms.purposes import PURPOSES, PurposeForm
from elections import contests, rules
from elections.error_display import shown_as_message, shown_on
from elections.models import Contest, Election, State
from elections.permissions import Permission, needs


@needs(Permission.RUN)
@only_while(State.DRAFT)
def add(request: HttpRequest, election: Election) -> HttpResponse:
    purpose = PURPOSES.get(request.GET.get("purpose", ""))
    if purpose is None:
        return render(request, "desk/contests/purpose.html", {"election": election, "form": PurposeForm()})
    form = ContestForm(election, purpose, is_first=not election.contests.exists(), **posted(request))
    return _contest_page(request, election, form, heading=purpose.label)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def change(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    edit = Edit(request, election, contest_id)
    contest = get_object_or_404(rules.full_contests(election), pk=contest_id)
    is_first = not election.contests.filter(position__lt=contest.position).exists()
    form = edit.form(partial(ContestForm, election, contest, is_first=is_first))
    return _contest_page(request, election, form, heading=_("Change the contest"), edit=edit)


def _contest_page(
    request: HttpRequest, election: Election, form: ContestForm, heading: str, edit: Edit | None = None
) -> HttpResponse:
    if form.is_valid():
        with shown_on(form):
            by = signed_in_user(request)
            save = partial(contests.save, election, form.plan(), by=by, contest=form.contest)
            contest = edit.save(save) if edit else save()
            if "reserve" in request.POST and "groups" in contest.method.options:
                return redirect("desk:groups", election.pk, contest.pk)
            messages.success(request, _('Saved "%s".') % contest.title)
            return redirect("desk:overview", election.pk)
    context = {"election": election, "form": form, "heading": heading, "edit": edit}
    return render(request, "desk/contests/contest.html", context)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def groups(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    edit = Edit(request, election, contest_id)
    contest = get_object_or_404(rules.full_contests(election), pk=contest_id)
    if "groups" not in contest.method.options:
        raise Http404
    plan = contests.plan_of(contest)
    stored = {_("Reserved seats"): in_words(plan.options.get("groups", []))}
    form = edit.form(partial(ContestGroupsForm, plan), as_a_whole=stored)
    if "read_back" in request.POST:
        return JsonResponse({"sentences": [row["sentence"] for row in form.group_rows()]})
    if "add_group" not in request.POST and form.is_valid():
        with shown_on(form):
            plan.options["groups"] = form.groups()
            edit.save(contests.save, election, plan, by=signed_in_user(request), contest=contest)
            messages.success(request, _('Saved the reserved seats of "%s".') % contest.title)
            return redirect("desk:overview", election.pk)
    context = {"election": election, "contest": contest, "form": form, "edit": edit}
    return render(request, "desk/contests/groups.html", context)


@needs(Permission.RUN)
@require_POST
def move(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    ids = list(election.contests.values_list("pk", flat=True))
    if contest_id not in ids:
        raise Http404
    place = ids.index(contest_id)
    ids.insert(max(place - 1, 0) if "up" in request.POST else place + 1, ids.pop(place))
    with shown_as_message(request):
        contests.reorder(election, ids, by=signed_in_user(request))
    return redirect(f"{reverse('desk:overview', args=[election.pk])}#contest-{contest_id}")


@needs(Permission.RUN)
@only_while(State.DRAFT)
def remove(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    contest = get_object_or_404(Contest, election=election, pk=contest_id)
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            contests.remove(contest, by=signed_in_user(request))
            messages.success(request, _('Removed "%s".') % contest.title)
            return redirect("desk:overview", election.pk)
    return render(
        request, "desk/contests/remove.html", {"election": election, "contest": contest, "form": form}
    )


@needs(Permission.RUN)
@require_POST
def mend(request: HttpRequest, election: Election, contest_id: UUID, code: str) -> HttpResponse:
    """Put right a trap on the checklist."""
    contest = get_object_or_404(rules.full_contests(election), pk=contest_id)
    if plan := checklist.mended(contest, code):
        with shown_as_message(request):
            contests.save(election, plan, by=signed_in_user(request), contest=contest)
            messages.success(request, _('Saved "%s".') % contest.title)
    return redirect("desk:overview", election.pk)
