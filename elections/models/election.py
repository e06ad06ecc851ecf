import hashlib
import uuid
from datetime import datetime
from functools import cache
from typing import TypedDict
from zoneinfo import ZoneInfo, available_timezones

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from counting.attendance import Attendance
from counting.wording.outcome import quorum as quorum_words


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    OPEN = "open", _("Open")
    CLOSED = "closed", _("Closed")
    COUNTED = "counted", _("Counted")
    CANCELLED = "cancelled", _("Cancelled")


class Electorate(models.TextChoices):
    ROLL = "roll", _("The people on a roll")
    OPEN_LINK = "open_link", _("Anyone with the open link")
    FILE = "file", _("An uploaded file of ballots")


class Audience(models.TextChoices):
    VOTERS = "voters", _("Voters")
    PUBLIC = "public", _("Anyone with the link")


class Language(models.TextChoices):
    """Each in its own name, as in `settings.LANGUAGES`."""

    ENGLISH = "en", "English"
    GERMAN = "de", "Deutsch"
    SPANISH = "es", "Español"
    FRENCH = "fr", "Français"


@cache
def time_zones() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def validate_time_zone(name: str) -> None:
    if name not in time_zones():
        raise ValidationError(_("This is not a time zone. Give a name such as Europe/London."))


MEETING_FACTS_FORMAT = 1


class MeetingFacts(TypedDict):
    """What the count of a vote needs to know of its meeting."""

    format: int
    title: str
    attendance: Attendance | None  # at the opening; None where the whole roll votes
    roll_weights: dict[str, float]  # by the id of each contest that needs a majority of the whole roll
    earlier_contests: list[str]  # the ids of those whose winners may be left out


