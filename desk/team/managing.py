"""The team's pages. Everyone on it sees who else is; owners change it."""

from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.team.forms import InvitationForm, RoleForm
from elections import team
from elections.models import Election
from elections.permissions import Permission, needs
from elections.refusals import shown_as_message, shown_on


def _page(request: HttpRequest, election: Election, name: str, **context: object) -> HttpResponse:
    return render(request, f"team/{name}.html", {"election": election, "tab": "team", **context})


@needs(Permission.READ)
@require_safe
def overview(request: HttpRequest, election: Election) -> HttpResponse:
    return _page(
        request, election, "team", members=team.members(election), invitations=team.invitations(election)
    )


@needs(Permission.OWN)
def invite(request: HttpRequest, election: Election) -> HttpResponse:
    form = InvitationForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            invited = team.invite(election, **form.cleaned_data, by=signed_in_user(request))
            # No redirect: the link would have to wait in the session or a cookie.
            return _page(request, election, "invited", invited=invited, can_email=settings.MAIL_CONFIGURED)
    return _page(request, election, "invite", form=form, can_email=settings.MAIL_CONFIGURED)


@needs(Permission.OWN)
@require_POST
def revoke(request: HttpRequest, election: Election, invitation_id: UUID) -> HttpResponse:
    with shown_as_message(request):
        if invitation := election.invitations.filter(pk=invitation_id).first():
            team.revoke(invitation, by=signed_in_user(request))
            messages.success(request, _("The link for %s no longer works.") % invitation.email)
        else:
            messages.warning(request, _("This invitation has already been used or revoked."))
    return redirect("team:team", election.pk)


@needs(Permission.OWN)
def member(request: HttpRequest, election: Election, member_id: UUID) -> HttpResponse:
    membership = get_object_or_404(team.members(election), pk=member_id)
    form = RoleForm(**posted(request), initial={"role": membership.role})
    if form.is_valid():
        with shown_on(form, "role"):
            team.change_role(membership, form.cleaned_data["role"], by=signed_in_user(request))
            messages.success(request, _("The role of %s is saved.") % membership.user)
            return redirect("team:team", election.pk)
    return _page(request, election, "member", form=form, member=membership)


@needs(Permission.OWN)
@require_POST
def remove(request: HttpRequest, election: Election, member_id: UUID) -> HttpResponse:
    membership = get_object_or_404(team.members(election), pk=member_id)
    with shown_as_message(request):
        team.remove(membership, by=signed_in_user(request))
        messages.success(request, _("%s is no longer on the team.") % membership.user)
        if membership.user == request.user:
            return redirect("/")
    return redirect("team:team", election.pk)
