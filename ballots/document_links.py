"""The addresses at which the reader of a ballot fetches its documents.

Such an address may be passed on, or saved with the file, so it holds no key. It holds a signed pass instead,
which is good for one document, for as long as that voter has the ballot.
"""

from typing import NamedTuple
from uuid import UUID

from django.core.signing import BadSignature, Signer
from django.urls import reverse

from elections import documents
from elections.models import Document, Election, Electorate
from voters import eligibility
from voters.models import Voter

ANYONE = "open"  # an open link's voters are nobody in particular


class Link(NamedTuple):
    document: Document
    url: str


Links = dict[UUID | None, Link]  # by contest, the introduction's under None


def for_voter(election: Election, voter: Voter | None) -> Links:
    holder = voter.pk.hex if voter and election.electorate == Electorate.ROLL else ANYONE
    return {
        place: Link(each, f"{reverse('ballots:document', args=[each.pk])}?pass={_signer(each).sign(holder)}")
        for place, each in documents.listed(election).items()
    }


def for_team(election: Election) -> Links:
    return {
        place: Link(each, reverse("ballots:team_document", args=[election.pk, each.pk]))
        for place, each in documents.listed(election).items()
    }


def admits(document: Document, given: str) -> bool:
    try:
        holder = _signer(document).unsign(given)
    except BadSignature:
        return False
    election = document.election
    if holder == ANYONE:
        return election.electorate == Electorate.OPEN_LINK
    voter = election.voters.filter(pk=holder).first()
    own = [each.pk for each in eligibility.contests_of(election, voter)] if voter else []
    return document.contest_id in own if document.contest_id else bool(own)


def _signer(document: Document) -> Signer:
    return Signer(sep=".", salt=f"document {document.pk}")
