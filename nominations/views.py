"""A member's pages. As on the ballot, the key is the credential."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from accounts.client_address import client_address
from accounts.forms import posted
from ballots import casting
from ballots.casting import Standing, WrongKey
from ballots.context import moment, render_page
from ballots.decorators import fall_back_on, voter_page
from ballots.proxy_context import proxy_context
from ballots.views import key_entry
from ballots.views.photos import photo_response
from ballots.views.receipt import no_ballot
from elections.error_display import shown_on
from elections.exceptions import Refused
from elections.models import Candidate, Contest, Election, State
from elections.permissions import View
from nominations import calls, members, states
from nominations.forms import AddressForm, KeyForm, ProposeForm, StandForm
from nominations.models import Call, Nomination, NomineePhoto, Stage
from nominations.states import Status
from voters import eligibility
from voters.keys import WRONG_KEYS, Key
from voters.models import Voter
from voters.roll_matches import folded


@dataclass(frozen=True)
class Visit:
    """Who has come, by their own link."""

    standing: Standing
    voter: Voter
    election: Election
    call: Call

    @property
    def key(self) -> str:
        return self.standing.claim.key.text

    def contests(self) -> list[Contest]:
        return [each for each in eligibility.contests_of(self.election, self.voter) if each.takes_nominations]

    def contest(self, contest_id: UUID) -> Contest:
        return get_object_or_404(self.election.contests, pk=contest_id)

    def can_nominate(self, contest: Contest) -> bool:
        return self.call.is_open and contest in self.contests()

    def page(self, name: str, **context: Any) -> HttpResponse:
        return _page(name, self.election, self.call, key=self.key, voter=self.voter, **context)

    def go_home(self, done: str) -> HttpResponse:
        return redirect(f"{reverse('nominations:home', args=[self.key])}?done={done}")


def _page(name: str, election: Election, call: Call, **context: Any) -> HttpResponse:
    is_refused = "form" in context and context["form"].errors
    context |= {"election": election, "call": call, "ends": moment(election, call.ends_at)}
    return render_page(name, context, 400 if is_refused else 200, folder="nominations")


def members_page(view: Callable[..., HttpResponse]) -> View:
    """The view gets a Visit in place of the key. A form that is already filled in still gets its answer."""

    @wraps(view)
    def guarded(request: HttpRequest, key: str, **ids: UUID) -> HttpResponse:
        try:
            standing = casting.standing_of(Key.typed(key))
        except WrongKey:
            return key_entry.wrong_link(request)
        election, call = standing.election, calls.call_of(standing.election)
        fall_back_on(election, request)
        if call and standing.voter and (election.state == State.DRAFT or request.method == "POST"):
            standing.voter.election = election
            return view(request, Visit(standing, standing.voter, election, call), **ids)
        if standing.status == casting.Status.NOT_YET_OPEN:
            return no_ballot(standing, posted=False)
        return redirect("ballots:ballot", standing.claim.key.text)

    return voter_page(guarded)


@dataclass(frozen=True)
class Post:
    """One contest, as it concerns one member."""

    contest: Contest
    own: Status | None
    proposed: list[str]  # as they typed them
    supported: list[str]

    @property
    def candidates(self) -> list[Candidate]:
        """By name, so that nobody gains from being accepted first."""
        people = (each for each in self.contest.candidates.all() if not each.reopens_nominations)
        return sorted(people, key=lambda each: folded(each.name))


def _posts(visit: Visit) -> list[Post]:
    voter = visit.voter
    found = states.statuses(states.nominations_of(visit.election).filter(voter=voter))
    own = {each.nomination.contest_id: each for each in found}
    proposals = list(voter.proposals.all())
    # Not those that they proposed: that would show whom a name matched, and who else is standing.
    supports = voter.supports.filter(by_proposing=False, nomination__stage=Stage.STANDING)
    supported = list(states.nominations_of(visit.election).filter(supports__in=supports))
    return [
        Post(
            contest,
            own.get(contest.pk),
            [each.typed for each in proposals if each.contest_id == contest.pk],
            [each.name for each in supported if each.contest_id == contest.pk],
        )
        for contest in visit.contests()
    ]


@members_page
def home(request: HttpRequest, visit: Visit) -> HttpResponse:
    form = AddressForm(**posted(request))
    if form.is_valid():
        if states.nominations_of(visit.election).filter(pk=form.cleaned_data["address"]).exists():
            return redirect("nominations:support_as_member", visit.key, form.cleaned_data["address"])
        form.add_error("address", _("No nomination in this election has that address."))
    notices = {
        "saved": _("Your nomination is saved."),
        "withdrawn": _("You are not standing."),
        "supported": _("Your support is recorded."),
        "proposed": _(
            "Thank you. If that is one member who can stand, they will be asked whether they agree. "
            "If it is unclear, the organisers will look at it. Do tell them yourself too."
        ),
    }
    return visit.page(
        "home",
        form=form,
        posts=_posts(visit),
        notice=notices.get(request.GET.get("done", "")),
        opens=moment(visit.election, visit.election.opens_at),
        **proxy_context(visit.standing),
    )


@members_page
def stand(request: HttpRequest, visit: Visit, contest_id: UUID) -> HttpResponse:
    contest = visit.contest(contest_id)
    if request.method != "POST" and not visit.can_nominate(contest):
        return redirect("nominations:home", visit.key)
    nomination = members.own_nomination(visit.voter, contest_id)
    form = StandForm(visit.voter, contest, nomination, visit.call.word_limit, **posted(request))
    if form.is_bound:
        try:
            members.count_change(visit.voter)
        except Refused as refusal:
            form.files = {}  # type: ignore[assignment]
            form.add_error(None, str(refusal))
    # The language menu sends the form too, as `step`, so that nothing typed is lost.
    if form.is_valid() and "step" not in request.POST:
        with shown_on(form):
            members.stand(visit.voter, contest_id, form.entry())
            return visit.go_home("saved")
    return visit.page("stand", form=form, contest=contest, nomination=nomination, step="edit")


@members_page
def step_down(request: HttpRequest, visit: Visit, contest_id: UUID) -> HttpResponse:
    contest, nomination = visit.contest(contest_id), members.own_nomination(visit.voter, contest_id)
    if nomination is None or not nomination.is_live:
        return redirect("nominations:home", visit.key)
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            members.step_down(visit.voter, contest_id)
            return visit.go_home("withdrawn")
    return visit.page("step_down", form=form, contest=contest, nomination=nomination)


@members_page
def propose(request: HttpRequest, visit: Visit, contest_id: UUID) -> HttpResponse:
    contest, form = visit.contest(contest_id), ProposeForm(**posted(request))
    if request.method != "POST" and not visit.can_nominate(contest):
        return redirect("nominations:home", visit.key)
    if form.is_valid():
        with shown_on(form):
            members.count_change(visit.voter)
            members.propose(visit.voter, contest_id, form.cleaned_data["typed"])
            return visit.go_home("proposed")
    return visit.page("propose", form=form, contest=contest)


def _seeking_support(nomination_id: UUID, **within: Election) -> Nomination:
    """Nobody is named who has not agreed to stand."""
    consented = Nomination.objects.exclude(stage__in=[Stage.PROPOSED, Stage.DECLINED]).filter(**within)
    return get_object_or_404(consented.select_related("contest__election"), pk=nomination_id)


@members_page
def support_as_member(request: HttpRequest, visit: Visit, nomination_id: UUID) -> HttpResponse:
    nomination = _seeking_support(nomination_id, contest__election=visit.election)
    form = forms.Form(**posted(request))
    if form.is_valid():
        with shown_on(form):
            members.support(visit.voter, nomination_id)
            return visit.go_home("supported")
    return visit.page("support", form=form, nomination=nomination)


@voter_page
def support(request: HttpRequest, nomination_id: UUID) -> HttpResponse:
    """The address that is passed round. The phone may be too, so no page after this has the key."""
    nomination = _seeking_support(nomination_id)
    election = nomination.contest.election
    fall_back_on(election, request)
    call, form = get_object_or_404(Call, election=election), KeyForm(**posted(request))
    if form.is_valid():
        with shown_on(form):
            try:
                members.support(members.member_with(Key.pasted(form.cleaned_data["key"])), nomination_id)
            except WrongKey:
                if not WRONG_KEYS.allows(client_address(request)):
                    raise Refused(key_entry.too_many_wrong_keys(), field="key") from None
                raise
            return redirect(f"{request.path}?done=supported")
    return _page("support", election, call, form=form, nomination=nomination, done="done" in request.GET)


@require_safe
def photo(request: HttpRequest, nomination_id: UUID, version: str) -> HttpResponse:
    """Only the nominee and the team are shown the version."""
    found = get_object_or_404(NomineePhoto, nomination=nomination_id, nomination__photo_version=version)
    return photo_response(found.jpeg)
