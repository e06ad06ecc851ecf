"""Contests and candidates, as the API takes and gives them."""

from typing import Any, get_args

from django.conf import settings
from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from counting.formats.rolls.sections import MAX_SECTIONS
from counting.limits import MAX_CANDIDATES
from counting.methods.registry import BallotType
from desk.api.serializers.base import IdField, StrictModelSerializer, StrictSerializer, list_of
from desk.api.serializers.counting_options import OptionsField
from elections import documents, models, rules
from elections.contests import MAX_CONTESTS
from voters.turnout import Turnout, Turnouts

_SETTINGS = [
    *("title", "description", "candidate_order", "exclude_winners", "if_unopposed", "on_tie"),
    *("quorum_percent", "quorum_voters", "takes_nominations", "supporters_needed", "wording"),
]
_SECTIONS = "It is for the voters in any of these sections. With none, it is for everybody."


class ContestTurnoutSerializer(StrictSerializer):
    eligible = serializers.IntegerField(allow_null=True, help_text="Null without a roll.")
    voted = serializers.IntegerField()


class DocumentSerializer(StrictModelSerializer):
    class Meta:
        model = models.Document
        fields = read_only_fields = ["name", "size", "sha256"]
        extra_kwargs = {"size": {"help_text": "In bytes."}}


class CandidateSerializer(StrictModelSerializer):
    photo_url = serializers.SerializerMethodField()

    class Meta:
        model = models.Candidate
        fields = read_only_fields = ["id", "name", "statement", "withdrawn", "reopens_nominations"]
        fields = [*fields, "photo_url"]

    def get_photo_url(self, candidate: models.Candidate) -> str | None:
        if not candidate.photo_version:
            return None
        return settings.SITE_URL + reverse("ballots:photo", args=[candidate.pk, candidate.photo_version])


class ContestSerializer(StrictModelSerializer):
    ballot = serializers.ChoiceField(get_args(BallotType), source="method.ballot", read_only=True)
    options = serializers.SerializerMethodField()
    unopposed = serializers.SerializerMethodField(
        help_text="It is declared without a vote, so takes no marks."
    )
    candidates = CandidateSerializer(many=True, read_only=True)
    sections = serializers.ListField(child=serializers.CharField(), read_only=True, help_text=_SECTIONS)
    document = serializers.SerializerMethodField()
    turnout = serializers.SerializerMethodField()
    quorum_met = serializers.SerializerMethodField(help_text="Null without a quorum of its own.")

    class Meta:
        model = models.Contest
        fields = ["id", *_SETTINGS, "ballot", "options", "unopposed", "candidates"]
        fields += ["sections", "document", "turnout", "quorum_met"]
        read_only_fields = _SETTINGS

    @extend_schema_field(DocumentSerializer(allow_null=True))
    def get_document(self, contest: models.Contest) -> Any:
        attached = (
            self.context["documents"] if "documents" in self.context else documents.listed(contest.election)
        )
        return DocumentSerializer(attached[contest.pk]).data if contest.pk in attached else None

    def _turnout(self, contest: models.Contest) -> Turnout:
        return (self.context.get("turnouts") or Turnouts(contest.election)).of(contest)

    @extend_schema_field(ContestTurnoutSerializer)
    def get_turnout(self, contest: models.Contest) -> Any:
        return ContestTurnoutSerializer(self._turnout(contest)).data

    def get_quorum_met(self, contest: models.Contest) -> bool | None:
        return self._turnout(contest).quorum_met if contest.sections else None

    def get_unopposed(self, contest: models.Contest) -> bool:
        return rules.is_declared(contest)

    @extend_schema_field(OptionsField)
    def get_options(self, contest: models.Contest) -> dict[str, Any]:
        return rules.options_as_set(contest)


class NewCandidateSerializer(StrictModelSerializer):
    class Meta:
        model = models.Candidate
        fields = ["name", "statement"]


class KeptOrNewCandidateSerializer(StrictModelSerializer):
    id = IdField(required=False, help_text="To rename a candidate. Without it, they are matched by name.")

    class Meta:
        model = models.Candidate
        fields = ["id", "name", "statement"]


class NewContestSerializer(StrictModelSerializer):
    candidates = list_of(
        NewCandidateSerializer,
        required=False,
        max_length=MAX_CANDIDATES,
        help_text="A motion needs none: it has Yes and No. Nor does a contest that takes nominations.",
    )
    options = OptionsField(required=False)
    reopen_nominations = serializers.BooleanField(required=False, help_text='Offer "Re-open nominations".')
    sections = serializers.ListField(
        child=serializers.CharField(), required=False, max_length=MAX_SECTIONS, help_text=_SECTIONS
    )

    class Meta:
        model = models.Contest
        fields = [*_SETTINGS, "candidates", "options", "reopen_nominations", "sections"]
        extra_kwargs: dict[str, dict[str, Any]] = {
            "takes_nominations": {"help_text": "Null, the default, means that it does if the election does."},
            "supporters_needed": {"help_text": "For each nomination. Giving it implies `takes_nominations`."},
        }


class ContestChangeSerializer(NewContestSerializer):
    candidates = list_of(KeptOrNewCandidateSerializer, required=False, max_length=MAX_CANDIDATES)

    class Meta(NewContestSerializer.Meta):
        extra_kwargs = NewContestSerializer.Meta.extra_kwargs | {"title": {"required": False}}


class ContestOrderSerializer(StrictSerializer):
    contests = serializers.ListField(
        child=IdField(), max_length=MAX_CONTESTS, help_text="Every contest's id, once."
    )


class WithdrawalSerializer(StrictSerializer):
    confirmed = serializers.BooleanField(default=False, help_text="Accept that the reserved seats change.")


class SpellingSerializer(StrictSerializer):
    name = serializers.CharField()


class StatementSerializer(StrictSerializer):
    statement = serializers.CharField(allow_blank=True)


class PhotoSerializer(StrictSerializer):
    file = serializers.FileField()


class DocumentFileSerializer(StrictSerializer):
    file = serializers.FileField(help_text=f"A PDF of up to {documents.MAX_MEGABYTES} MB.")
