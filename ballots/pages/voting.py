"""The voting link: the ballot, its review and casting, or else where the voter stands."""

from django.http import HttpRequest, HttpResponse

from ballots import casting
from ballots.casting import CannotVote, Standing, Status, WrongKey
from ballots.models import Ballot
from ballots.pages import entry
from ballots.pages.choices import Choice, answers_of
from ballots.pages.frame import moment, show, voter_page
from ballots.pages.steps import take_step
from elections.models import Election, Electorate
from voters import weights
from voters.keys import Key


@voter_page
def vote(request: HttpRequest, key: str) -> HttpResponse:
    try:
        return _vote(request, Key.typed(key))
    except WrongKey:
        return entry.wrong_link(request)


def _vote(request: HttpRequest, key: Key) -> HttpResponse:
    standing = casting.standing_of(key)
    election, voter, status = standing.election, standing.voter, standing.status
    posted = request.method == "POST"
    if status not in (Status.CAN_VOTE, Status.CAN_CHANGE, Status.HAS_CAST):
        return _no_ballot(standing, key, posted)

    edition = _edition(key) if status == Status.CAN_CHANGE else ""
    wants_ballot = request.POST.get("edition", "") == edition if posted else "change" in request.GET
    if status == Status.HAS_CAST or (status == Status.CAN_CHANGE and not wants_ballot):
        return _receipt(election, key, casting.Outcome.ALREADY_STORED if posted else None)

    def cast(choices: list[Choice]) -> HttpResponse:
        try:
            done = casting.cast(key, answers_of(choices))
        except CannotVote as refusal:
            return _no_ballot(refusal.standing, key, posted)
        response = _receipt(done.election, key, done.outcome)
        if request.headers.get("Sec-Fetch-Mode") == "navigate":
            # Without JavaScript, nothing else stops Back from bringing the filled-in ballot out of memory.
            response["Clear-Site-Data"] = '"cache"'
        return response

    on_roll = voter if election.electorate == Electorate.ROLL else None
    context = {
        "edition": edition,
        "draft": key.derive(f"draft {edition}").hex()[:16],
        "changing": status == Status.CAN_CHANGE,
        "voter": on_roll,
        # A function, so that only the page that asks pays for the query.
        "recognisable": lambda: on_roll is not None and weights.is_recognisable(on_roll),
    }
    reader = str(on_roll.pk) if on_roll else key.lookup
    return take_step(request, election, reader=reader, context=context, cast=cast)


def _edition(key: Key) -> str:
    """Changes whenever the key casts.

    A form carries the edition on which it began. So a form from another tab, or resent from the browser's
    history, can neither replace a later ballot nor show the next person what was chosen.
    """
    ballot = Ballot.objects.filter(slot=key.slot).order_by("pk").values_list("pk", flat=True).first()
    return key.derive(f"edition {ballot}").hex()[:16]


def _receipt(election: Election, key: Key, outcome: casting.Outcome | None) -> HttpResponse:
    context = _aftermath(election, key) | {
        "outcome": outcome,
        "receipt": key.receipt,
        "can_change": election.allow_changes and election.takes_votes,
    }
    return show("receipt", context)


def _no_ballot(standing: Standing, key: Key, posted: bool) -> HttpResponse:
    election = standing.election
    context = _aftermath(election, key) | {
        "status": standing.status,
        "on_paper": standing.voter is not None and standing.voter.on_paper,
        "posted": posted,
        "opens": moment(election, election.opens_at),
    }
    return show("no_ballot", context, 409 if posted else 200)


def _aftermath(election: Election, key: Key) -> dict[str, object]:
    return {
        "election": election,
        "key": key.text,
        "closes": moment(election, election.closes_at),
    }
