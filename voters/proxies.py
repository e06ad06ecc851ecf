"""Proxies: a principal lets a holder vote for them.

A proxy only says who else may cast the principal's ballot. The principal's `voted` flag still permits one.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum, auto
from typing import Generic, TypeVar
from uuid import UUID

from django.db import connection, transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import User
from counting.formats.rolls import clean_address
from elections import audit_log, locks
from elections.exceptions import Conflict, Refused
from elections.models import Election
from voters import holders, roll, roll_matches, signals
from voters.mail import proxy_notices
from voters.models import ProxyRequest, Voter

# A voter's id, or whatever stands for someone who is not on the roll yet.
Person = TypeVar("Person", bound=Hashable)


class Directory(Generic[Person]):
    """Finds people by their address or full name. Case, accents and punctuation are ignored."""

    def __init__(self, people: Iterable[tuple[Person, str, str]]) -> None:
        """Each is (who, name, address)."""
        self._by_name: dict[str, list[Person]] = defaultdict(list)
        self._by_address: dict[str, list[Person]] = defaultdict(list)
        for person, name, address in people:
            self._by_name[roll_matches.folded(name)].append(person)
            self._by_address[address].append(person)

    def find(self, typed: str) -> list[Person]:
        if "@" in typed:
            address = _address(typed)
            return self._by_address.get(address, []) if address else []
        name = roll_matches.folded(typed.strip())
        return self._by_name.get(name, []) if name else []


def _address(typed: str) -> str:
    try:
        return clean_address(typed)
    except ValueError:
        return ""


def find(election: Election, typed: str) -> list[Voter]:
    """Everyone on the roll with this address or full name."""
    among = election.voters.order_by()
    if "@" in typed:
        among = among.filter(email=_address(typed))
    found = Directory(among.values_list("pk", "name", "email")).find(typed)
    return list(election.voters.filter(pk__in=found[:100]))


class Fault(StrEnum):
    """A rule that an appointment would break."""

    NOT_ALLOWED = auto()
    ONESELF = auto()
    HOLDER_GIVES = auto()
    PRINCIPAL_HOLDS = auto()
    TOO_MANY = auto()

    def sentence(self, principal: object, holder: object, limit: int) -> str:
        sentences = {
            Fault.NOT_ALLOWED: _("Proxies are not allowed here. Allow them in the settings first."),
            Fault.ONESELF: _("%(principal)s cannot hold their own proxy."),
            Fault.HOLDER_GIVES: _(
                "%(holder)s has given a proxy, so cannot hold one for %(principal)s. "
                "A proxy cannot be passed on."
            ),
            Fault.PRINCIPAL_HOLDS: _(
                "%(principal)s holds a proxy, so cannot give one to %(holder)s. A proxy cannot be passed on."
            ),
            Fault.TOO_MANY: _(
                "%(holder)s cannot hold a proxy for %(principal)s too: "
                "the most that one person may hold is %(limit)d."
            ),
        }
        return sentences[self] % {"principal": principal, "holder": holder, "limit": limit}


def faults(
    wanted: Mapping[Person, Person], present: Mapping[Person, Person], limit: int
) -> Iterator[tuple[Person, Fault]]:
    """Each principal whose appointment would break a rule. Both mappings are from principal to holder.

    It asks no database, so an import can check a list before anyone on it has an id.
    """
    holder_of = {principal: holder for principal, holder in present.items() if principal not in wanted}
    held = Counter(holder_of.values())
    for principal, holder in wanted.items():
        if not limit:
            yield principal, Fault.NOT_ALLOWED
        elif principal == holder:
            yield principal, Fault.ONESELF
        elif holder in holder_of:
            yield principal, Fault.HOLDER_GIVES
        elif held[principal]:
            yield principal, Fault.PRINCIPAL_HOLDS
        elif held[holder] >= limit:
            yield principal, Fault.TOO_MANY
        else:
            holder_of[principal] = holder
            held[holder] += 1


def in_force(election: Election) -> dict[UUID, UUID]:
    """Each principal's holder. A proxy that has been used still counts towards the holder's limit."""
    return dict(election.voters.filter(holder__isnull=False).order_by().values_list("pk", "holder"))


class BrokenRule(Refused):
    """`faults` lets a caller word the refusal for a voter."""

    def __init__(self, found: Sequence[Fault], sentences: Sequence[str]) -> None:
        super().__init__(sentences[0], field="holder", problems=sentences if len(sentences) > 1 else ())
        self.faults = list(found)


@transaction.atomic
def appoint(principal: Voter, holder: Voter, *, by: User | None) -> None:
    """Start a proxy, in place of any that the principal has given. `by` is None when the holder accepts."""
    roll.lock_voter(principal)
    former = {principal.holder_id} if principal.holder_id else set()
    if _start(principal.election, {principal.pk: holder.pk}, in_force(principal.election)):
        proxy_notices.tell(principal.election, {principal.pk, holder.pk, *former})
        principal.holder = holder
        text = _("Recorded that voter %(holder)s holds the proxy of voter %(voter)s.")
        if by is None:
            text = _("Voter %(holder)s accepted the proxy of voter %(voter)s.")
        ids = {"voter": principal.pk, "holder": holder.pk}
        audit_log.record(principal.election, by, "proxy_appointed", text % ids, **ids)


@transaction.atomic
def appoint_all(election: Election, wanted: Mapping[UUID, UUID], *, by: User) -> int:
    """Start all these proxies, from principal to holder, or none. Returns how many were not in force yet."""
    roll.lock(election)
    present = in_force(election)
    if started := _start(election, wanted, present):
        told = (pk for each in started for pk in (each.pk, each.holder_id, present.get(each.pk)))
        proxy_notices.tell_all(election, set(filter(None, told)))
        text = ngettext("Recorded %s proxy.", "Recorded %s proxies.", len(started)) % f"{len(started):,}"
        pairs = [[each.pk, each.holder_id] for each in started]
        audit_log.record(election, by, "proxy_list_recorded", text, proxies=len(started), pairs=pairs)
    return len(started)


def _start(election: Election, wanted: Mapping[UUID, UUID], present: Mapping[UUID, UUID]) -> list[Voter]:
    """Under the lock. Returns the principals whose holder changed."""
    wanted = {principal: holder for principal, holder in wanted.items() if present.get(principal) != holder}
    if not wanted:
        return []
    voters = check(election, wanted, present)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {Voter._meta.db_table} SET holder_id = %s WHERE id = %s",
            [(holder.hex, principal.hex) for principal, holder in wanted.items()],
        )
    for batch in locks.batches(voters):
        # A principal's request is answered, and a holder's could never be granted.
        ProxyRequest.objects.filter(principal__in=batch).delete()
    principals = [voters[pk] for pk in wanted]
    for each in principals:
        each.election, each.holder_id = election, wanted[each.pk]
    signals.proxy_changed.send(None, election=election, voters=principals)
    return principals


def check(election: Election, wanted: Mapping[UUID, UUID], present: Mapping[UUID, UUID]) -> dict[UUID, Voter]:
    """Refuse unless all these proxies could start. Returns the principals and holders, by id."""
    voters: dict[UUID, Voter] = {}
    for batch in locks.batches({*wanted, *wanted.values()}):
        # Not by election too: SQLite would walk the whole roll.
        rows = Voter.objects.filter(pk__in=batch).order_by()
        voters |= {each.pk: each for each in rows if each.election_id == election.pk}
    for principal, holder in wanted.items():
        if holder not in voters:
            raise Refused(_("The holder is not on this roll."), field="holder")
        if principal not in voters:
            raise Conflict(_("This voter has been removed from the roll."))
        if voters[principal].voted:
            raise Conflict(_("%s has already voted, so cannot give a proxy.") % voters[principal])
        if not voters[principal].has_vote:
            raise Refused(_("%s is not a member, so has no vote to give a proxy for.") % voters[principal])
    if found := list(faults(wanted, present, election.max_proxies)):
        limit = election.max_proxies
        sentences = [fault.sentence(voters[pk], voters[wanted[pk]], limit) for pk, fault in found]
        raise BrokenRule([fault for _pk, fault in found], list(dict.fromkeys(sentences)))
    return voters


@transaction.atomic
def end(principal: Voter, *, by: User | None, holder: Voter | None = None) -> bool:
    """End a proxy that has not been used, and say whether there was one.

    Without `by`, the principal revokes it; or `holder` hands it back, if it is theirs.
    """
    roll.lock_voter(principal)
    if principal.holder_id is None or (holder and holder.pk != principal.holder_id):
        return False
    if by:
        text = _("Ended the proxy that voter %(holder)s held for voter %(voter)s.")
    elif holder:
        text = _("Voter %(holder)s handed back the proxy of voter %(voter)s.")
    else:
        text = _("Voter %(voter)s revoked the proxy that voter %(holder)s held.")
    _release(principal, by, text)
    return True


def end_for_leaver(voter: Voter, *, by: User) -> None:
    """End the proxies that someone gives or holds, as they are removed from the roll under its lock."""
    principals = list(holders.principals_of(voter))
    if used := [each for each in principals if each.voted]:
        message = _("%(holder)s has already voted as the proxy of %(principal)s, so cannot be removed.")
        raise Conflict(message % {"holder": voter, "principal": used[0]})
    text = _("The proxy that voter %(holder)s held for voter %(voter)s ended, as one of them left the roll.")
    for principal in [voter] if voter.holder_id else principals:
        principal.election = voter.election
        _release(principal, by, text)


def _release(principal: Voter, by: User | None, text: str) -> None:
    """End the proxy, for a caller that holds the lock. `text` is for the log."""
    election, holder_id = principal.election, principal.holder_id
    assert holder_id
    Voter.objects.filter(pk=principal.pk).update(holder=None)
    principal.holder = None
    signals.proxy_changed.send(None, election=election, voters=[principal])
    proxy_notices.tell(election, {principal.pk, holder_id})
    ids = {"voter": principal.pk, "holder": holder_id}
    audit_log.record(election, by, "proxy_ended", text % ids, **ids)
