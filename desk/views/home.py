"""The list of elections, and the three ways to start one: afresh, from the example, or from a copy."""

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from accounts.forms import posted
from accounts.models import User
from accounts.sessions import signed_in_user
from ballots.decorators import in_voters_language
from desk import example
from desk.forms.new_election import NewElectionForm, TitleForm
from elections import configuration, organisation
from elections.error_display import shown_as_message, shown_on
from elections.models import Election, Electorate, Membership
from elections.models.election import time_zones
from elections.permissions import Permission, needs
from meetings import lifecycle as meetings
from voters import copies

PAGE_SIZE = 30


def own_time_zone(request: HttpRequest) -> str:
    """The browser's zone, which a script sends; failing that, the one that this organiser used last."""
    if (zone := request.POST.get("time_zone")) in time_zones():
        return str(zone)
    theirs = Election.objects.filter(memberships__user=signed_in_user(request))
    return theirs.exclude(electorate=Electorate.FILE).values_list("time_zone", flat=True).first() or "UTC"


@in_voters_language
def _welcome(request: HttpRequest) -> HttpResponse:
    return render(request, "desk/welcome.html")


@never_cache
def home(request: HttpRequest) -> HttpResponseBase:
    if not isinstance(request.user, User):
        return _welcome(request)
    theirs = Membership.objects.filter(user=request.user).select_related("election")
    page = Paginator(theirs.order_by("-election__created_at"), PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "desk/home.html", {"page": page})


@never_cache
@login_required
def new(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    last = organisation.latest_of(user)
    form = NewElectionForm(initial={"organisation": last and last.organisation}, **posted(request))
    if form.is_valid():
        with shown_on(form):
            given = {name: value for name, value in form.cleaned_data.items() if name in request.POST}
            purpose = given.pop("purpose", form.cleaned_data["purpose"])
            given["time_zone"] = own_time_zone(request)
            if purpose == "meeting":
                return redirect("meeting:paste_votes", meetings.create(by=user, **given).pk)
            election = configuration.create(by=user, **given)
            if purpose == "agm":
                return redirect("desk:paste_contests", election.pk)
            return redirect(f"{reverse('desk:add_contest', args=[election.pk])}?purpose={purpose}")
    return render(request, "desk/new.html", {"form": form})


@login_required
@require_POST
def start_example(request: HttpRequest) -> HttpResponse:
    election = example.start(by=signed_in_user(request), time_zone=own_time_zone(request))
    return redirect("desk:overview", election.pk)


@needs(Permission.RUN)
@require_POST
def vote_in_example(request: HttpRequest, election: Election) -> HttpResponse:
    with shown_as_message(request):
        return redirect("ballots:ballot", example.own_key(election).text)
    return redirect("desk:overview", election.pk)


@needs(Permission.RUN)
def copy(request: HttpRequest, election: Election) -> HttpResponse:
    form = TitleForm(initial={"title": election.title}, **posted(request))
    if copies.has_voters_to_copy(election):
        hint = _("Leave this unticked if you will upload an up-to-date list of members.")
        form.fields["roll"] = forms.BooleanField(
            label=_("Copy the voters too"), help_text=hint, required=False
        )
    if election.contests.filter(takes_nominations=True, candidates__reopens_nominations=False).exists():
        form.fields["nominees"] = forms.BooleanField(
            label=_("Copy the candidates in contests that take nominations"),
            help_text=_("They would be on the ballot without standing again. Tick this to rerun a vote."),
            required=False,
        )
    if form.is_valid():
        with shown_on(form):
            draft = copies.copy(
                election,
                by=signed_in_user(request),
                title=form.cleaned_data["title"],
                with_voters=form.cleaned_data.get("roll", False),
                with_nominees=form.cleaned_data.get("nominees", False),
            )
            messages.success(request, _("This is the copy. Check its candidates, voters and times."))
            return redirect("desk:overview", draft.pk)
    return render(request, "desk/lifecycle/copy.html", {"election": election, "form": form})
