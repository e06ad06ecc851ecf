"""The audit log: who did what and when, never how anyone voted."""

from datetime import datetime

from django.db.models import QuerySet

from accounts.models import User
from elections import zones
from elections.models import Candidate, Contest, Election, LogEntry
from elections.models.audit_log import LOG_DATA_FORMAT


def record(election: Election, by: User | None, action: str, text: str, /, **data: object) -> None:
    """Add a line. `text` is a sentence for people; `action` and `data` say the same to programs.

    `data` holds every value that the sentence does, and never a voter's name or address.
    """
    actor = "" if by is None else f"{by.name} <{by.email}>" if by.name else by.email
    LogEntry.objects.create(
        election=election, actor=actor, action=action, text=text, data={"format": LOG_DATA_FORMAT, **data}
    )


def entries(election: Election) -> QuerySet[LogEntry]:
    """A meeting's log has its votes' entries too, and a vote's has the meeting's own."""
    if election.is_meeting:
        return LogEntry.objects.filter(
            election__in=[election.pk, *election.votes.values_list("pk", flat=True)]
        )
    return LogEntry.objects.filter(election__in={election.pk, election.event_id})


def about(contest: Contest, candidate: Candidate | None = None) -> dict[str, object]:
    """The data that identify a contest, and a candidate in it."""
    found: dict[str, object] = {"contest": contest.pk, "title": contest.title}
    return found | {"candidate": candidate.pk, "name": candidate.name} if candidate else found


def local_time(election: Election, moment: datetime) -> str:
    return zones.written(moment, election.zone, "Y-m-d H:i")
