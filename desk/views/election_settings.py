"""Reading an election's settings, and changing them one subject at a time."""

from copy import copy
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import linebreaksbr
from django.utils.translation import gettext as _

from accounts import mail_server
from accounts.sessions import signed_in_user
from desk.decorators import only_while
from desk.edit_conflicts import Edit
from desk.forms.election_settings import SUBJECTS, is_changeable
from elections import configuration, zones
from elections.error_display import shown_on
from elections.models import Election, Electorate, State
from elections.permissions import Permission, needs
from elections.templatetags.markdown import markdown


@needs(Permission.READ)
def summary(request: HttpRequest, election: Election) -> HttpResponse:
    if election.is_meeting:
        return redirect("meeting:settings", election.pk)
    own = {
        subject: {
            name: field for name, field in form.base_fields.items() if configuration.applies(election, name)
        }
        for subject, form in SUBJECTS.items()
    }
    subjects = [
        {
            "name": subject,
            "heading": form.heading,
            "facts": [(field.label, _in_words(election, name)) for name, field in own[subject].items()],
            "changeable": any(is_changeable(election, name) for name in form.base_fields),
        }
        for subject, form in SUBJECTS.items()
        if own[subject]
    ]
    return render(
        request, "desk/settings.html", {"election": election, "tab": "settings", "subjects": subjects}
    )


@needs(Permission.RUN)
@only_while(State.DRAFT, State.OPEN)
def change(request: HttpRequest, election: Election, subject: str) -> HttpResponse:
    if subject not in SUBJECTS:
        raise Http404
    edit = Edit(request, election)
    suggested = {"electorate": Electorate.OPEN_LINK} if "open_link" in request.GET else {}
    form = edit.form(partial(SUBJECTS[subject], election, initial=suggested))
    if not form.fields:
        messages.info(request, _("Those settings were fixed when voting opened."))
        return redirect("desk:settings", election.pk)
    if form.is_valid():
        with shown_on(form):
            # On a copy, so that the page's heading does not show a change that was refused.
            changed = copy(election)
            edit.save(configuration.change, changed, by=signed_in_user(request), **form.cleaned_data)
            said = _("Saved: %s.") % form.heading.lower()
            if form.cleaned_data.get("closes_at"):
                said += " " + _("Voting closes on %s.") % _in_words(changed, "closes_at")
            messages.success(request, said)
            return redirect(
                "desk:settings" if "from-settings" in request.GET else "desk:overview", election.pk
            )
    context = {"election": election, "form": form, "subject": subject, "mail": mail_server.is_set_up()}
    return render(request, "desk/setting.html", context | {"tab": "settings", "edit": edit})


def _in_words(election: Election, name: str) -> Any:
    value = getattr(election, name)
    if name in ("electorate", "audience"):
        return getattr(election, f"get_{name}_display")()
    if name == "description" and value:
        return markdown(value)
    if name == "time_zone":
        return zones.label(value)
    if name == "max_proxies" and not value:
        return _("None: proxies are not allowed")
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if value and name in (*configuration.TIMES, "remind_at"):
        times = election.reminders if name == "remind_at" else [value]
        return linebreaksbr("\n".join(zones.written(at, election.zone) for at in times))
    return f"{value:g}" if isinstance(value, float) else linebreaksbr(value or _("Not set"))
