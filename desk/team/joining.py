"""The page behind an invitation's link. Opening it changes nothing, because mail scanners open links."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts import sessions
from accounts.forms import NewAccountForm, posted
from accounts.models import User
from elections import team
from elections.errors import Refused
from elections.models import TeamInvitation


@never_cache
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = team.invitation_for(secret)
    if invitation is None:
        return render(request, "team/invitation_used.html", status=404)
    invitee = User.objects.filter(email=invitation.email).first()
    try:
        return _with_account(request, invitation, invitee) if invitee else _as_newcomer(request, invitation)
    except Refused:
        # Another tab got there first. The page says how things stand now.
        return redirect(request.path)


def _with_account(request: HttpRequest, invitation: TeamInvitation, invitee: User) -> HttpResponse:
    is_invitee = request.user == invitee
    if request.method != "POST" or not is_invitee:
        return render(request, "team/join.html", {"invitation": invitation, "is_invitee": is_invitee})
    team.accept(invitation, by=invitee)
    return _welcome(request, invitation)


def _as_newcomer(request: HttpRequest, invitation: TeamInvitation) -> HttpResponse:
    form = NewAccountForm(**posted(request), fixed_address=invitation.email)
    if not form.is_valid():
        return render(request, "team/join.html", {"invitation": invitation, "form": form})
    given = form.cleaned_data
    sessions.start(
        request, team.accept_as_newcomer(invitation, name=given["name"], password=given["password"])
    )
    return _welcome(request, invitation)


def _welcome(request: HttpRequest, invitation: TeamInvitation) -> HttpResponse:
    messages.success(request, _("You have joined the team."))
    return redirect("desk:overview", invitation.election_id)
