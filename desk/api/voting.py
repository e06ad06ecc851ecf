"""Casting a ballot. The key is the credential, so there is no token."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.client_address import client_address
from ballots import casting
from ballots.pages.entry import WRONG_KEYS
from desk.api.errors import Failure, blaming, problem, throttled
from desk.api.operations import Call, Operation
from desk.api.shapes import Shape, list_of
from elections.contests import MAX_CONTESTS
from elections.errors import Refused
from voters.keys import Key

# Room for a mark for every candidate of the largest election.
LARGEST_BALLOT = 1_000_000


@extend_schema_field(
    {"type": "object", "additionalProperties": {"type": "integer", "minimum": 0, "nullable": True}}
)
class Marks(serializers.DictField):
    """`ballots.answers` checks the marks."""


class Answer(Shape):
    contest = serializers.CharField(help_text="The contest's id.")
    marks = Marks(help_text="For each candidate's id: a rank (1 is first), a score, or 1 for a tick.")


class Vote(Shape):
    key = serializers.CharField()
    answers = list_of(Answer, min_length=1, max_length=MAX_CONTESTS)


class Receipt(Shape):
    receipt = serializers.CharField()
    outcome = serializers.ChoiceField(
        [outcome.value for outcome in casting.Outcome],
        help_text="`already_stored` means that this key's earlier ballot stands, and not these answers.",
    )


@Operation(body=Vote, reply=Receipt, needs_token=False, limit=LARGEST_BALLOT)
def vote(call: Call) -> casting.Cast:
    """Cast a ballot.

    A contest that is left out, or has no marks, is an abstention. It is safe to repeat the request, and you
    should after a 503. A 409 has the code `not_yet_open`, `closed`, `cancelled`, or `cast_otherwise` when the
    voter has used another key or paper.
    """
    answers: dict[str, Any] = {}
    places: dict[str | None, str] = {}
    for index, answer in enumerate(call.body["answers"]):
        if answer["contest"] in answers:
            raise Refused(_("This contest is listed twice."), field=f"answers[{index}].contest")
        answers[answer["contest"]] = answer["marks"]
        places[answer["contest"]] = f"answers[{index}].marks"
    try:
        with blaming(lambda contest: places.get(contest, "answers")):
            return casting.cast(Key.typed(call.body["key"]), answers)
    except casting.WrongKey as refusal:
        # Only after the key is known to be wrong: a whole campus may vote from one address.
        if not WRONG_KEYS.allows(client_address(call.request)):
            raise throttled(_("Too many wrong keys. A right one still works."), WRONG_KEYS.seconds) from None
        raise Failure(
            400, str(refusal), code="wrong_key", problems=[problem(str(refusal), field="key")]
        ) from None
    except casting.CannotVote as refusal:
        raise Failure(409, str(refusal), code=refusal.standing.status) from None
