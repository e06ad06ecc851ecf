import uuid
from functools import cached_property
from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from counting.formats.rolls.sections import section_key
from counting.methods.registry import METHODS, Method
from elections.models.election import Election, WithQuorum

# Format 2 reads as format 1, but for Re-open, which format 1 counts as one more candidate.
RULES_FORMAT = 2
MOST_SUPPORTERS = 1000


class Contest(WithQuorum):
    """One question on the ballot."""

    class Order(models.TextChoices):
        GIVEN = "given", _("As I listed them")
        ALPHABETICAL = "alphabetical", _("Alphabetical")
        SHUFFLED = "shuffled", _("Shuffled for each voter")

    class IfUnopposed(models.TextChoices):
        DECLARE = "declare", _("Declare them elected, without a vote")
        VOTE = "vote", _("Hold the vote all the same")

    class OnTie(models.TextChoices):
        LOT = "lot", _("Draw a lot")
        DECIDE = "decide", _("Wait for a casting vote, a coin or a second ballot")

    class Wording(models.TextChoices):
        ELECTED = "elected", _("Candidates are elected to seats")
        CHOSEN = "chosen", _("Options are chosen for places")

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    election = models.ForeignKey(Election, models.CASCADE, related_name="contests")
    position = models.PositiveSmallIntegerField()
    title = models.CharField(_("Title"), max_length=200)
    description = models.TextField(_("Explanation for voters"), max_length=5000, blank=True)
    # {"format": 2, "options": {...}}: the options of `counting.count`, less groups, reopen, withdrawn, seed.
    rules = models.JSONField()
    candidate_order = models.CharField(max_length=12, choices=Order, default=Order.GIVEN)
    exclude_winners = models.BooleanField(_("Leave out the winners of earlier contests"), default=False)
    if_unopposed = models.CharField(max_length=10, choices=IfUnopposed, default=IfUnopposed.VOTE)
    on_tie = models.CharField(max_length=10, choices=OnTie, default=OnTie.LOT)
    wording = models.CharField(max_length=10, choices=Wording, default=Wording.ELECTED)
    # The names of the sections whose voters it is for. Empty if it is for everybody.
    sections = models.JSONField(default=list, blank=True)
    # Only a contest for sections has its own number of confirmed papers, and its own quorum.
    papers = models.PositiveIntegerField(null=True, blank=True, editable=False)
    # Whether members can stand for it. If so, a draft's may lack candidates. None until anybody says.
    takes_nominations = models.BooleanField(null=True, blank=True)
    supporters_needed = models.PositiveSmallIntegerField(
        _("Supporters needed"), default=0, validators=[MaxValueValidator(MOST_SUPPORTERS)]
    )
    # Set at sealing, if taking the withdrawn out left a valid ballot shorter than `min_preferences`.
    sealed_min_preferences = models.PositiveSmallIntegerField(null=True, editable=False)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.title

    @property
    def options(self) -> dict[str, Any]:
        return self.rules["options"]

    @cached_property
    def section_keys(self) -> frozenset[str]:
        return frozenset(map(section_key, self.sections))

    @property
    def method(self) -> Method:
        return METHODS[self.options["method"]]

    @property
    def seats(self) -> int:
        return self.options.get("seats", 1)

    @property
    def says_chosen(self) -> bool:
        return self.wording == self.Wording.CHOSEN

    @property
    def allows_equal_ranks(self) -> bool:
        return self.method.always_equal_ranks or self.options.get("equal_ranks", False)


class Candidate(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    contest = models.ForeignKey(Contest, models.CASCADE, related_name="candidates")
    # Also this candidate's place in every stored ballot's list of marks.
    position = models.PositiveSmallIntegerField()
    name = models.CharField(_("Name"), max_length=200)
    # The name at opening. The lot uses it, so correcting a spelling cannot change a tie-break.
    lot_name = models.CharField(max_length=200)
    statement = models.TextField(_("Statement"), max_length=10_000, blank=True)
    # Empty without a photo; otherwise changes with it, so that its address can be cached.
    photo_version = models.CharField(max_length=16, blank=True)
    withdrawn = models.BooleanField(default=False)
    reopens_nominations = models.BooleanField(default=False)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.name


class Photo(models.Model):
    """Kept in the database, so that every web process sees it and one backup holds everything."""

    candidate = models.OneToOneField(Candidate, models.CASCADE, primary_key=True, related_name="photo")
    jpeg = models.BinaryField()


class Group(models.Model):
    """Candidates of whom at least `minimum`, and at most `maximum`, are to be elected."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    contest = models.ForeignKey(Contest, models.CASCADE, related_name="groups")
    position = models.PositiveSmallIntegerField()
    name = models.CharField(_("Name"), max_length=200)
    members = models.ManyToManyField(Candidate, related_name="groups")
    minimum = models.PositiveSmallIntegerField(default=0)
    maximum = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.name
