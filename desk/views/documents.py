"""The introduction with its document, in a draft or once voting is open, and a contest's document."""

from copy import copy
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.sessions import signed_in_user
from ballots import document_links
from desk.decorators import only_while
from desk.edit_conflicts import Edit
from desk.forms.documents import DocumentForm, IntroductionForm
from elections import configuration, documents
from elections.amendments import Subject
from elections.error_display import shown_on
from elections.models import Contest, Election, State
from elections.permissions import Permission, needs


@needs(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def introduction(request: HttpRequest, election: Election) -> HttpResponse:
    amended = (Subject.INTRODUCTION.action, Subject.DOCUMENT.action)
    edit = Edit(request, election, logged_as=("document_set", "document_removed", *amended))
    link = document_links.for_team(election).get(None)
    build = partial(IntroductionForm, has_one=bool(link), initial={"description": election.description})
    form = edit.form(build, files=_stored(link))
    if form.is_valid():
        with shown_on(form):
            # On a copy, so that the page does not show a change that was refused.
            edit.save(_save_introduction, copy(election), form.cleaned_data, signed_in_user(request))
            messages.success(request, _("Saved the introduction."))
            return redirect("desk:overview", election.pk)
    context = {"election": election, "form": form, "link": link, "edit": edit}
    return render(request, "desk/introduction.html", context)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def of_contest(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    edit = Edit(request, election, contest_id)
    contest = get_object_or_404(election.contests, pk=contest_id)
    link = document_links.for_team(election).get(contest.pk)
    form = edit.form(partial(DocumentForm, has_one=bool(link)), files=_stored(link))
    if form.is_valid():
        with shown_on(form):
            edit.save(_save, election, contest, form.cleaned_data, signed_in_user(request))
            return redirect("desk:overview", election.pk)
    context = {"election": election, "contest": contest, "form": form, "link": link, "edit": edit}
    return render(request, "desk/contests/document.html", context)


def _stored(link: document_links.Link | None) -> dict[str, str]:
    return {"document": link.document.sha256 if link else ""}


def _save_introduction(election: Election, data: dict[str, Any], by: User) -> None:
    configuration.change(election, by=by, description=data["description"])
    _save(election, None, data, by)


def _save(election: Election, contest: Contest | None, data: dict[str, Any], by: User) -> None:
    if upload := data["document"]:
        documents.attach(election, contest, upload.name, upload.read(), by=by)
    elif data.get("remove_document"):
        documents.remove(election, contest, by=by)
