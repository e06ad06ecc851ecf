"""The official result. It is written once, so that reloading or upgrading cannot change a winner."""

from django.db import models
from django.utils import timezone

from elections.models import Contest, Election

SUMMARY_FORMAT = 1


class ElectionResult(models.Model):
    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="result")
    counted_at = models.DateTimeField(default=timezone.now)
    engine = models.CharField(max_length=40)
    # Turnout, papers and the quorum; see `results.official.summary`.
    summary = models.JSONField()
    manifest_hash = models.CharField(max_length=64)


class ContestResult(models.Model):
    contest = models.OneToOneField(Contest, models.CASCADE, primary_key=True, related_name="result")
    # From `counting.election.count_in_order`: the winners, and the count's `to_dict()` under "result".
    outcome = models.JSONField()
    # From `results.detail`: the tables of preferences, which may be withheld when the outcome is published.
    detail = models.JSONField()


class Bundle(models.Model):
    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="bundle")
    archive = models.BinaryField()


class CountFailure(models.Model):
    """Stops the sweep from repeating a count that raised, until an organiser retries it."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="count_failure")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
