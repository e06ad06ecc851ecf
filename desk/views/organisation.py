"""The page for an election's organisation. It is on the result too, so the page is there in every state."""

from copy import copy

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.forms.organisation import OrganisationForm
from elections import configuration, organisation
from elections.error_display import shown_on
from elections.models import Election
from elections.permissions import Permission, needs


@needs(Permission.RUN)
def change(request: HttpRequest, election: Election) -> HttpResponse:
    initial = {name: getattr(election, name) for name in organisation.SETTINGS}
    form = OrganisationForm(initial=initial, **posted(request))
    if not election.logo_version:
        del form.fields["remove_logo"]
    form.fields["language"].disabled = not configuration.applies(election, "language")
    if form.is_valid():
        with shown_on(form):
            user, given = signed_in_user(request), form.cleaned_data
            png = organisation.redrawn(given["logo"].read()) if given["logo"] else None
            # On a copy, so that the page does not show a change that was refused.
            changed = copy(election)
            with transaction.atomic():
                configuration.change(changed, by=user, **{name: given[name] for name in initial})
                if png or given.get("remove_logo"):
                    organisation.save_logo(changed, png, by=user)
            messages.success(request, _("Saved: your organisation."))
            return redirect(
                "desk:settings" if "from-settings" in request.GET else "desk:overview", election.pk
            )
    return render(request, "desk/organisation.html", {"election": election, "form": form, "tab": "settings"})
