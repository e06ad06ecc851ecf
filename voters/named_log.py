"""The audit log as it is read. It stores only voters' ids, so that an erased name is gone from it too."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Q

from elections import locks
from elections.models import Election, LogEntry
from voters.models import Voter

# How every entry mentions a voter, those of release 1.0.0 too, which have no `data`.
_MENTION = re.compile(r"\b([Vv]oter) ([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\b")


@dataclass(frozen=True)
class Part:
    text: str
    voter_id: UUID | None = None  # on the roll, if the text is their name


@dataclass(frozen=True)
class Line:
    entry: LogEntry
    parts: list[Part]

    @property
    def text(self) -> str:
        return "".join(part.text for part in self.parts)


def short_id(voter_id: UUID) -> str:
    return voter_id.hex[:8]


def lines(election: Election, entries: Collection[LogEntry], *, with_names: bool) -> list[Line]:
    """A voter who cannot be named is shown by the start of their id."""
    known = _voters(election, {UUID(pk) for each in entries for _word, pk in _MENTION.findall(each.text)})

    def mention(word: str, pk: UUID) -> Part:
        on_roll, name = known.get(pk, (pk, ""))
        return Part(name, on_roll) if name and with_names else Part(f"{word} {short_id(on_roll)}")

    def parts(text: str) -> list[Part]:
        first, *rest = _MENTION.split(text)
        found = [Part(first)]
        for word, pk, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            found += [mention(word, UUID(pk)), Part(after)]
        return found

    return [Line(each, parts(each.text)) for each in entries]


def _voters(election: Election, ids: set[UUID]) -> dict[UUID, tuple[UUID, str]]:
    """Each one's id on the roll, which for a meeting's vote is the meeting's, and their name."""
    # Not by both id and election: SQLite would walk the whole roll.
    of_event = Q(election=election.event_id) | Q(election__meeting=election.event_id)
    voters = Voter.objects.filter(Q(pk__in=ids) if len(ids) <= locks.BATCH else of_event).order_by()
    rows = voters.values_list("pk", "member_id", "name", "email", "election", "election__meeting")
    return {
        pk: (member_id or pk, name or email)
        for pk, member_id, name, email, *events in rows
        if election.event_id in events
    }
