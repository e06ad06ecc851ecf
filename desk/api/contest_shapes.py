"""Contests and candidates, as the API takes and gives them."""

from typing import Any, get_args

from django.conf import settings
from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from counting.limits import MAX_CANDIDATES
from counting.registry import BallotType
from desk.api.options import Options
from desk.api.shapes import Id, ModelShape, Shape, list_of
from elections import models, rules
from elections.contests import MAX_CONTESTS

_SETTINGS = ["title", "description", "candidate_order", "exclude_winners"]


class Candidate(ModelShape):
    photo_url = serializers.SerializerMethodField()

    class Meta:
        model = models.Candidate
        fields = read_only_fields = ["id", "name", "statement", "withdrawn", "reopens_nominations"]
        fields = [*fields, "photo_url"]

    def get_photo_url(self, candidate: models.Candidate) -> str | None:
        if not candidate.photo_version:
            return None
        return settings.SITE_URL + reverse("ballots:photo", args=[candidate.pk, candidate.photo_version])


class Contest(ModelShape):
    ballot = serializers.ChoiceField(get_args(BallotType), source="method.ballot", read_only=True)
    options = serializers.SerializerMethodField()
    candidates = Candidate(many=True, read_only=True)

    class Meta:
        model = models.Contest
        fields = ["id", *_SETTINGS, "ballot", "options", "candidates"]
        read_only_fields = _SETTINGS

    @extend_schema_field(Options)
    def get_options(self, contest: models.Contest) -> dict[str, Any]:
        return rules.options_as_set(contest)


class NewCandidate(ModelShape):
    class Meta:
        model = models.Candidate
        fields = ["name", "statement"]


class KeptOrNewCandidate(ModelShape):
    id = Id(required=False, help_text="To rename a candidate. Without it, they are matched by name.")

    class Meta:
        model = models.Candidate
        fields = ["id", "name", "statement"]


class NewContest(ModelShape):
    candidates = list_of(
        NewCandidate,
        required=False,
        max_length=MAX_CANDIDATES,
        help_text="A motion needs none: it has Yes and No.",
    )
    options = Options(required=False)
    reopen_nominations = serializers.BooleanField(required=False, help_text='Offer "Re-open nominations".')

    class Meta:
        model = models.Contest
        fields = [*_SETTINGS, "candidates", "options", "reopen_nominations"]


class ContestChange(NewContest):
    candidates = list_of(KeptOrNewCandidate, required=False, max_length=MAX_CANDIDATES)

    class Meta(NewContest.Meta):
        extra_kwargs = {"title": {"required": False}}


class ContestOrder(Shape):
    contests = serializers.ListField(
        child=Id(), max_length=MAX_CONTESTS, help_text="Every contest's id, once."
    )


class Withdrawal(Shape):
    confirmed = serializers.BooleanField(default=False, help_text="Accept that the reserved seats change.")


class Spelling(Shape):
    name = serializers.CharField()


class Photo(Shape):
    file = serializers.FileField()
