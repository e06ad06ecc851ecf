"""Changes to the roll. None of them can give anybody a second vote."""

from collections.abc import Mapping, Sequence
from uuid import uuid4

from django.db import connection, transaction
from django.db.models import Max
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import User
from counting.formats.rolls import MAX_VOTERS, check_voters
from counting.formats.rolls import Voter as Entry
from elections import audit_log, bulk, locks
from elections.exceptions import Conflict, DeadlinePassed, Refused
from elections.models import Election, Electorate, State
from voters import eligibility, holders, roll_matches, sections, signals, weights
from voters.models import FormerIdentity, Voter

# Voter's fields, in their order.
COLUMNS = (
    *("id", "election_id", "position", "name", "email", "weight", "voted", "on_paper"),
    *("sections", "holder_id", "by_proxy", "has_vote", "member_id"),
)
ROWS_AT_ONCE = 100


def can_change(election: Election) -> bool:
    return _is_live(election) and not election.meeting_id


def _is_live(election: Election) -> bool:
    return election.electorate == Electorate.ROLL and (election.state == State.DRAFT or election.takes_votes)


def lock(election: Election, *states: State, for_paper: bool = False) -> None:
    """Lock an election that has a roll and is a draft or still takes votes; or only the `states` given."""
    if election.meeting_id and not for_paper:
        raise Conflict(_("A vote has its meeting's roll, keys and proxies. Do that in the meeting."))
    locks.lock(election, *(states or (State.DRAFT, State.OPEN)))
    if election.electorate != Electorate.ROLL:
        raise Conflict(_("This election has an open link, not a roll."))
    if not _is_live(election):
        raise DeadlinePassed


def lock_voter(voter: Voter, *states: State, or_holding: bool = False, for_paper: bool = False) -> None:
    """`lock` for a change to one voter, who is read afresh and must not have voted.

    With `or_holding` they may have, so long as they have a principal's ballot still to cast.
    """
    lock(voter.election, *states, for_paper=for_paper)
    read_afresh(voter)
    if or_holding and voter.voted and holders.has_unused(voter):
        return
    if voter.on_paper:
        raise Conflict(_("This voter has already been handed a paper ballot."))
    if voter.voted:
        raise Conflict(_("This voter has already voted."))


def read_afresh(voter: Voter) -> None:
    """Once their election is locked."""
    election = voter.election
    try:
        voter.refresh_from_db()
    except Voter.DoesNotExist:
        raise Conflict(_("This voter has been removed from the roll.")) from None
    voter.election = election


def end_keys(voter: Voter) -> None:
    voter.keys.all().delete()


@transaction.atomic
def add(election: Election, entries: Sequence[Entry], *, by: User) -> list[Voter]:
    """Add those who are not on the roll yet, and return them. `entries` are a checked reading's voters."""
    lock(election)
    found = roll_matches.matches(entries, roll_matches.identities(election))
    return add_unmatched(
        election, [entry for entry, known in zip(entries, found, strict=True) if known is None], by=by
    )


def add_unmatched(election: Election, new: Sequence[Entry], *, by: User) -> list[Voter]:
    """For a caller that holds the lock, and has found under it that none of these is on the roll."""
    if not new:
        return []
    if (size := election.voters.count() + len(new)) > MAX_VOTERS:
        message = _("The roll would have %(size)s voters. The limit is %(limit)s.")
        raise Refused(message % {"size": f"{size:,}", "limit": f"{MAX_VOTERS:,}"})
    voters = _append(election, new)
    _check_weights(election)
    if any(entry.sections for entry in new):
        sections.after_adding(election)
    text = ngettext("Added %s voter.", "Added %s voters.", len(voters)) % f"{len(voters):,}"
    if len(voters) == 1:
        text = _("Added voter %s.") % voters[0].pk
    weighed = {}
    if weights.is_weighted(election):
        weighed["weight"] = total = sum(voter.weight for voter in voters)
        said = ngettext("Their weight is %s.", "Their weight is %s in all.", len(voters))
        text += " " + said % weights.written(total)
    audit_log.record(
        election,
        by,
        "voters_added",
        text,
        voters=len(voters),
        voter=voters[0].pk if len(voters) == 1 else None,
        **weighed,
    )
    signals.voters_added.send(None, election=election, voters=voters)
    return voters


def _append(election: Election, entries: Sequence[Entry]) -> list[Voter]:
    """`bulk_create` would take twice as long over a long list, while holding up the election's casts."""
    bulk.require_every_field(Voter, [Voter._meta.get_field(column).name for column in COLUMNS])
    last = election.voters.aggregate(last=Max("position", default=0))["last"]
    rows = [
        (
            uuid4(),
            election.pk,
            position,
            entry.name,
            entry.email,
            float(entry.weight),
            False,
            False,
            sections.stored(entry.sections or ()),
            None,
            False,
            True,
            None,
        )
        for position, entry in enumerate(entries, last + 1)
    ]
    insert = f"INSERT INTO {Voter._meta.db_table} ({', '.join(COLUMNS)}) VALUES "
    one_row = f"({', '.join(['%s'] * len(COLUMNS))})"
    with connection.cursor() as cursor:
        for start in range(0, len(rows), ROWS_AT_ONCE):
            batch = rows[start : start + ROWS_AT_ONCE]
            values = [value for row in batch for value in (row[0].hex, row[1].hex, *row[2:])]
            cursor.execute(insert + ", ".join([one_row] * len(batch)), values)
    return [Voter.from_db(connection.alias, COLUMNS, row) for row in rows]


