"""The official result, which is written once, and what is added to it afterwards."""

from typing import NotRequired, TypedDict

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from counting.attendance import Attendance
from counting.result_types import (
    Outcome,
)
from elections import deadlines
from elections.models import Contest, Election
from results.preference_tables import PreferenceTables

SUMMARY_FORMAT = 2
TIE_FORMAT = 1


class StoredTurnout(TypedDict):
    eligible: int | None
    voted: int
    on_paper: int
    by_proxy: NotRequired[int]
    eligible_weight: float
    voted_weight: float
    proxy_weight: NotRequired[float | None]
    quorum_percent: float | None
    quorum_voters: NotRequired[int | None]
    quorum_by_weight: NotRequired[bool]
    proxies_in_quorum: NotRequired[bool]
    percent: float | None
    quorum_met: bool | None


class SectionalTotals(TypedDict):
    """The figures of a contest that is only for some sections."""

    contest: str
    number: int  # its place on the ballot, from 1
    title: str
    sections: list[str]
    turnout: StoredTurnout
    papers: int


class MeetingSummary(TypedDict):
    title: str
    attendance: Attendance | None  # at the opening; None where the whole roll voted
    roll_weights: dict[str, float]  # as in MeetingFacts
    in_office: list[str]  # the winners of earlier votes, where a contest leaves them out


class Summary(TypedDict):
    format: int
    electorate: str
    turnout: StoredTurnout | None  # None for a counted file
    papers: int
    papers_taken_back: NotRequired[int]  # unused, and so not among the turnout's `on_paper`
    brought_forward: NotRequired[list[deadlines.Change]]
    restored_from: str | None
    meeting: NotRequired[MeetingSummary]
    sectional: NotRequired[list[SectionalTotals]]


class ElectionResult(models.Model):
    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="result")
    counted_at = models.DateTimeField(default=timezone.now)
    engine = models.CharField(max_length=40)
    summary: "models.JSONField[Summary, Summary]" = models.JSONField()
    manifest_hash = models.CharField(max_length=64)


class ContestResult(models.Model):
    contest = models.OneToOneField(Contest, models.CASCADE, primary_key=True, related_name="result")
    outcome: "models.JSONField[Outcome, Outcome]" = models.JSONField()
    # From `preference_tables.detail_of`. These may be withheld when the outcome is published.
    detail: "models.JSONField[PreferenceTables, PreferenceTables]" = models.JSONField()


class Bundle(models.Model):
    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="bundle")
    archive = models.BinaryField()


class TieFigures(TypedDict):
    format: int
    tied: list[str]
    figures: dict[str, float]
    sentence: str


class Tie(models.Model):
    """A tie that stops the count until a casting vote is recorded, and then that vote."""

    contest = models.ForeignKey(Contest, models.CASCADE, related_name="ties")
    facts: "models.JSONField[TieFigures, TieFigures]" = models.JSONField()
    order = models.JSONField(default=list, blank=True)  # the names, the favoured first
    note = models.CharField(_("Note"), max_length=500, blank=True)
    decided_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]


class CountAttempts(models.Model):
    """How many tries at a count have begun and not ended."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="+")
    begun = models.PositiveSmallIntegerField(default=0)


class CountFailure(models.Model):
    """Stops the sweep from repeating a count that raised, until an organiser retries it."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="count_failure")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()


ANSWER_FORMAT = 1


class WhatIf(models.Model):
    """A question that needs the ballots counted again, and then its answer."""

    class Kind(models.TextChoices):
        COMPARISONS = "comparisons"
        POSITIONS = "positions"
        RESIGNATION = "resignation"

    class Status(models.TextChoices):
        WAITING = "waiting"
        ANSWERED = "answered"
        FAILED = "failed"

    contest = models.ForeignKey(Contest, models.CASCADE, related_name="what_ifs")
    kind = models.CharField(max_length=12, choices=Kind)
    # Whole numbers, with spaces between, that tell one question of a kind from another.
    subject = models.CharField(max_length=1000, blank=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.WAITING, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    answer = models.JSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contest", "kind", "subject"], name="asked_once")]


class Succession(models.Model):
    """Says that a winner resigned, and who took their seat."""

    contest = models.ForeignKey(Contest, models.CASCADE, related_name="successions")
    resigned = models.CharField(max_length=200)
    successor = models.CharField(max_length=200)
    lot_used = models.BooleanField()
    # The names of those who came before the successor, but already held office.
    passed_over = models.JSONField(default=list, blank=True)
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["contest", "resigned"], name="resigns_once")]
