"""When reminders are due. `configuration` sets the times, and the voters app sends the email."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from elections import audit_log
from elections.exceptions import Conflict, Refused
from elections.models import Election, Reminder
from elections.validation import year_fault

MOST = 10
# `reminders` is a list of times. `remind_at` is one time or None, and reads as the first of them.
SETTINGS = ("reminders", "remind_at")


def are_for(election: Election) -> bool:
    return not (election.is_meeting or election.meeting_id)


def not_for_meetings() -> str:
    return _("A meeting has no reminders. Write to its members instead.")


def fault(at: datetime, opens: datetime | None, closes: datetime | None, *, is_new: bool) -> str | None:
    """Why no reminder can go out at this time, if none can."""
    if wrong_year := year_fault(at):
        return wrong_year
    # In UTC, because two times in one zone compare by the clock, which daylight saving turns back.
    at = at.astimezone(UTC)
    if is_new and at <= timezone.now():
        return _("That time has passed.")
    if (opens and at <= opens) or (closes and at >= closes):
        return _("The reminder must go out while voting is open.")
    return None


def schedule(election: Election, settings: dict[str, Any]) -> None:
    """Store the times that `settings` give, and check them all against the election's, under its lock."""
    before = election.reminders
    field = "reminders" if "reminders" in settings else "remind_at"
    wanted = sorted(_wanted(before, settings))
    if wanted and not are_for(election):
        raise Conflict(not_for_meetings(), field=field)
    if len(wanted) > MOST:
        raise Refused(_("The limit is %d reminders.") % MOST, field=field)
    for at in wanted:
        if problem := fault(at, election.opens_at, election.closes_at, is_new=at not in before):
            raise Refused(f"{_('Reminder')} {at.isoformat(' ', 'minutes')}: {problem}", field=field)
    Reminder.objects.filter(election=election).delete()
    Reminder.objects.bulk_create(Reminder(election=election, at=at) for at in wanted)


def _wanted(before: list[datetime], settings: dict[str, Any]) -> Iterable[datetime]:
    """What is sent back as it was read changes nothing, so that a program cannot lose reminders by it."""
    listed, was_first = set(settings.get("reminders", before)), min(before, default=None)
    first = settings.get("remind_at", was_first)
    if first in (was_first, min(listed, default=None)):
        return listed
    if listed != set(before):
        raise Refused(_("Change reminders or remind_at, not both."), field="remind_at")
    return [first] if first else []


def describe(election: Election) -> str:
    said = ", ".join(audit_log.local_time(election, at) for at in election.reminders)
    return _("Reminders: %s") % (said or _("none"))


def drop_due(election: Election) -> bool:
    """Take off the schedule those whose time has come, and say whether there were any."""
    return bool(Reminder.objects.filter(election=election, at__lte=timezone.now()).delete()[0])
