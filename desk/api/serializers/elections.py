"""An election, as the API takes and gives it."""

from functools import cached_property
from typing import Any, cast

from django.conf import settings
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from desk.api.serializers.base import AwareDateTimeField, StrictModelSerializer, StrictSerializer, list_of
from desk.api.serializers.contests import ContestSerializer, DocumentSerializer, NewContestSerializer
from desk.checklist import Trap
from elections import amendments, deadlines, documents, models, reminders, rules
from elections.configuration import SETTINGS
from elections.contests import MAX_CONTESTS
from elections.permissions import Permission
from results.count_status import Progress, progress
from voters import keys, named_log
from voters.turnout import Turnouts

_TIMES = ["created_at", "opened_at", "closed_at", "published_at"]


class TurnoutSerializer(StrictSerializer):
    eligible = serializers.IntegerField(allow_null=True, help_text="Null without a roll.")
    voted = serializers.IntegerField()
    on_paper = serializers.IntegerField(help_text="Those of `voted` who were handed a paper ballot.")
    by_proxy = serializers.IntegerField(help_text="Those of `voted` for whom a proxy voted.")
    quorum_met = serializers.BooleanField(allow_null=True, help_text="Null without a quorum.")


class AmendmentSerializer(StrictSerializer):
    subject = serializers.ChoiceField([each.value for each in amendments.Subject])
    candidate = serializers.UUIDField(allow_null=True, help_text="Whose statement or photo it is.")
    at = AwareDateTimeField(help_text="When it was last changed.")


class ElectionSummarySerializer(StrictModelSerializer):
    class Meta:
        model = models.Election
        fields = read_only_fields = ["id", "title", "state", "opens_at", "closes_at", *_TIMES]


class ElectionSerializer(StrictModelSerializer):
    reminders = serializers.ListField(child=AwareDateTimeField(), read_only=True)
    remind_at = AwareDateTimeField(read_only=True, allow_null=True, help_text="The next reminder.")
    reply_to = serializers.CharField(read_only=True, help_text="The organisation's contact address.")
    logo_url = serializers.SerializerMethodField(help_text="The organisation's logo, as a PNG file.")
    seed_hash = serializers.CharField(read_only=True, help_text="The SHA-256 of the lot's seed, once open.")
    contests_hash = serializers.CharField(read_only=True, help_text="The SHA-256 of the contests at opening.")
    open_link = serializers.SerializerMethodField(help_text="Null with a roll, and for observers.")
    progress = serializers.SerializerMethodField(
        help_text="Why a closed election has no result yet. `failed` also if a cancelled one is not sealed."
    )
    document = serializers.SerializerMethodField(help_text="The introduction's.")
    amendments = serializers.SerializerMethodField(
        help_text="What the ballot notes as changed since opening."
    )
    turnout = serializers.SerializerMethodField()
    contests = serializers.SerializerMethodField()

    class Meta:
        model = models.Election
        read_only_fields = ["state", *SETTINGS, *_TIMES, "erased_at", "cancel_reason", "schedule_problem"]
        fields = [
            "id",
            *read_only_fields,
            *reminders.SETTINGS,
            "logo_url",
            "seed_hash",
            "contests_hash",
            "open_link",
            "progress",
            "document",
            "amendments",
            "turnout",
            "contests",
        ]

    def to_representation(self, election: models.Election) -> Any:
        self._turnouts = Turnouts(election)
        self._documents = documents.listed(election)
        return super().to_representation(election)

    def get_logo_url(self, election: models.Election) -> str | None:
        return settings.SITE_URL + election.logo_path if election.logo_version else None

    def get_open_link(self, election: models.Election) -> str | None:
        # Whoever holds the link can vote.
        observing = self.context["call"].permissions == {Permission.READ}
        return keys.open_link(election) if election.open_code and not observing else None

    def get_progress(self, election: models.Election) -> Progress | None:
        return progress(election)

    @extend_schema_field(DocumentSerializer(allow_null=True))
    def get_document(self, election: models.Election) -> Any:
        return DocumentSerializer(self._documents[None]).data if None in self._documents else None

    @extend_schema_field(AmendmentSerializer(many=True))
    def get_amendments(self, election: models.Election) -> Any:
        return AmendmentSerializer(amendments.notes(election), many=True).data

    @extend_schema_field(TurnoutSerializer)
    def get_turnout(self, election: models.Election) -> Any:
        return TurnoutSerializer(self._turnouts.whole).data

    @extend_schema_field(ContestSerializer(many=True))
    def get_contests(self, election: models.Election) -> Any:
        context = {"turnouts": self._turnouts, "documents": self._documents}
        return ContestSerializer(rules.full_contests(election), many=True, context=context).data


