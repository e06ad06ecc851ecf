"""A vote's voters: copies of the meeting's members, which follow the roll and the door until it closes.

With voters of its own, a vote is cast, sealed and counted like any election, and no later change reaches it.
"""

from collections import Counter
from collections.abc import Collection
from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from elections import locks
from elections.exceptions import Conflict, Refused
from elections.models import Election, State
from meetings import pulse
from voters import proxies, sections, weights
from voters.models import Voter
from voters.models.roll import copy_id

# A ballot was cast on the strength of these, so they cannot change afterwards.
ENTITLEMENT = ("weight", "sections", "has_vote")
COPIED = ("position", "name", "email", *ENTITLEMENT)


def voters_for(vote: Election, members: QuerySet[Voter], since: datetime) -> list[Voter]:
    """Copies, not yet saved, of those of `members` who belong in a vote that opened at `since`."""

    def attended(who: str) -> Q:
        is_there = Q(**{f"{who}attendance__isnull": False, f"{who}attendance__left_at": None})
        return is_there | Q(**{f"{who}attendance__left_at__gte": since})

    whole_roll = vote.item.whole_roll
    found = members if whole_roll else members.filter(attended("") | attended("holder__"))
    times = ("attendance__first_arrived_at", "attendance__left_at")
    rows = found.values_list("pk", "holder", *times, *(f"holder__{each}" for each in times), *COPIED)
    copies = []
    for member_id, holder_id, arrived, left, holder_arrived, holder_left, *details in rows:
        holder_attended = holder_arrived and (holder_left is None or holder_left >= since)
        # A principal who is present votes for themselves.
        represented = holder_id and (whole_roll or holder_attended) and not (arrived and left is None)
        copies.append(
            Voter(
                id=copy_id(vote.pk, member_id),
                election=vote,
                member_id=member_id,
                holder_id=copy_id(vote.pk, holder_id) if represented else None,
                **dict(zip(COPIED, details, strict=True)),
            )
        )
    return copies


def fill(vote: Election, since: datetime) -> None:
    """Give an opening vote its voters."""
    members = Voter.objects.filter(election=vote.meeting_id)
    Voter.objects.bulk_create(voters_for(vote, members, since), locks.BATCH)


def follow_roll(meeting: Election, member_ids: Collection[UUID]) -> None:
    """Bring the open votes up to date with a change to these members, or refuse it. The lock is held."""
    votes = [
        each for each in meeting.votes.filter(state=State.OPEN).select_related("item") if each.takes_votes
    ]
    for batch in locks.batches(member_ids):
        touched = set(batch)
        for related in meeting.voters.filter(Q(pk__in=batch) | Q(holder__in=batch)).values_list(
            "pk", "holder"
        ):
            touched.update(filter(None, related))
        for vote in votes:
            touched |= _follow(vote, touched)
        pulse.wake(meeting.pk, touched)
    for vote in votes:
        if problems := weights.problems(vote):
            raise Refused(" ".join(problems), problems=problems)


def check_proxy_limit(meeting: Election, holder_ids: Collection[UUID]) -> None:
    """A proxy that was used counts until that vote closes, even once it has ended.

    Otherwise a holder could cast it, hand it back and take another, without end.
    """
    votes = [each for each in meeting.votes.filter(state=State.OPEN) if each.takes_votes and holder_ids]
    in_force = proxies.in_force(meeting) if votes else {}
    for vote in votes:
        used = vote.voters.filter(by_proxy=True).values_list("member_id", "holder__member_id")
        held = Counter(holder for _principal, holder in {*in_force.items(), *used})
        if over := [pk for pk in holder_ids if held[pk] > meeting.max_proxies]:
            text = _(
                '%(name)s has already voted as a proxy in "%(vote)s", which is still open, '
                "and the most that one person may hold is %(limit)d."
            )
            words = {"name": Voter.objects.get(pk=over[0]), "vote": vote.title, "limit": meeting.max_proxies}
            raise proxies.BrokenRule([proxies.Fault.TOO_MANY], [text % words])


def _follow(vote: Election, member_ids: set[UUID]) -> set[UUID]:
    """Returns the members whose phones have something new to show."""
    assert vote.opened_at
    ids = [copy_id(vote.pk, each) for each in member_ids]
    old = {row.pk: row for row in vote.voters.filter(Q(pk__in=ids) | Q(holder__in=ids))}
    concerned = member_ids | {row.member_id for row in old.values() if row.member_id}
    members = Voter.objects.filter(election=vote.meeting_id, pk__in=concerned)
    new = {row.pk: row for row in voters_for(vote, members, vote.opened_at)}
    former_holders = vote.voters.filter(pk__in=[row.holder_id for row in old.values() if row.holder_id])
    woken = concerned | set(filter(None, former_holders.values_list("member_id", flat=True)))
    gone = old.keys() - new.keys()
    for row in old.values():
        if row.voted:
            _check_ballot_stands(vote, row, new, gone)
            new[row.pk].holder_id = row.holder_id
    vote.voters.filter(pk__in=gone).delete()
    Voter.objects.bulk_create(
        new.values(), update_conflicts=True, update_fields=[*COPIED, "holder"], unique_fields=["id"]
    )
    if gone or any(row.sections != new[pk].sections for pk, row in old.items() if pk in new):
        sections.after_leaving(vote)
    return woken


def _check_ballot_stands(vote: Election, row: Voter, new: dict[UUID, Voter], gone: set[UUID]) -> None:
    """Otherwise a voter or a holder could vote, be taken off the roll, be put back, and vote again."""
    now = None if row.holder_id in gone else new.get(row.pk)
    if now is None or any(getattr(now, name) != getattr(row, name) for name in ENTITLEMENT):
        text = _(
            'The ballot of %(name)s has been cast in "%(vote)s". Make this change when that vote has closed.'
        )
        raise Conflict(text % {"name": row, "vote": vote.title})
