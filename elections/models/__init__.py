from elections.models.audit_log import LogEntry
from elections.models.background import Heartbeat, PendingPurge
from elections.models.contest import Candidate, Contest, Group, Photo
from elections.models.document import Document
from elections.models.election import (
    Audience,
    Election,
    Electorate,
    Language,
    Logo,
    OpeningRecord,
    Reminder,
    State,
)
from elections.models.team import Membership, Role, TeamInvitation

__all__ = [
    "Audience",
    "Candidate",
    "Contest",
    "Document",
    "Election",
    "Electorate",
    "Group",
    "Heartbeat",
    "Language",
    "LogEntry",
    "Logo",
    "Membership",
    "OpeningRecord",
    "PendingPurge",
    "Photo",
    "Reminder",
    "Role",
    "State",
    "TeamInvitation",
]
