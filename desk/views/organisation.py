"""The page for an election's organisation. It is on the result too, so the page is there in every state."""

from copy import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.sessions import signed_in_user
from desk.edit_conflicts import Edit
from desk.forms.organisation import OrganisationForm
from elections import configuration, organisation
from elections.error_display import shown_on
from elections.models import Election
from elections.permissions import Permission, needs


@needs(Permission.RUN)
def change(request: HttpRequest, election: Election) -> HttpResponse:
    edit = Edit(request, election, logged_as=("logo_set", "logo_removed"))
    form = edit.form(partial(OrganisationForm, election), files={"logo": election.logo_version})
    if form.is_valid():
        with shown_on(form):
            given = form.cleaned_data
            png = organisation.redrawn(given["logo"].read()) if given["logo"] else None
            # On a copy, so that the page does not show a change that was refused.
            edit.save(_save, copy(election), given, png, by=signed_in_user(request))
            messages.success(request, _("Saved: your organisation."))
            return redirect(
                "desk:settings" if "from-settings" in request.GET else "desk:overview", election.pk
            )
    context = {"election": election, "form": form, "tab": "settings", "edit": edit}
    return render(request, "desk/organisation.html", context)


def _save(election: Election, given: dict[str, Any], png: bytes | None, *, by: User) -> None:
    configuration.change(election, by=by, **{name: given[name] for name in organisation.SETTINGS})
    if png or given.get("remove_logo"):
        organisation.save_logo(election, png, by=by)
