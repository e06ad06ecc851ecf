"""Bringing a deadline forward, which takes time from voters and so needs notice. `lifecycle` extends one."""

from datetime import datetime, timedelta
from typing import TypedDict

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from elections import audit_log, contest_cache, lifecycle, signals
from elections.amendments import Subject
from elections.exceptions import DeadlinePassed, NeedsConfirmation, Refused
from elections.models import Election, Reminder, State
from elections.validation import UNSTORABLE, one_line, year_fault

NOTICE_HOURS = 24
NOTICE = timedelta(hours=NOTICE_HOURS)
LONGEST_REASON = 500


class Change(TypedDict):
    """The times are in ISO 8601."""

    at: str
    was: str | None  # None if there was no deadline
    closes_at: str
    reason: str


def check(election: Election, closes_at: datetime) -> None:
    """Refuse a time that the deadline cannot be brought forward to."""
    if election.past_deadline:
        raise DeadlinePassed
    if fault := year_fault(closes_at):
        raise Refused(fault, field="closes_at")
    if election.closes_at and closes_at >= election.closes_at:
        message = _("The new deadline must be earlier than %s.")
        raise Refused(message % audit_log.local_time(election, election.closes_at), field="closes_at")
    if closes_at < (earliest := timezone.now() + NOTICE):
        message = _("Voters need %(hours)d hours' notice, so choose a time after %(time)s.")
        words = {"hours": NOTICE_HOURS, "time": audit_log.local_time(election, earliest)}
        raise Refused(message % words, field="closes_at")


def warnings(election: Election, closes_at: datetime) -> list[str]:
    """Each reason why some voters would not hear of this deadline in good time."""
    replies = signals.checking_notice.send(None, election=election, closes_at=closes_at)
    return [sentence for _receiver, sentences in replies for sentence in sentences or []]


def late_reminders(election: Election, closes_at: datetime) -> list[datetime]:
    return [at for at in election.reminders if at >= closes_at]


@transaction.atomic
def bring_forward(
    election: Election, closes_at: datetime, reason: str, *, by: User, confirmed: bool = False
) -> None:
    """Set an earlier deadline, or a first one, and tell the voters. `confirmed` accepts the `warnings`."""
    lifecycle.lock(election, State.OPEN)
    check(election, closes_at)
    reason = _checked_reason(reason)
    if not confirmed and (problems := warnings(election, closes_at)):
        message = _("Hustings cannot give every voter notice, so you would have to.")
        raise NeedsConfirmation(message, field="confirmed", problems=problems)
    was, election.closes_at = election.closes_at, closes_at
    election.save(update_fields=["closes_at"])
    dropped = late_reminders(election, closes_at)
    Reminder.objects.filter(election=election, at__in=dropped).delete()
    text = (
        _("Brought the deadline forward from %(was)s to %(now)s.")
        if was
        else _("Announced a deadline of %(now)s.")
    )
    text %= {
        "was": was and audit_log.local_time(election, was),
        "now": audit_log.local_time(election, closes_at),
    }
    if dropped:
        times = ", ".join(audit_log.local_time(election, at) for at in dropped)
        text += " " + _("Dropped the reminders that would come after it: %s.") % times
    audit_log.record(
        election,
        by,
        Subject.DEADLINE.action,
        f"{text} {_('Reason: %s') % reason}",
        was=was,
        closes_at=closes_at,
        reason=reason,
        dropped_reminders=dropped,
    )
    contest_cache.forget(election)  # for the ballot's note
    signals.deadline_brought_forward.send(None, election=election)


def _checked_reason(reason: str) -> str:
    if not (reason := one_line(reason)):
        raise Refused(_("Say why the deadline is changing. Voters will see this."), field="reason")
    if len(reason) > LONGEST_REASON or UNSTORABLE.search(reason):
        raise Refused(_("The reason must be text of at most %d characters.") % LONGEST_REASON, field="reason")
    return reason


def changes(election: Election) -> list[Change]:
    """Each time that it was brought forward, oldest first."""
    logged = election.log.filter(action=Subject.DEADLINE.action).values_list("at", "data")
    return [
        Change(at=at.isoformat(), was=data["was"], closes_at=data["closes_at"], reason=data["reason"])
        for at, data in logged
        if data
    ]
