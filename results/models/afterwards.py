"""What is added after the count. None of it changes the official result."""

from django.db import models
from django.utils import timezone

from elections.models import Contest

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
    subject = models.CharField(max_length=20, blank=True)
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
    recorded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["contest", "resigned"], name="resigns_once")]
