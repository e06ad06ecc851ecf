"""Results, their files, and counting a file of ballots."""

from pathlib import PurePath
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.utils.translation import gettext as _
from rest_framework import serializers

from ballots import uploads
from counting.formats import survey
from desk.api.election_shapes import Election as ElectionShape
from desk.api.errors import blaming
from desk.api.operations import Call, Operation, found
from desk.api.options import OptionsAsText
from desk.api.shapes import ModelShape, Shape
from elections.models import Audience, Election
from elections.permissions import Permission
from results import exports, models, official, publishing, succession
from results.models import ContestResult, ElectionResult


class Succession(ModelShape):
    class Meta:
        model = models.Succession
        fields = read_only_fields = ["recorded_at", "resigned", "successor", "lot_used"]


class Resignation(Shape):
    resigned = serializers.CharField(help_text="The name of someone who holds a seat.")


class ContestOutcome(Shape):
    id = serializers.UUIDField(source="contest.pk")
    title = serializers.CharField(source="contest.title")
    winners = serializers.ListField(
        child=serializers.CharField(),
        source="outcome.winners",
        help_text='Who takes office: the elected, up to "Re-open nominations".',
    )
    unfilled = serializers.IntegerField(source="outcome.unfilled", help_text="Seats left vacant.")
    successions = Succession(many=True, source="contest.successions", help_text="Resignations since.")
    result = serializers.DictField(
        source="outcome.result", help_text="The count, as `Result.to_dict()` gives it."
    )


class Results(Shape):
    url = serializers.URLField(help_text="The dashboard.")
    seed = serializers.CharField()
    manifest_hash = serializers.CharField(help_text="The SHA-256 of the audit bundle's manifest.")
    contests = ContestOutcome(many=True)


class Publication(Shape):
    audience = serializers.ChoiceField(Audience.choices, required=False)
    publish_detail = serializers.BooleanField(required=False, help_text="The preference charts too.")
    publish_ballots = serializers.BooleanField(required=False, help_text="The ballots and the bundle too.")


class Export(Shape):
    kind = serializers.ChoiceField(exports.KINDS)


class BallotFile(Shape):
    file = serializers.FileField()
    options = OptionsAsText(
        required=False,
        help_text="A contest's `options` as JSON text, which may hold `seed` and `withdrawn` too.",
    )
    contest = serializers.CharField(
        required=False, help_text="Which contest of several in the file: its title, or its number from 1."
    )
    title = serializers.CharField(required=False, max_length=200)


class CountedFile(ElectionShape):
    notices = serializers.ListField(
        child=serializers.CharField(),
        read_only=True,
        help_text="What was guessed or left out in reading the file.",
    )

    class Meta(ElectionShape.Meta):
        fields = [*ElectionShape.Meta.fields, "notices"]


@Operation(Permission.READ, reply=Results)
def read_results(call: Call) -> dict[str, Any]:
    """Read the result. 409 until it is counted."""
    election = call.election
    exports.require_counted(election)
    stored = (
        ContestResult.objects.filter(contest__election=election).select_related("contest").defer("detail")
    )
    return {
        "url": election.result_url,
        "seed": election.seed,
        "manifest_hash": ElectionResult.objects.get(election=election).manifest_hash,
        "contests": stored.order_by("contest__position").prefetch_related("contest__successions"),
    }


@Operation(Permission.RUN, body=Publication, reply=ElectionShape)
def publish_results(call: Call) -> Election:
    """Publish the result, or change what is published.

    Anything not given stays as in the election's settings.
    """
    choices = {name.removeprefix("publish_"): value for name, value in call.body.items()}
    publishing.publish(call.election, by=call.user, **choices)
    return call.election


@Operation(Permission.RUN, reply=ElectionShape)
def retry_count(call: Call) -> Election:
    """Try a failed count again."""
    official.retry(call.election, by=call.user)
    return call.election


@Operation(Permission.READ, files=["application/zip"])
def download_bundle(call: Call) -> HttpResponse:
    """Download the audit bundle, a zip for `hustings verify`."""
    return exports.audit_bundle(call.election).response()


@Operation(Permission.READ, query=Export, files=exports.CONTENT_TYPES.values())
def export_contest(call: Call, contest_id: UUID) -> HttpResponse:
    """Download a counted contest's result or ballots.

    The reply is 409 where the format cannot hold the ballots, as BLT cannot hold scores.
    """
    return exports.export(found(call.election.contests, contest_id), call.query["kind"]).response()


@Operation(Permission.RUN, body=Resignation, reply=Succession, creates=True)
def record_successor(call: Call, contest_id: UUID) -> models.Succession:
    """Record that a winner has resigned, and who a recount puts in their seat.

    It is a dated addition, which never replaces the result and cannot be undone.
    """
    return succession.record(found(call.election.contests, contest_id), call.body["resigned"], by=call.user)


@Operation(upload=BallotFile, reply=CountedFile, creates=True)
def count_file(call: Call) -> Election:
    """Count a file of ballots.

    It becomes an election that starts at `closed`, and is counted in the background.
    """
    file = call.body["file"]
    understood = survey(file)
    contest = understood.choose(call.body.get("contest"))
    title = call.body.get("title") or (contest.title or PurePath(file.name).stem)[:200]
    with blaming(lambda field: field if field in (None, "file", "title") else f"options.{field}"):
        election = uploads.count_file(title, contest.ballots, call.body.get("options", {}), by=call.user)
    left_out = [_('The column "%s" was left out.') % column for column in understood.left_out]
    election.notices = understood.notices + left_out  # type: ignore[attr-defined]
    return election
