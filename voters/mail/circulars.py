"""Messages that an organiser writes to the voters. One goes out at a time, and the log keeps each whole."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import User
from counting.formats.text import tidy
from elections import audit_log, locks
from elections.exceptions import Conflict, Refused
from elections.models import Election, State
from elections.validation import validate
from voters import eligibility, holders
from voters.mail import messages, outbox, queue, status
from voters.models import Circular, Delivery, Kind, Mail, Voter

# The same message again within this time is taken for a second click.
REPEAT = timedelta(minutes=2)


def obstacle(election: Election) -> str | None:
    """Why no message can be written to this election's voters, if none can."""
    if election.meeting_id:
        return _("This vote is part of a meeting. Write to the meeting's members instead.")
    if election.erased_at:
        return _("The voters' addresses have been erased.")
    if election.state == State.DRAFT and not (election.sends_links or election.is_meeting):
        return _("Nothing is sent before voting opens. Put your words in the invitation instead.")
    return status.obstacle(election)


def choices(election: Election) -> list[Circular.To]:
    """Who can be written to now."""
    return list(Circular.To) if election.takes_votes and not election.is_meeting else [Circular.To.EVERYONE]


def recipients(election: Election, to: str) -> QuerySet[Voter]:
    voters = outbox.reachable(election).exclude(email="")
    if to == Circular.To.EVERYONE:
        return voters
    # Someone who only holds proxies is never marked as having voted, however many they have used.
    return voters.filter(eligibility.worth_inviting(election), holders.has_ballot_left(), voted=False)


def latest(election: Election) -> Circular | None:
    return Circular.objects.filter(election=election).first()


def waiting(election: Election) -> QuerySet[Mail]:
    return election.mail.filter(kind=Kind.MESSAGE, state=Delivery.WAITING)


def draft(election: Election, *, subject: str, text: str, to: str) -> Circular:
    """The message, checked but not stored."""
    if problem := obstacle(election):
        raise Conflict(problem)
    circular = Circular(election=election, subject=tidy(subject), text=text.strip(), to=to)
    validate(circular)
    if to not in choices(election):
        raise Conflict(_("No vote is being taken here, so a message can only go to everyone."), field="to")
    return circular


def preview(circular: Circular) -> tuple[int, messages.Content]:
    """How many voters it would go to, and what the first of them would read."""
    voters = recipients(circular.election, circular.to)
    return voters.count(), messages.circular(circular, voters.values_list("name", flat=True).first() or "")


@transaction.atomic
def send(election: Election, *, subject: str, text: str, to: str, by: User) -> int:
    """Queue the message, and return the number of voters who will get it."""
    locks.lock(election)
    circular = draft(election, subject=subject, text=text, to=to)
    if left := waiting(election).count():
        raise Conflict(still_going(left))
    same = Circular.objects.filter(election=election, subject=circular.subject, text=circular.text, to=to)
    if same.filter(queued_at__gt=timezone.now() - REPEAT).exists():
        raise Conflict(_("That message has just been sent. To send it again, wait two minutes."))
    # The figures for messages are always those of the latest.
    election.mail.filter(kind=Kind.MESSAGE).delete()
    queued = queue.add(election, Kind.MESSAGE, recipients(election, to))
    if not queued:
        raise Refused(_("None of those voters can be emailed, so nothing was sent."), field="to")
    circular.save()
    said = _('Queued a message to %(to)s (%(voters)s). Subject: "%(subject)s". Text: %(text)s')
    words = {"subject": circular.subject, "text": circular.text}
    shown = words | {"to": circular.get_to_display().lower(), "voters": _voters(queued)}
    audit_log.record(election, by, "message_queued", said % shown, voters=queued, to=to, **words)
    return queued


@transaction.atomic
def stop(election: Election, *, by: User) -> int:
    """Send the latest message to nobody else, and return the number who will now not get it."""
    locks.lock(election)
    if stopped := waiting(election).delete()[0]:
        text = _("Stopped the message before it went to %s.") % _voters(stopped)
        audit_log.record(election, by, "message_stopped", text, voters=stopped)
    return stopped


def send_trial(election: Election, *, subject: str, text: str, to: str, by: User) -> None:
    """Send the message to its writer alone. Call it outside any transaction."""
    circular = draft(election, subject=subject, text=text, to=to)
    outbox.send_trial(
        election, by=by, words=messages.as_trial(messages.circular(circular, by.name), election)
    )


def still_going(left: int) -> str:
    return _("The last message has still to go to %s. Wait for it, or stop it.") % _voters(left)


def _voters(number: int) -> str:
    return ngettext("%s voter", "%s voters", number) % f"{number:,}"
