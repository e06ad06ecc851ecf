from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from elections.models import Election
from voters.models.roll import Voter

ANNOUNCEMENT_FORMAT = 1


class Kind(models.TextChoices):
    INVITATION = "invitation", _("Invitation")
    REMINDER = "reminder", _("Reminder")
    RESULT = "result", _("Result")
    CANCELLATION = "cancellation", _("Cancellation")
    LOST_LINK = "lost_link", _("New link")
    CONFIRMATION = "confirmation", _("Confirmation")
    WITHDRAWAL = "withdrawal", _("Withdrawal")
    MESSAGE = "message", _("Message")
    PROXY = "proxy", _("Proxy")
    CALL = "call", _("Call for nominations")
    NOMINATION = "nomination", _("Nomination")
    DEADLINE = "deadline", _("New deadline")


# These carry a key, so they are worth sending only while votes are taken.
WITH_KEY = (
    Kind.INVITATION,
    Kind.REMINDER,
    Kind.LOST_LINK,
    Kind.PROXY,
    Kind.CALL,
    Kind.NOMINATION,
    Kind.DEADLINE,
)
# These would show when someone voted, so their rows go as soon as they are dealt with.
UNRECORDED = (Kind.LOST_LINK, Kind.CONFIRMATION, Kind.WITHDRAWAL, Kind.PROXY)


class Delivery(models.TextChoices):
    WAITING = "waiting", _("Waiting")
    SENT = "sent", _("Sent")
    FAILED = "failed", _("Failed")


class Mail(models.Model):
    """The latest email of one kind to one voter. Its words and its key are made when it is sent."""

    election = models.ForeignKey(Election, models.CASCADE, related_name="mail", db_index=False)
    voter = models.ForeignKey(Voter, models.CASCADE, related_name="mail", db_index=False)
    kind = models.CharField(max_length=12, choices=Kind)
    state = models.CharField(max_length=7, choices=Delivery, db_default=Delivery.WAITING)
    # The lowest goes first. In a mailing it is the voter's position, so a short mailing overtakes a long one.
    turn = models.PositiveIntegerField()
    # Set once a try has failed.
    retry_at = models.DateTimeField(null=True)
    problem = models.CharField(max_length=400, db_default="")
    # Tries that failed: because this message was put off, and because the server took no mail at all.
    deferrals = models.PositiveIntegerField(db_default=0)
    outages = models.PositiveIntegerField(db_default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["voter", "kind"], name="one_mail_of_a_kind")]
        indexes = [
            models.Index(fields=["state", "turn", "id"], name="mail_queue"),
            models.Index(fields=["election", "kind", "state"], name="mail_of_election"),
        ]


class Announcement(models.Model):
    """What the result email says, as the results app worded it."""

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="announcement")
    # {"format": 1, "url": "...", "contests": [[title, sentence], ...], "notes": [...]}
    content = models.JSONField()


class Circular(models.Model):
    """The latest message that an organiser wrote to the voters. The log holds the earlier ones."""

    class To(models.TextChoices):
        EVERYONE = "everyone", _("Everyone")
        NOT_VOTED = "not_voted", _("Those who have not voted")

    election = models.OneToOneField(Election, models.CASCADE, primary_key=True, related_name="circular")
    to = models.CharField(max_length=10, choices=To)
    subject = models.CharField(_("Subject"), max_length=200)
    text = models.TextField(_("Message"), max_length=5000)
    queued_at = models.DateTimeField(default=timezone.now)


class MailPace(models.Model):
    """When the next message may go, and what the server's latest answers showed. There is one row."""

    next_at = models.DateTimeField()
    # When the server last asked for a lower rate, and the seconds then put between messages.
    slowed_at = models.DateTimeField(null=True)
    slowed_gap = models.FloatField(default=0)
    # How often the queue has been held since a message was last accepted.
    holds = models.PositiveIntegerField(default=0)
    # The mail refused since then for no clear reason, as {id: whether for good}, and when the last was.
    suspects = models.JSONField(default=dict)
    refused_at = models.DateTimeField(null=True)
