import uuid

from django.db import models

from elections.models.contest import Contest
from elections.models.election import Election


class Document(models.Model):
    """The PDF of a contest or, without one, of the introduction.

    Kept in the database, so that every web process sees it and one backup holds everything.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    election = models.ForeignKey(Election, models.CASCADE, related_name="documents")
    contest = models.OneToOneField(Contest, models.CASCADE, null=True, related_name="+")
    name = models.CharField(max_length=100)
    size = models.PositiveIntegerField()  # in bytes
    sha256 = models.CharField(max_length=64)
    pdf = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["election"], condition=models.Q(contest=None), name="one_document_an_introduction"
            )
        ]

    def __str__(self) -> str:
        return self.name
