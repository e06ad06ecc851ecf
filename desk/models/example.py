from django.db import models

from voters.models import Voter


class ExampleVoter(models.Model):
    """The organiser's own place on the roll of an example election."""

    voter = models.OneToOneField(Voter, models.CASCADE, primary_key=True, related_name="+")
