"""The batch of papers: what it holds, uploading to it and confirming it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots import paper_files, papers
from desk.guards import only_while
from desk.roll.frame import page
from desk.roll.papers.forms import ConfirmForm, UploadForm, printed_order
from desk.roll.papers.readback import read_back
from elections import rules
from elections.models import Election, Electorate, State
from elections.permissions import Permission, needs
from elections.refusals import shown_on
from voters import weights

PAGE_SIZE = 25


@needs(Permission.RUN)
def show(request: HttpRequest, election: Election) -> HttpResponse:
    if election.electorate != Electorate.ROLL:
        return redirect("roll:reach", election.pk)
    numbers = papers.batch(election).order_by("-paper").values_list("paper", flat=True).distinct()
    listed = Paginator(numbers, PAGE_SIZE).get_page(request.GET.get("page"))
    entered = papers.entered(election)
    contests = list(election.contests.prefetch_related("candidates"))
    return page(
        request,
        election,
        "papers/batch",
        section="papers",
        weighted=weights.is_weighted(election),
        handed_out=papers.handed_out(election),
        can_enter=papers.can_enter(election),
        entered=max(entered.values(), default=0),
        uneven=list(entered.items()) if len(set(entered.values())) > 1 else [],
        listed=listed,
        papers=read_back(election, contests, filter(None, listed)),
    )


@needs(Permission.RUN)
def blank(request: HttpRequest, election: Election) -> HttpResponse:
    """A ballot paper to print and copy."""
    sections = [
        {
            "contest": contest,
            "options": rules.ballot_options(contest),
            "candidates": [each for each in printed_order(contest) if not each.withdrawn],
        }
        for contest in election.contests.prefetch_related("candidates")
    ]
    return page(request, election, "papers/blank", sections=sections)


@needs(Permission.RUN)
@only_while(State.OPEN, State.CLOSED)
def upload(request: HttpRequest, election: Election) -> HttpResponse:
    contests = list(election.contests.prefetch_related("candidates"))
    if not contests:
        return redirect("roll:papers", election.pk)
    form = UploadForm(contests, papers.batch(election).exists(), **posted(request))
    if form.is_valid():
        with shown_on(form):
            rows, notices = paper_files.read(form.contest(), form.cleaned_data["file"].read())
            replace = form.cleaned_data.get("mode") == "replace"
            papers.upload(form.contest(), rows, by=signed_in_user(request), replace=replace)
            text = ngettext("Read %d paper. Check it below.", "Read %d papers. Check them below.", len(rows))
            messages.success(request, text % len(rows))
            for notice in notices[:10]:
                messages.warning(request, notice)
            return redirect("roll:papers", election.pk)
    return page(request, election, "papers/upload", form=form)


@needs(Permission.RUN)
@only_while(State.CLOSED)
def confirm(request: HttpRequest, election: Election) -> HttpResponse:
    form = ConfirmForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            papers.confirm(election, form.cleaned_data["papers"], by=signed_in_user(request))
            messages.success(request, _("The batch is confirmed. The ballots will now be counted."))
            return redirect("desk:overview", election.pk)
    entered, handed_out = max(papers.entered(election).values(), default=0), papers.handed_out(election)
    missing = handed_out - entered
    return page(
        request,
        election,
        "papers/confirm",
        form=form,
        entered=entered,
        handed_out=handed_out,
        missing=missing,
    )
