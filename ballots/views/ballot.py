"""The voting link: the ballot, its review, and casting."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import get_language

from ballots import casting, document_links, forms, voted_cookie
from ballots.answers import BadAnswer
from ballots.casting import CannotVote, Standing, Status, WrongKey
from ballots.contest_context import (
    ContestContext,
    amendment_notes,
    blank_markup,
    contests_markup,
    ranking_parts,
)
from ballots.context import moment, render_page
from ballots.decorators import fall_back_on, voter_page
from ballots.forms import Choice, answers_of
from ballots.models import Ballot
from ballots.proxy_context import proxy_context
from ballots.views import key_entry, open_link
from ballots.views.receipt import no_ballot, receipt
from elections.models import Election, Electorate
from voters import eligibility, section_checks, weights
from voters.keys import Key
from voters.models import Voter

Cast = Callable[[list[Choice]], HttpResponse]
Render = Callable[[str, dict[str, Any], int], HttpResponse]


@voter_page
def vote(request: HttpRequest, key: str, principal_id: UUID | None = None) -> HttpResponse:
    """The key's own ballot, or that of a principal whose proxy it holds."""
    try:
        standing = casting.standing_of(Key.typed(key), principal_id)
        fall_back_on(standing.election, request)
        if standing.election.is_meeting:
            return redirect("meetings:phone", standing.claim.key.text)
        if standing.status == Status.NO_VOTE and standing.voter and not standing.voter.has_vote:
            return redirect("ballots:proxy", standing.claim.key.text)
        early = standing.election.invites_early
        if early and standing.status == Status.NOT_YET_OPEN and standing.voter and not principal_id:
            return redirect("nominations:home", standing.claim.key.text)
        return show(request, standing)
    except WrongKey:
        return key_entry.wrong_link(request)


def show(request: HttpRequest, standing: Standing) -> HttpResponse:
    """The ballot that is claimed, its review or its receipt; or why there is none. It may raise WrongKey."""
    status, form = standing.status, request.POST if request.method == "POST" else None
    posted = form is not None
    if status not in (Status.CAN_VOTE, Status.CAN_CHANGE, Status.HAS_CAST):
        return no_ballot(standing, posted)
    wants_ballot = "change" in request.GET if form is None else is_current(standing, form)
    if status == Status.HAS_CAST or (status == Status.CAN_CHANGE and not wants_ballot):
        return _acknowledge(standing, casting.Outcome.ALREADY_STORED) if posted else receipt(standing, None)
    election, key = standing.election, standing.claim.key
    # A ballot that was opened before this browser voted: in another tab, say.
    is_fresh = election.electorate == Electorate.OPEN_LINK and status == Status.CAN_VOTE
    if is_fresh and (earlier := voted_cookie.receipt_in(request, election, unless_for=key)):
        return open_link.already_voted(election, earlier, key, posted=posted)

    def cast(choices: list[Choice]) -> HttpResponse:
        try:
            done = casting.cast(key, answers_of(choices), standing)
        except CannotVote as refusal:
            return no_ballot(refusal.standing, posted)
        if standing.voter:
            standing.voter.voted = True  # for a holder's list
        return forgetting(request, _acknowledge(replace(standing, election=done.election), done.outcome))

    return take_step_from(standing, form, cast=cast)


def _acknowledge(standing: Standing, outcome: casting.Outcome) -> HttpResponse:
    response = receipt(standing, outcome)
    if standing.election.electorate == Electorate.OPEN_LINK:
        voted_cookie.remember(response, standing.election, standing.claim.ballot_key.receipt)
    return response


def forgetting(request: HttpRequest, response: HttpResponse) -> HttpResponse:
    """Without JavaScript, nothing else stops Back from bringing the filled-in ballot out of memory."""
    if request.headers.get("Sec-Fetch-Mode") == "navigate":
        response["Clear-Site-Data"] = '"cache"'
    return response


def take_step_from(
    standing: Standing, form: QueryDict | None, *, cast: Cast, render: Render = render_page
) -> HttpResponse:
    """`take_step`, for a key that can vote or change its vote."""
    election, voter, key = standing.election, standing.voter, standing.claim.ballot_key
    edition = _edition(key) if standing.status == Status.CAN_CHANGE else ""
    on_roll = voter if election.electorate == Electorate.ROLL else None
    context = proxy_context(standing) | {
        "edition": edition,
        "draft": key.derive(f"draft {edition}").hex()[:16],
        "changing": standing.status == Status.CAN_CHANGE,
        "voter": on_roll,
        # Functions, so that only the page that asks pays for the queries.
        "weighted": lambda: on_roll is not None and weights.is_weighted(election),
        "recognisable": lambda: on_roll is not None and weights.is_recognisable(on_roll),
    }
    reader = str(on_roll.pk) if on_roll else key.lookup
    return take_step(form, election, voter, reader=reader, context=context, cast=cast, render=render)


def is_current(standing: Standing, form: QueryDict) -> bool:
    """False if the key has cast a ballot since the form was begun, and could replace it."""
    return standing.status != Status.CAN_CHANGE or form.get("edition", "") == _edition(
        standing.claim.ballot_key
    )


def _edition(key: Key) -> str:
    """Changes whenever the key casts.

    A form carries the edition on which it began. So a form from another tab, or resent from the browser's
    history, can neither replace a later ballot nor show the next person what was chosen.
    """
    ballot = Ballot.objects.filter(slot=key.slot).order_by("pk").values_list("pk", flat=True).first()
    return key.derive(f"edition {ballot}").hex()[:16]


def take_step(
    form: QueryDict | None,
    election: Election,
    voter: Voter | None,
    *,
    reader: str,
    context: dict[str, Any],
    cast: Cast,
    render: Render = render_page,
) -> HttpResponse:
    """Show the ballot or its review, or `cast` it, as the form's `step` asks: edit, review or cast."""
    contests = eligibility.contests_of(election, voter)
    step = "edit" if form is None else form.get("step", "review")
    made = [forms.read(contest, form) for contest in contests] if form is not None else []
    moved = election.has_sections and form is not None and forms.is_for_others(contests, form)
    refused = moved or (step != "edit" and not forms.check(made))
    if step == "cast" and not refused:
        try:
            return cast(made)
        except BadAnswer:
            if not election.has_sections:
                raise
            refused = moved = True  # in the instant between the check above and the lock

    context = context | {"election": election, "closes": moment(election, election.closes_at)}
    if step == "edit" or refused:
        is_preview = context.get("preview")
        links = document_links.for_team(election) if is_preview else document_links.for_voter(election, voter)
        context |= {
            "step": "edit",
            "document_link": links.get(None),
            "amendments": amendment_notes(election, contests),
            "contests": contests_markup(made, reader, links)
            if made
            else blank_markup(election, contests, reader, links),
            "has_contests": bool(contests),
            "problems": [choice for choice in made if choice.problem],
            "posted": form is not None,
            "moved": moved,
            "shown": forms.shown(contests) if election.has_sections else "",
            "few_voters": section_checks.with_few_voters(election, contests) if voter else [],
            "ranking_parts": ranking_parts(get_language()),
        }
        return render("ballot", context, 400 if refused else 200)
    context |= {
        "step": "review",
        "questions": [ContestContext(choice, reader) for choice in made if not choice.is_declared],
        "fields": forms.carried_fields(form or QueryDict()),
        "untouched": sum(choice.untouched for choice in made),
    }
    return render("review", context, 200)
