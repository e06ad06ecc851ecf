"""Paper ballots: printing a blank, typing or uploading the batch, and confirming it."""

from typing import Any
from uuid import UUID, uuid4

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots import instructions, paper_import, papers
from ballots.contest_context import ContestContext
from ballots.forms import Choice
from desk.context import render_roll_page
from desk.decorators import only_while
from desk.forms.papers import ConfirmForm, PaperForm, UploadForm
from desk.paper_summary import on_paper, piles, read_back
from elections import rules
from elections.error_display import shown_as_message, shown_on
from elections.models import Contest, Election, Electorate, State
from elections.permissions import Permission, needs
from voters import weights

PAGE_SIZE = 25


@needs(Permission.RUN)
def paper_list(request: HttpRequest, election: Election) -> HttpResponse:
    if election.electorate != Electorate.ROLL:
        return redirect("roll:reach", election.pk)
    numbers = papers.batch(election).order_by("-paper").values_list("paper", flat=True).distinct()
    listed = Paginator(numbers, PAGE_SIZE).get_page(request.GET.get("page"))
    found = piles(election)
    return render_roll_page(
        request,
        election,
        "papers/batch",
        section="papers",
        weighted=not weights.allow_papers(election),
        handed_out=any(pile.handed_out for pile in found),
        can_enter=papers.can_enter(election),
        piles=found,
        missing=sum(pile.missing for pile in found),
        listed=listed,
        papers=read_back(election, found, filter(None, listed)),
    )


@needs(Permission.RUN)
def blank(request: HttpRequest, election: Election) -> HttpResponse:
    """Each kind of ballot paper, to print and copy."""
    kinds = papers.kinds(papers.contests_on_paper(election)) or [[]]
    with translation.override(election.locale):
        printed = [[_as_printed(contest) for contest in kind] for kind in kinds]
    return render_roll_page(request, election, "papers/blank", papers=printed)


def _as_printed(contest: Contest) -> dict[str, Any]:
    return {
        "contest": contest,
        "options": rules.ballot_options(contest),
        "instruction": instructions.instruction(contest),
        "reserved_seats": instructions.reserved_seats(contest),
        "lines": ContestContext(Choice(contest), reader=None).standing,
    }


@needs(Permission.RUN)
@only_while(State.OPEN, State.CLOSED)
def upload(request: HttpRequest, election: Election) -> HttpResponse:
    contests = papers.contests_on_paper(election)
    if not contests:
        return redirect("roll:papers", election.pk)
    form = UploadForm(contests, papers.batch(election).exists(), **posted(request))
    if form.is_valid():
        with shown_on(form):
            rows, notices = paper_import.read(form.contest(), form.cleaned_data["file"].read())
            replace = form.cleaned_data.get("mode") == "replace"
            papers.upload(form.contest(), rows, by=signed_in_user(request), replace=replace)
            text = ngettext("Read %d paper. Check it below.", "Read %d papers. Check them below.", len(rows))
            messages.success(request, text % len(rows))
            for notice in notices[:10]:
                messages.warning(request, notice)
            return redirect("roll:papers", election.pk)
    return render_roll_page(request, election, "papers/upload", form=form)


@needs(Permission.RUN)
@only_while(State.CLOSED)
def confirm(request: HttpRequest, election: Election) -> HttpResponse:
    found = [pile for pile in piles(election) if pile.handed_out or not pile.own]
    form = ConfirmForm(found, **posted(request))
    if form.is_valid():
        with shown_on(form):
            common = form.cleaned_data.get("papers")
            papers.confirm(election, common, by=signed_in_user(request), own=form.own_numbers())
            messages.success(request, _("The batch is confirmed. The ballots will now be counted."))
            if election.meeting_id:
                return redirect("meeting:chair", election.meeting_id)
            return redirect("desk:overview", election.pk)
    missing = sum(pile.missing for pile in found)
    return render_roll_page(request, election, "papers/confirm", form=form, piles=found, missing=missing)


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
    """`?contest=` asks for the paper of a contest for sections."""
    wanted = request.GET.get("contest", "")
    found = piles(election)
    pile = next((each for each in found if not wanted or str(each.contests[0].pk) == wanted), None)
    if pile is None or (request.method != "POST" and not (pile.handed_out and papers.can_enter(election))):
        return redirect("roll:papers", election.pk)
    form = PaperForm(pile.contests, {}, **posted(request))
    if form.is_valid():
        with shown_on(form):
            number = papers.add(election, form.paper(), by=signed_in_user(request), token=_token(request))
            return redirect(f"{request.path}?saved={number}" + f"&contest={wanted}" * bool(wanted))
    saved = request.GET.get("saved", "")[:9]
    just_saved = [int(saved)] if saved.isdecimal() and _stored(election, int(saved)) else []
    return render_roll_page(
        request,
        election,
        "papers/enter",
        form=form,
        token=uuid4(),
        saved=read_back(election, found, just_saved),
        entered=pile.most,
        handed_out=pile.handed_out,
    )


@needs(Permission.RUN)
def correct(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    if not (stored := _stored(election, number)):
        raise Http404(_("There is no such paper."))
    form = PaperForm(
        on_paper(papers.kinds(papers.contests_on_paper(election)), stored), stored, **posted(request)
    )
    if form.is_valid():
        with shown_on(form):
            papers.correct(election, number, form.paper(), by=signed_in_user(request))
            messages.success(request, _("Paper %d is corrected.") % number)
            return redirect("roll:papers", election.pk)
    return render_roll_page(request, election, "papers/enter", form=form, number=number)


@needs(Permission.RUN)
@require_POST
def remove(request: HttpRequest, election: Election, number: int) -> HttpResponse:
    with shown_as_message(request):
        papers.remove(election, number, by=signed_in_user(request))
        messages.success(request, _("Paper %d is removed from the batch.") % number)
    return redirect("roll:papers", election.pk)
