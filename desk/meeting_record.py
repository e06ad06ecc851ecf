"""What the record of a meeting says: who came, who held proxies, and each vote."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from itertools import groupby, zip_longest
from uuid import UUID

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from counting.wording.outcome import attended
from counting.wording.phrases import counted, listed
from elections.models import Contest, Election, State
from meetings import agenda
from results.dashboard.contest_context import ContestContext
from results.dashboard.queries import local_moment
from results.declaration import Declaration, quorum_facts
from voters.models import Voter
from voters.named_log import short_id


@dataclass
class Attender:
    name: str
    note: str
    stays: list[list[str]] = field(default_factory=list)  # each arrival, and the departure if there was one


@dataclass(frozen=True)
class Proxy:
    principal: str
    holder: str
    votes: str  # the numbers of those in which the holder could vote for them


@dataclass(frozen=True)
class RecordedVote:
    number: int
    vote: Election
    links: list[str]  # to the votes that it replaces, or that replace it

    @cached_property
    def declared(self) -> Declaration | None:
        return Declaration(self.vote, head_to_head=False) if self.vote.state == State.COUNTED else None

    def contests(self) -> list[tuple[Contest, ContestContext | None]]:
        results = self.declared.contests if self.declared else []
        return list(zip_longest(self.vote.contests.prefetch_related("candidates"), results))

    def facts(self) -> list[tuple[str, str]]:
        vote = self.vote
        if not (vote.opened_at and vote.meeting_facts):
            return []
        attendance = vote.meeting_facts["attendance"]
        if attendance is None:
            who = _("The whole roll, present or not")
        elif vote.max_proxies:
            who = _("Members who were present while it was open, and those whose proxies they held")
        else:
            who = _("Members who were present while it was open")
        found = [(_("Who could vote"), who)]
        if self.declared:
            return found + self.declared.of_count()
        found.append((_("Opened"), local_moment(vote, vote.opened_at)))
        if attendance:
            found.append((_("Attendance"), _("%s, as the vote opened") % attended(attendance)))
            found += quorum_facts(attendance)
        if vote.state == State.CANCELLED and vote.closed_at:
            found.append((_("Cancelled"), local_moment(vote, vote.closed_at)))
        return found


def _runs(numbers: Iterable[int]) -> str:
    """Such as "1–4, 6"."""
    groups = groupby(enumerate(sorted(numbers)), lambda each: each[1] - each[0])
    runs = [[number for _place, number in run] for _gap, run in groups]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


class Record:
    def __init__(self, meeting: Election) -> None:
        self.meeting = meeting
        self._members = {each.pk: each for each in meeting.voters.all()}

    def _name(self, member_id: UUID) -> str:
        """Someone with no name left goes by the start of the id that the log gives them."""
        member = self._members.get(member_id)
        return (member and (member.name or member.email)) or _("Member %s") % short_id(member_id)

    def _note(self, member_id: UUID) -> str:
        if not (member := self._members.get(member_id)):
            return _("since removed from the roll")
        return "" if member.has_vote else _("not a member")

    def _time(self, moment: datetime) -> str:
        local, opened = moment.astimezone(self.meeting.zone), self.meeting.opened_at or moment
        is_first_day = local.date() == opened.astimezone(self.meeting.zone).date()
        return date_format(local, "H:i" if is_first_day else "j M H:i")

    @cached_property
    def _attenders(self) -> dict[UUID, Attender]:
        found: dict[UUID, Attender] = {}
        entries = self.meeting.log.filter(action__in=["attendance_arrived", "attendance_left"])
        for action, at, data in entries.values_list("action", "at", "data"):
            assert data
            member_id = UUID(data["voter"])
            stays = found.setdefault(member_id, Attender(self._name(member_id), self._note(member_id))).stays
            if action == "attendance_arrived":
                stays.append([self._time(at)])
            elif stays and len(stays[-1]) == 1:  # the team may check out someone who has already left
                stays[-1].append(self._time(at))
        return found

    def attenders(self) -> list[Attender]:
        return sorted(self._attenders.values(), key=lambda each: each.name.casefold())

    def facts(self) -> list[tuple[str, str]]:
        meeting = self.meeting
        found = [
            (label, local_moment(meeting, moment))
            for label, moment in ((_("Opened"), meeting.opened_at), (_("Closed"), meeting.closed_at))
            if moment
        ]
        members = [pk for pk, each in self._members.items() if each.has_vote]
        came = {"came": f"{len(self._attenders.keys() & members):,}", "all": counted(len(members), "member")}
        found.append((_("Attended"), _("%(came)s of %(all)s, for all or part of the meeting") % came))
        quorum = (
            _("%s, counted as each vote opened") % meeting.quorum if meeting.quorum else _("None was set")
        )
        if meeting.quorum and meeting.max_proxies:
            counts = meeting.proxies_in_quorum
            quorum += _(". Proxies count towards it") if counts else _(". Proxies do not count towards it")
        return [*found, (_("Quorum"), quorum)]

    @cached_property
    def votes(self) -> list[RecordedVote]:
        """In the order in which they were decided; then those that are open, and those never taken."""
        found = sorted(
            agenda.votes(self.meeting),
            key=lambda vote: (not vote.closed_at, not vote.opened_at, vote.closed_at or 0),
        )
        numbers = {vote.pk: number for number, vote in enumerate(found, 1)}
        links: dict[UUID, list[str]] = defaultdict(list)
        for vote in found:
            if (first := vote.item.replaces_id) is None:
                continue
            is_runoff = vote.item.is_runoff
            text = _("This is the runoff of vote %d.") if is_runoff else _("This takes vote %d again.")
            links[vote.pk].append(text % numbers[first])
            if vote.state not in (State.DRAFT, State.CANCELLED):
                text = _("Its runoff is vote %d.") if is_runoff else _("It was taken again as vote %d.")
                links[first].append(text % numbers[vote.pk])
        return [RecordedVote(numbers[vote.pk], vote, links[vote.pk]) for vote in found]

    @cached_property
    def proxies(self) -> list[Proxy]:
        """Those in force, and any that was in force for a vote and has ended since."""
        numbers = {each.vote.pk: each.number for each in self.votes}
        held: dict[tuple[UUID, UUID], list[int]] = {
            (pk, each.holder_id): [] for pk, each in self._members.items() if each.holder_id
        }
        copies = Voter.objects.filter(election__in=numbers, holder__isnull=False)
        for vote_id, principal, holder in copies.values_list("election", "member_id", "holder__member_id"):
            assert principal and holder
            held.setdefault((principal, holder), []).append(numbers[vote_id])
        found = [
            Proxy(self._name(principal), self._name(holder), _runs(votes))
            for (principal, holder), votes in held.items()
        ]
        return sorted(found, key=lambda each: each.principal.casefold())

    def unfinished(self) -> str:
        """Why it should not be signed yet. Empty if it is complete."""
        if self.meeting.state == State.DRAFT:
            return _("The meeting has not been opened yet.")
        if self.meeting.state == State.OPEN:
            return _("The meeting is still open.")
        if waiting := [str(each.number) for each in self.votes if each.vote.state == State.CLOSED]:
            return _("There is no result yet for vote %s.") % listed(waiting, "or")
        return ""
