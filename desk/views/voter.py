"""One voter: their details, their email, and what can be done for them."""

from copy import copy
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.sessions import signed_in_user
from ballots import papers
from desk.context import render_roll_page
from desk.forms.roll import TakeBackForm, VoterForm
from desk.roll_queries import recorded_mail
from elections.error_display import shown_as_message, shown_on
from elections.models import Election
from elections.permissions import Permission, needs
from voters import eligibility, holders, roll, sections, weights
from voters.mail import outbox, status


@needs(Permission.RUN)
def detail(request: HttpRequest, election: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(election.voters.prefetch_related(recorded_mail()), pk=voter_id)
    weight = voter.weight if voter.weight % 1 else int(voter.weight)
    known = sections.on_roll(election)
    initial = {"name": voter.name, "email": voter.email, "weight": weight}
    form = VoterForm(known, sections.names_in(voter.sections), **posted(request), initial=initial)
    if form.is_valid():
        with shown_on(form):
            corrected = copy(voter)  # after a refusal, the page shows what is stored
            roll.correct(corrected, by=signed_in_user(request), **form.details())
            ended = _("Saved. Their earlier links and slips no longer work.")
            messages.success(request, _("Saved.") if voter.email == corrected.email else ended)
            return redirect("roll:voter", election.pk, voter.pk)
    return render_roll_page(
        request,
        election,
        "voter",
        voter=voter,
        form=form,
        contests=eligibility.contests_of(election, voter) if election.has_sections else [],
        holds_unused=election.max_proxies and holders.has_unused(voter),
        can_resend=outbox.can_invite(election) and voter.email and not status.obstacle(election),
        can_hand_out=election.takes_votes and weights.allow_papers(election),
        can_take_back=voter.on_paper and papers.can_enter(election),
    )


@needs(Permission.RUN)
@require_POST
def resend(request: HttpRequest, election: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(election.voters, pk=voter_id)
    with shown_as_message(request):
        outbox.resend(voter, by=signed_in_user(request))
        messages.success(request, _("A new invitation is queued for %s.") % voter.email)
    return redirect("roll:voter", election.pk, voter.pk)


@needs(Permission.RUN)
def hand_out_paper(request: HttpRequest, election: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(election.voters, pk=voter_id)
    kinds = papers.kinds(papers.contests_on_paper(election, voter)) if election.has_sections else []
    if request.method != "POST":
        return render_roll_page(request, election, "papers/hand_out", voter=voter, kinds=kinds)
    with shown_as_message(request):
        papers.hand_out(voter, by=signed_in_user(request), to_holder="to_holder" in request.POST)
        text = ngettext(
            "%(voter)s is marked as having voted. Hand %(whom)s one paper.",
            "%(voter)s is marked as having voted. Hand %(whom)s one of each of their %(n)d papers.",
            len(kinds) or 1,
        )
        messages.success(request, text % {"voter": voter, "whom": voter.holder or _("them"), "n": len(kinds)})
        return redirect("roll:papers", election.pk)
    return redirect("roll:voter", election.pk, voter_id)


@needs(Permission.RUN)
def take_back_paper(request: HttpRequest, election: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(election.voters, pk=voter_id)
    back = reverse("roll:voter", args=[election.pk, voter.pk])
    if election.meeting_id:
        back = reverse("meeting:door", args=[election.meeting_id])
    form = TakeBackForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            papers.take_back(voter, by=signed_in_user(request))
            messages.success(request, _("The paper is taken back, and %s has not voted.") % voter)
            return redirect(back)
    kinds = papers.kinds(papers.contests_on_paper(election, voter))
    context = {"election": election, "voter": voter, "form": form, "kinds": kinds, "back": back}
    return render(request, "desk/roll/papers/take_back.html", context)
