"""Taking voters, or their details, away. Each page first says what cannot be undone."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from accounts.sessions import signed_in_user
from desk.guards import only_while
from desk.roll.frame import page
from elections.models import Election, State
from elections.permissions import Permission, needs
from elections.refusals import shown_as_message
from voters import erasing, roll
from voters.models import Delivery


@needs(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def remove(request: HttpRequest, election: Election, voter_id: UUID) -> HttpResponse:
    voter = get_object_or_404(election.voters, pk=voter_id)
    if request.method != "POST":
        return page(request, election, "remove", voter=voter)
    with shown_as_message(request):
        roll.remove(voter, by=signed_in_user(request))
        messages.success(request, _("Removed %s from the roll.") % voter)
    return redirect("roll:roll", election.pk)


@needs(Permission.RUN)
@only_while(State.DRAFT)
def empty(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        return page(request, election, "empty", size=election.voters.count())
    with shown_as_message(request):
        roll.empty(election, by=signed_in_user(request))
        messages.success(request, _("The roll is empty."))
    return redirect("roll:roll", election.pk)


@needs(Permission.OWN)
@only_while(State.COUNTED, State.CANCELLED)
def erase(request: HttpRequest, election: Election) -> HttpResponse:
    if request.method != "POST":
        unsent = election.mail.filter(state=Delivery.WAITING).count()
        return page(request, election, "erase", can_erase=erasing.can_erase(election), unsent=unsent)
    with shown_as_message(request):
        erasing.erase(election, by=signed_in_user(request))
        messages.success(request, _("The voters' names and addresses are erased."))
    return redirect("desk:overview", election.pk)
