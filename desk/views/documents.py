"""The introduction with its document, in a draft or once voting is open, and a contest's document."""

from copy import copy
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.forms import posted
from accounts.models import User
from accounts.sessions import signed_in_user
from ballots import document_links
from desk.decorators import only_while
from desk.forms.documents import DocumentForm, IntroductionForm
from elections import configuration, documents
from elections.error_display import shown_on
from elections.models import Contest, Election, State
from elections.permissions import Permission, needs


@needs(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def introduction(request: HttpRequest, election: Election) -> HttpResponse:
    link = document_links.for_team(election).get(None)
    form = IntroductionForm(
        has_one=bool(link), initial={"description": election.description}, **posted(request)
    )
    if form.is_valid():
        with shown_on(form), transaction.atomic():
            # On a copy, so that the page does not show a change that was refused.
            changed, by = copy(election), signed_in_user(request)
            configuration.change(changed, by=by, description=form.cleaned_data["description"])
            _save(changed, None, form.cleaned_data, by)
            messages.success(request, _("Saved the introduction."))
            return redirect("desk:overview", election.pk)
    return render(request, "desk/introduction.html", {"election": election, "form": form, "link": link})


@needs(Permission.RUN)
@only_while(State.DRAFT)
def of_contest(request: HttpRequest, election: Election, contest_id: UUID) -> HttpResponse:
    contest = get_object_or_404(election.contests, pk=contest_id)
    link = document_links.for_team(election).get(contest.pk)
    form = DocumentForm(has_one=bool(link), **posted(request))
    if form.is_valid():
        with shown_on(form):
            _save(election, contest, form.cleaned_data, signed_in_user(request))
            return redirect("desk:overview", election.pk)
    context = {"election": election, "contest": contest, "form": form, "link": link}
    return render(request, "desk/contests/document.html", context)


def _save(election: Election, contest: Contest | None, data: dict[str, Any], by: User) -> None:
    if upload := data["document"]:
        documents.attach(election, contest, upload.name, upload.read(), by=by)
    elif data.get("remove_document"):
        documents.remove(election, contest, by=by)