class WithQuorum(models.Model):
    """The turnout that an election, or a contest for sections, needs."""

    quorum_percent = models.FloatField(
        _("Turnout quorum (%)"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
    )
    quorum_voters = models.PositiveIntegerField(
        _("Turnout quorum (voters)"), null=True, blank=True, validators=[MaxValueValidator(1_000_000)]
    )

    class Meta:
        abstract = True


class Election(WithQuorum):
    """One event with one roll. Change it only through functions that hold its lock."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    title = models.CharField(_("Title"), max_length=200)
    description = models.TextField(_("Introduction for voters"), max_length=5000, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.DRAFT, db_index=True)
    electorate = models.CharField(max_length=10, choices=Electorate, default=Electorate.ROLL)
    allow_changes = models.BooleanField(_("Voters can change their vote until the close"), default=False)
    quorum_by_weight = models.BooleanField(_("The quorum's percentage is of the weight"), default=False)
    max_proxies = models.PositiveSmallIntegerField(
        _("Most proxies that one person may hold"), default=0, validators=[MaxValueValidator(1000)]
    )
    proxies_in_quorum = models.BooleanField(_("Proxies count towards the quorum"), default=True)
    time_zone = models.CharField(
        _("Time zone"), max_length=64, default="UTC", validators=[validate_time_zone]
    )
    opens_at = models.DateTimeField(_("Voting opens"), null=True, blank=True)
    closes_at = models.DateTimeField(_("Voting closes"), null=True, blank=True)
    # Why the scheduled opening did not happen.
    schedule_problem = models.TextField(blank=True)

    send_email = models.BooleanField(_("Email the voters"), default=True)
    email_message = models.TextField(_("Your message"), max_length=5000, blank=True)

    organisation = models.CharField(_("Organisation"), max_length=100, blank=True)
    # Shown to voters, and where their replies to an email go.
    reply_to = models.EmailField(_("Contact address"), blank=True)
    # Of email and of printed papers. A page follows its reader's browser, and falls back on this.
    language = models.CharField(_("Language"), max_length=8, choices=Language, default=Language.ENGLISH)
    # Empty without a logo; otherwise changes with it, so that its address can be cached.
    logo_version = models.CharField(max_length=16, blank=True)

    # Members get their links while this is still a draft: for nominations, or ahead of a meeting.
    invites_early = models.BooleanField(default=False)

    # A meeting has a roll, keys, a team and a log, and no contests. Each of its votes is an election too.
    is_meeting = models.BooleanField(default=False)
    meeting = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="votes")
    # Set as a meeting's vote opens, and completed as it closes.
    meeting_facts: "models.JSONField[MeetingFacts | None, MeetingFacts | None]" = models.JSONField(
        null=True, blank=True
    )

    # Who sees the result, and how much of it, once it is published.
    audience = models.CharField(max_length=10, choices=Audience, default=Audience.PUBLIC)
    publish_on_close = models.BooleanField(_("Publish the result as soon as it is counted"), default=False)
    publish_detail = models.BooleanField(_("Publish the preference charts too"), default=True)
    # Off unless chosen: they can hand a loser a grievance.
    publish_comparisons = models.BooleanField(
        _("Publish who would have won under other rules"), default=False
    )
    publish_ballots = models.BooleanField(_("Publish the ballots"), default=False)

    # Whether some contest is only for sections. It spares every other election the asking.
    has_sections = models.BooleanField(default=False, editable=False)
    # Likewise, whether a voter on its roll has ever been in a section.
    roll_has_sections = models.BooleanField(default=False, editable=False)
    # Set at opening, if every contest is declared without a vote.
    unopposed = models.BooleanField(default=False)
    seed = models.CharField(max_length=200, blank=True)
    # The SHA-256 of the OpeningRecord. Empty where release 1.0.0 opened the voting.
    contests_hash = models.CharField(max_length=64, blank=True)
    # Changes with each amendment to the contests of an open election. See `contest_cache`.
    revision = models.UUIDField(null=True, editable=False)
    # The open link's address, and what signs the keys that it hands out.
    open_code = models.CharField(max_length=12, blank=True, db_index=True)
    open_secret = models.CharField(max_length=64, blank=True)

    created_at = models.DateTimeField(default=timezone.now)
    opened_at = models.DateTimeField(null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)
    sealed_at = models.DateTimeField(null=True, blank=True)
    published_at = models.DateTimeField(null=True, blank=True)
    erased_at = models.DateTimeField(null=True, blank=True)
    # When the backup was made, if the election was restored from one while it was open.
    restored_from = models.DateTimeField(null=True, blank=True)
    cancel_reason = models.TextField(max_length=2000, blank=True)
    # How many paper ballots were confirmed; None until they are.
    papers = models.PositiveIntegerField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.title

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def locale(self) -> str:
        """Its language as Django is to activate it: a plain "en" would write dates the American way."""
        return translation.get_supported_language_variant(self.language)

    @property
    def result_url(self) -> str:
        return f"{settings.SITE_URL}/results/{self.pk}/"

    @property
    def reminders(self) -> list[datetime]:
        return list(Reminder.objects.filter(election=self).values_list("at", flat=True))

    @property
    def remind_at(self) -> datetime | None:
        """The next reminder."""
        return next(iter(self.reminders), None)

    @property
    def logo_path(self) -> str:
        return f"/logos/{self.logo_version}.png" if self.logo_version else ""

    @property
    def seed_hash(self) -> str:
        return hashlib.sha256(self.seed.encode()).hexdigest() if self.seed else ""

    @property
    def past_deadline(self) -> bool:
        return self.closes_at is not None and self.closes_at <= timezone.now()

    @property
    def quorum(self) -> str:
        """What it asks, in words. Empty if there is none."""
        asked = {
            name: getattr(self, name) for name in ("quorum_percent", "quorum_voters", "quorum_by_weight")
        }
        return quorum_words(asked) if self.quorum_percent or self.quorum_voters else ""

    @property
    def takes_votes(self) -> bool:
        """The deadline holds even before the sweep has closed the election."""
        return self.state == State.OPEN and not self.past_deadline

    @property
    def sends_links(self) -> bool:
        """Whether an email with a voting link is of any use now."""
        return self.takes_votes or (self.state == State.DRAFT and self.invites_early)

    @property
    def bar_to_nominations(self) -> str:
        """Why it cannot take nominations. Empty if it can."""
        if self.is_meeting or self.meeting_id:
            return str(_("A meeting and its votes cannot take nominations. Set up an election for them."))
        if self.electorate != Electorate.ROLL:
            return str(_("Nominations need a roll, so that each member has a link of their own."))
        return ""

    @property
    def event_id(self) -> uuid.UUID:
        """Whose team, keys and lock these are: the meeting's, for a vote that is taken in one."""
        return self.meeting_id or self.pk


class Reminder(models.Model):
    """A time at which to remind those who have not voted. The row goes when its time comes."""

    election = models.ForeignKey(Election, models.CASCADE, related_name="+")
    at = models.DateTimeField(db_index=True)

    class Meta:
        ordering = ["at"]


class Logo(models.Model):
    """Kept in the database, so that every web process sees it and one backup holds everything."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="+")
    version = models.CharField(max_length=16, db_index=True)
    png = models.BinaryField()


class OpeningRecord(models.Model):
    """The contests as they were when voting opened, as JSON. It is kept as text, for its hash."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="+")
    text = models.TextField()
