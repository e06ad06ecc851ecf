from elections.models.contest import Candidate, Contest, Group, Photo
from elections.models.election import Audience, Election, Electorate, State
from elections.models.records import Heartbeat, LogEntry, PendingPurge
from elections.models.team import Membership, Role, TeamInvitation

__all__ = [
    "Audience",
    "Candidate",
    "Contest",
    "Election",
    "Electorate",
    "Group",
    "Heartbeat",
    "LogEntry",
    "Membership",
    "PendingPurge",
    "Photo",
    "Role",
    "State",
    "TeamInvitation",
]
