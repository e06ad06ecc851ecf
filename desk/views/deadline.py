"""Moving the deadline of an open election."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from accounts.forms import posted
from accounts.sessions import signed_in_user
from desk.decorators import only_while
from desk.forms.lifecycle import BringForwardForm, DeadlineForm
from elections import deadlines, lifecycle, zones
from elections.error_display import shown_on
from elections.models import Election, State
from elections.permissions import Permission, needs
from voters.mail import status


@needs(Permission.RUN)
@only_while(State.OPEN)
def extend(request: HttpRequest, election: Election) -> HttpResponse:
    """An earlier time is passed on to `bring_forward`."""
    form = DeadlineForm(election, **posted(request))
    if form.is_valid():
        closes_at = form.cleaned_data["closes_at"]
        with shown_on(form):
            if election.closes_at and closes_at < election.closes_at and form.has_changed():
                deadlines.check(election, closes_at)
                typed = urlencode({key: request.POST[key] for key in ("closes_at_date", "closes_at_time")})
                return redirect(f"{reverse('desk:bring_forward', args=[election.pk])}?{typed}")
            lifecycle.extend(election, closes_at, by=signed_in_user(request))
            return _done(request, election)
    context = {"election": election, "form": form, "hours": deadlines.NOTICE_HOURS}
    return render(request, "desk/lifecycle/extend.html", context)


@needs(Permission.RUN)
@only_while(State.OPEN)
def bring_forward(request: HttpRequest, election: Election) -> HttpResponse:
    typed = DeadlineForm(election, data=request.POST or request.GET)
    closes_at = typed.cleaned_data["closes_at"] if typed.is_valid() else None
    form = BringForwardForm(election, closes_at, **posted(request))
    if form.is_valid():
        with shown_on(form):
            deadlines.bring_forward(election, by=signed_in_user(request), **form.cleaned_data)
            return _done(request, election)
    closes_at = closes_at or timezone.now() + deadlines.NOTICE
    context = {
        "election": election,
        "form": form,
        "hours": deadlines.NOTICE_HOURS,
        "emails": not status.obstacle(election),
        "warnings": deadlines.warnings(election, closes_at),
        "reminders": deadlines.late_reminders(election, closes_at) if typed.is_valid() else [],
        "has_slips": election.log.filter(action="slips_printed").exists(),
    }
    return render(request, "desk/lifecycle/bring_forward.html", context)


def _done(request: HttpRequest, election: Election) -> HttpResponse:
    assert election.closes_at
    messages.success(
        request, _("Voting now closes on %s.") % zones.written(election.closes_at, election.zone)
    )
    return redirect("desk:overview", election.pk)