@transaction.atomic
def correct(
    voter: Voter,
    *,
    by: User,
    name: str | None = None,
    email: str | None = None,
    weight: float | None = None,
    in_sections: Sequence[str] | None = None,
    among: Sequence[roll_matches.Identity] | None = None,
) -> None:
    """Change what is given. A new address ends the old keys, and is invited if voting is open.

    `among` spares a search of the roll: all who have, or had, the new name or address.
    """
    lock_voter(voter)
    if in_sections is not None:
        set_sections(voter.election, {voter: in_sections}, by=by)
    new = checked(voter, {"name": name, "email": email, "weight": weight})
    labels = {"name": _("name"), "email": _("address"), "weight": _("weight")}
    changed = [field for field in labels if getattr(voter, field) != getattr(new, field)]
    if not changed:
        return
    if changed != ["weight"]:
        _refuse_double(voter, new, among, field="email" if "email" in changed else "name")
        FormerIdentity.objects.get_or_create(voter=voter, name=voter.name, email=voter.email)
    Voter.objects.filter(pk=voter.pk).update(name=new.name, email=new.email, weight=new.weight)
    _check_weights(voter.election, field="weight")
    signals.voters_changed.send(None, election=voter.election, ids=[voter.pk])
    details = {"voter": voter.pk, "what": ", ".join(labels[field] for field in changed)}
    text = _("Corrected voter %(voter)s: %(what)s.") % details
    weighed = {}
    if "weight" in changed:
        weighed = {"old_weight": voter.weight, "weight": new.weight}
        values = {name: weights.written(value) for name, value in weighed.items()}
        text += " " + _("The weight was %(old_weight)s, and is now %(weight)s.") % values
    voter.name, voter.email, voter.weight = new.name, new.email, new.weight
    if "email" in changed:
        end_keys(voter)
        voter.mail.all().delete()
        signals.address_corrected.send(None, election=voter.election, voters=[voter])
        text += " " + _("Their earlier keys no longer work.")
    audit_log.record(voter.election, by, "voter_corrected", text, voter=voter.pk, changed=changed, **weighed)


def set_sections(election: Election, wanted: Mapping[Voter, Sequence[str]], *, by: User) -> None:
    """For a caller that holds the lock, and has read under it that none of these has voted."""
    may_gain = wanted if election.takes_votes and election.has_sections else ()
    had_ballot = {voter: bool(eligibility.contests_of(election, voter)) for voter in may_gain}
    moved = sections.move(election, wanted, by=by)
    if moved:
        _check_weights(election, field="sections")
        signals.voters_changed.send(None, election=election, ids=[voter.pk for voter in moved])
    for voter in moved:
        if not had_ballot.get(voter, True) and eligibility.contests_of(election, voter):
            signals.voters_added.send(None, election=election, voters=[voter])


def checked(voter: Voter, given: dict[str, object]) -> Entry:
    """The details as the roll would keep them. None stands for the voter's present one."""
    details = {field: getattr(voter, field) if value is None else value for field, value in given.items()}
    # Each on its own first, so that the refusal can name the field.
    trials = [(field, {"name": "A", field: details[field]}) for field in ("email", "weight")]
    for field, trial in [*trials, ("name", details)]:
        reading = check_voters([trial])
        if reading.problems:
            cause = reading.problems[0].cause
            raise Refused(f"{cause[0].upper()}{cause[1:]}.", field=field)
    return reading.voters[0]


def _refuse_double(
    voter: Voter, new: Entry, among: Sequence[roll_matches.Identity] | None, field: str
) -> None:
    for other in roll_matches.identities(voter.election) if among is None else among:
        if other.voter_id != voter.pk and roll_matches.is_same_person(new.name, new.email, other):
            message = _(
                "Another voter has, or had, these details (%s). If they are two people, give them "
                "different names. If they are one, remove this voter."
            )
            raise Refused(message % ", ".join(filter(None, (other.name, other.email))), field=field)


@transaction.atomic
def remove(voter: Voter, *, by: User) -> None:
    """Take someone who has not voted off the roll. Their keys stop working, and their proxies end."""
    lock_voter(voter)
    signals.removing_voter.send(None, election=voter.election, voter=voter, by=by)
    text, weighed = _("Removed voter %s.") % voter.pk, {}
    if weights.is_weighted(voter.election):
        weighed["weight"] = voter.weight
        text += " " + _("Their weight was %s.") % weights.written(voter.weight)
    Voter.objects.filter(pk=voter.pk).delete()
    signals.voters_changed.send(None, election=voter.election, ids=[voter.pk])
    sections.after_leaving(voter.election)
    audit_log.record(voter.election, by, "voter_removed", text, voter=voter.pk, **weighed)


@transaction.atomic
def empty(election: Election, *, by: User) -> None:
    """Remove everyone from a draft's roll."""
    lock(election, State.DRAFT)
    signals.emptying_roll.send(None, election=election)
    if removed := bulk.delete(election.voters.all()):
        text = ngettext("Emptied the roll of %s voter.", "Emptied the roll of %s voters.", removed)
        audit_log.record(election, by, "roll_emptied", text % f"{removed:,}", voters=removed)


def _check_weights(election: Election, field: str | None = None) -> None:
    # A draft may still change its methods; opening checks it.
    if election.state == State.OPEN and (problems := weights.problems(election)):
        raise Refused(" ".join(problems), field=field, problems=problems)
