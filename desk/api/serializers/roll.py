"""Voters, as the API takes and gives them."""

import json
from typing import Any, get_args

from django.utils.translation import gettext as _
from rest_framework import serializers

from counting.formats import rolls
from counting.formats.decoding.codepages import CODE_PAGES
from counting.formats.rolls.validation import SharedAddresses
from desk.api.pagination import PageQuerySerializer
from desk.api.serializers.base import FlagField, StrictSerializer
from voters import models, sections


class VoterSerializer(StrictSerializer):
    id = serializers.UUIDField()
    email = serializers.CharField()
    name = serializers.CharField()
    weight = serializers.FloatField()
    sections = serializers.SerializerMethodField()
    voted = serializers.BooleanField()
    on_paper = serializers.BooleanField(help_text="Handed a paper ballot, which counts as having voted.")
    holder = serializers.UUIDField(source="holder_id", allow_null=True, help_text="Who holds their proxy.")
    by_proxy = serializers.BooleanField(help_text="Their holder voted for them.")
    has_vote = serializers.BooleanField(help_text="False for someone who was added only to hold proxies.")

    def get_sections(self, voter: models.Voter) -> list[str]:
        return list(sections.names_in(voter.sections))


class EmailSerializer(StrictSerializer):
    kind = serializers.CharField(help_text="Such as `invitation` or `reminder`.")
    state = serializers.ChoiceField(models.Delivery.choices)
    problem = serializers.CharField(help_text="Why the last try failed, if it did.")


class ListedVoterSerializer(VoterSerializer):
    emails = EmailSerializer(many=True, help_text="The latest of each kind.")


class SearchSerializer(PageQuerySerializer):
    search = serializers.CharField(
        default="", allow_blank=True, max_length=254, help_text="Words of a name or an address, or an id."
    )
    show = serializers.ChoiceField(
        ["voted", "not-voted", "paper", "no-address", "waiting", "failed", "gave-proxy", "holds-proxy"],
        required=False,
        help_text="Only these voters. `waiting` and `failed` are about their email.",
    )


class VoterDetailsSerializer(StrictSerializer):
    email = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    name = serializers.CharField(required=False, allow_blank=True, allow_null=True)
    weight = serializers.FloatField(required=False, allow_null=True)
    sections = serializers.ListField(
        child=serializers.CharField(allow_blank=True),
        required=False,
        allow_null=True,
        help_text="The names of the sections that they are in. Case and spacing are ignored.",
    )


class VoterListSerializer(serializers.ListSerializer):
    """Leaves each entry to the roll's reader, so that a list obeys the same rules as a file."""

    child = VoterDetailsSerializer()

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, list) or not data:
            raise serializers.ValidationError([_("Send a list of at least one voter, or a multipart file.")])
        return data


class IncludeField(serializers.CharField):
    def to_internal_value(self, data: Any) -> Any:
        try:
            given = json.loads(super().to_internal_value(data))
        except (ValueError, RecursionError):
            given = None
        lists = given.values() if isinstance(given, dict) else [None]
        if not all(isinstance(each, list) and all(isinstance(v, str) for v in each) for each in lists):
            raise serializers.ValidationError(_('Give JSON text such as {"C": ["Active", "Life"]}.'))
        return given


class RollFileSerializer(StrictSerializer):
    file = serializers.FileField()
    columns = serializers.CharField(
        required=False,
        help_text=f"If the guess is wrong, a list with commas: each column's {' or '.join(rolls.ROLES)}.",
    )
    has_header = FlagField(required=False, help_text="If the guess is wrong.")
    sheet = serializers.CharField(required=False, help_text="Which sheet of a workbook, by its name.")
    include = IncludeField(
        required=False,
        help_text="JSON text: for a column's letter, `hidden` or `titles`, the values to enrol.",
    )
    weights = FlagField(required=False, help_text="Whether a column such as `Shares` gives voting weights.")
    encoding = serializers.ChoiceField(
        list(CODE_PAGES), required=False, help_text="If the file is not Unicode, and the guess is wrong."
    )


class SharingSerializer(StrictSerializer):
    shared_addresses = serializers.ChoiceField(
        get_args(SharedAddresses),
        required=False,
        help_text="Whether different names at one address are `one` voter or `separate` voters.",
    )
    namesakes = serializers.ChoiceField(
        ["separate", "same", "moved"],
        required=False,
        help_text="A name from the roll at another address is a `separate` voter (the default), "
        "the `same` voter, or the same voter who has `moved` to that address.",
    )
    correct = FlagField(default=False, help_text="Also correct the details of those who have not voted.")
    remove_missing = FlagField(
        default=False, help_text="Also remove those who are not listed and have not voted."
    )
    dry_run = FlagField(default=False, help_text="Change nothing, and reply with what would be done.")


class AdditionSerializer(StrictSerializer):
    added = serializers.IntegerField()
    already_on_roll = serializers.IntegerField(help_text="These are not added again.")
    changed = serializers.IntegerField()
    removed = serializers.IntegerField()
    notices = serializers.ListField(child=serializers.CharField(), help_text="What was guessed or left out.")
