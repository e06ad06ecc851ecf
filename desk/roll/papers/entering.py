"""Typing papers in, one after another, and putting one right."""

from uuid import UUID, uuid4

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots import papers
from desk.roll.frame import page
from desk.roll.papers.forms import PaperForm
from desk.roll.papers.readback import read_back
from elections.models import Election
from elections.permissions import Permission, needs
from elections.refusals import shown_as_message, shown_on


def _token(request: HttpRequest) -> UUID | None:
    try:
        return UUID(request.POST.get("token", ""))
    except ValueError:
        return None


def _stored(election: Election, number: int) -> dict[UUID, list[int]]:
    rows = papers.batch(election).filter(paper=number).values_list("contest", "content")
    return {contest: content["marks"] for contest, content in rows}


@needs(Permission.RUN)
def add(request: HttpRequest, election: Election) -> HttpResponse:
    handed_out = papers.handed_out(election)
    if request.method != "POST" and not (handed_out and papers.can_enter(election)):
        return redirect("roll:papers", election.pk)
    contests = list(election.contests.prefetch_related("candidates"))
    if not contests:
        return redirect("roll:papers", election.pk)
    form = PaperForm(contests, {}, **posted(request))
    if form.is_valid():
        with shown_on(form):
            number = papers.add(election, form.paper(), by=signed_in_user(request), token=_token(request))
            return redirect(f"{request.path}?saved={number}")
    saved = request.GET.get("saved", "")[:9]
    just_saved = [int(saved)] if saved.isdecimal() and _stored(election, int(saved)) else []
    return page(
        request,
        election,
        "papers/enter",
        form=form,
        token=uuid4(),
        saved=read_back(election, contests, just_saved),
        entered=max(papers.entered(election).values()),
        handed_out=handed_out,
    )


@needs(Permission.RUN)
def correct(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    if not (stored := _stored(election, number)):
        raise Http404(_("There is no such paper."))
    form = PaperForm(list(election.contests.prefetch_related("candidates")), stored, **posted(request))
    if form.is_valid():
        with shown_on(form):
            papers.correct(election, number, form.paper(), by=signed_in_user(request))
            messages.success(request, _("Paper %d is corrected.") % number)
            return redirect("roll:papers", election.pk)
    return page(request, election, "papers/enter", form=form, number=number)


@needs(Permission.RUN)
@require_POST
def remove(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    with shown_as_message(request):
        papers.remove(election, number, by=signed_in_user(request))
        messages.success(request, _("Paper %d is removed from the batch.") % number)
    return redirect("roll:papers", election.pk)