class ElectionChangeSerializer(StrictModelSerializer):
    reminders = serializers.ListField(
        child=AwareDateTimeField(), required=False, help_text="When to remind those who have not voted."
    )
    remind_at = AwareDateTimeField(
        required=False, allow_null=True, help_text="The next reminder. A new value replaces them all."
    )
    electorate = serializers.ChoiceField(["roll", "open_link"], required=False)

    class Meta:
        model = models.Election
        fields = [*SETTINGS, *reminders.SETTINGS]
        extra_kwargs = {"title": {"required": False}}


class NewElectionSerializer(ElectionChangeSerializer):
    contests = list_of(NewContestSerializer, required=False, max_length=MAX_CONTESTS)

    class Meta:
        model = models.Election
        fields = [*SETTINGS, *reminders.SETTINGS, "contests"]


class CopySerializer(StrictSerializer):
    title = serializers.CharField(required=False)
    with_voters = serializers.BooleanField(default=False, help_text="Copy the roll too.")


class TrapSerializer(StrictSerializer):
    code = serializers.CharField()
    message = serializers.SerializerMethodField()

    def get_message(self, trap: Trap) -> str:
        may_see_roll = Permission.RUN in self.context["call"].permissions
        return f"{trap.text} {trap.voters}." if trap.voters and may_see_roll else trap.text


class ChecklistSerializer(StrictSerializer):
    missing = serializers.ListField(
        child=serializers.CharField(), help_text="Each stops voting from opening."
    )
    traps = TrapSerializer(many=True, help_text="Allowed, but probably not meant.")


class ExtensionSerializer(StrictSerializer):
    closes_at = AwareDateTimeField()


class BringForwardSerializer(StrictSerializer):
    closes_at = AwareDateTimeField(help_text=f"At least {deadlines.NOTICE_HOURS} hours from now.")
    reason = serializers.CharField(help_text="Voters will see it, and the result will give it.")
    confirmed = serializers.BooleanField(
        default=False, help_text="Accept that Hustings cannot give every voter notice."
    )


class CancellationSerializer(StrictSerializer):
    reason = serializers.CharField(help_text="Voters will see it.")


class LogEntrySerializer(StrictModelSerializer):
    data = serializers.DictField(  # type: ignore[assignment]
        read_only=True, allow_null=True, help_text="The values in the text. Null if release 1.0.0 wrote it."
    )
    shown_text = serializers.SerializerMethodField(
        help_text="The text as the log's page shows it: with voters' names, if you may see the roll."
    )

    class Meta:
        model = models.LogEntry
        fields = read_only_fields = ["at", "actor", "action", "text", "shown_text", "data"]
        extra_kwargs = {"actor": {"help_text": "Empty when Hustings itself acted."}}

    def get_shown_text(self, entry: models.LogEntry) -> str:
        return self._shown[entry.pk]

    @cached_property
    def _shown(self) -> dict[int, str]:
        """Of the whole page, so that its voters are looked up together."""
        call, page = self.context["call"], cast(dict[str, Any], self.root.instance)
        lines = named_log.lines(call.election, page["results"], with_names=Permission.RUN in call.permissions)
        return {line.entry.pk: line.text for line in lines}
