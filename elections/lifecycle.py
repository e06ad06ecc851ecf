"""draft → open → closed → counted, never backwards. `by` is None when the schedule acts."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from uuid import uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.models import User
from elections import audit_log, bulk, database_purge, locks, opening_record, reminders, rules, signals
from elections.exceptions import Conflict, DeadlinePassed, Refused
from elections.models import Contest, Election, State
from elections.validation import validate


def draw_seed() -> str:
    return secrets.token_hex(16)


def lock(election: Election, *states: State) -> None:
    if election.is_meeting:
        raise Conflict(
            _("This is a meeting. Do that to one of its votes, or open or close the meeting itself.")
        )
    locks.lock(election, *states)


@transaction.atomic
def open_voting(election: Election, *, by: User | None) -> None:
    """Freeze the contests, draw the lot's seed and let people vote. With nothing to ask, close at once."""
    lock(election, State.DRAFT)
    now = timezone.now()
    signals.election_opening.send(None, election=election, by=by, at=now)
    if problems := opening_problems(election):
        raise Refused(_("Voting cannot open yet. %s") % " ".join(problems), problems=problems)
    election.state = State.OPEN
    election.opened_at = now
    if election.opens_at and election.opens_at > election.opened_at:
        election.opens_at = None
    reminders.drop_due(election)  # They would arrive with the invitation.
    election.seed = draw_seed()
    election.revision = uuid4()  # If the opening is rolled back, contests cached during it are never used.
    election.unopposed = is_unopposed(election)
    election.contests_hash = opening_record.store(election)
    election.schedule_problem = ""
    election.save()
    hashes = {"seed_hash": election.seed_hash, "contests_hash": election.contests_hash}
    audit_log.record(
        election,
        by,
        "opened",
        _("Opened voting. The seed's SHA-256 is %(seed_hash)s, and the contests' is %(contests_hash)s.")
        % hashes,
        **hashes,
    )
    if election.unopposed:
        close(election, by=by)
    else:
        signals.election_opened.send(None, election=election)


@transaction.atomic
def extend(election: Election, closes_at: datetime, *, by: User) -> None:
    """Move the deadline later, or set one where there was none."""
    lock(election, State.OPEN)
    if election.past_deadline:
        raise DeadlinePassed
    if closes_at <= (election.closes_at or timezone.now()):
        message = _("The new deadline must be later than %s.")
        raise Refused(
            message % audit_log.local_time(election, election.closes_at or timezone.now()), field="closes_at"
        )
    election.closes_at = closes_at
    validate(election)
    election.save(update_fields=["closes_at"])
    audit_log.record(
        election,
        by,
        "extended",
        _("Moved the deadline to %s.") % audit_log.local_time(election, closes_at),
        closes_at=closes_at,
    )


@transaction.atomic
def close(election: Election, *, by: User | None) -> None:
    """Stop the voting. Casts that hold the lock finish first, and are counted."""
    lock(election, State.OPEN)
    election.state = State.CLOSED
    election.closed_at = election.closes_at if election.past_deadline else timezone.now()
    election.save(update_fields=["state", "closed_at"])
    text = _("Closed voting.") if by else _("Voting closed at the deadline.")
    audit_log.record(
        election,
        by,
        "closed",
        _("Closed without a vote, as every contest is unopposed.") if election.unopposed else text,
        closed_at=election.closed_at,
    )
    signals.election_closed.send(None, election=election)


@transaction.atomic
def cancel(election: Election, reason: str, *, by: User) -> None:
    """Stop the voting for good. The ballots are never counted."""
    lock(election, State.OPEN)
    if election.past_deadline:
        raise DeadlinePassed
    if not reason.strip():
        raise Refused(_("Say why the election is cancelled. Voters will see this."), field="reason")
    election.state = State.CANCELLED
    election.closed_at = timezone.now()
    election.cancel_reason = reason.strip()
    validate(election)
    election.save(update_fields=["state", "closed_at", "cancel_reason"])
    audit_log.record(
        election,
        by,
        "cancelled",
        _("Cancelled the election: %s") % election.cancel_reason,
        reason=election.cancel_reason,
    )
    signals.election_cancelled.send(None, election=election)


@transaction.atomic
def delete(election: Election) -> None:
    """Remove the election with its roll, ballots, result and log."""
    locks.lock(election, State.DRAFT, State.CLOSED, State.COUNTED, State.CANCELLED)
    if election.meeting_id and election.state != State.DRAFT:
        raise Conflict(_("This vote is part of its meeting's record. Only the whole meeting can be deleted."))
    if election.is_meeting and (vote := election.votes.filter(state=State.OPEN).first()):
        raise Conflict(_('The vote on "%s" is open. Close or cancel it first.') % vote.title)
    bulk.delete(Election.objects.filter(pk=election.pk))
    database_purge.purge_on_commit()


def is_unopposed(election: Election) -> bool:
    """Whether there are contests, and no vote in any."""
    contests = list(rules.full_contests(election))
    return bool(contests) and not rules.asked(contests)


@contextmanager
def all_or_nothing(draft: Election) -> Iterator[None]:
    """Take back a new draft if filling it fails. One transaction for 50 contests would hold up voters."""
    try:
        yield
    except BaseException:
        with transaction.atomic():
            bulk.delete(Election.objects.filter(pk=draft.pk, state=State.DRAFT))
        raise


def opening_problems(election: Election) -> list[str]:
    """Every reason why voting cannot open. Only nominations can leave a contest unfit to be counted."""
    found = []
    contests = list(election.contests.all())
    if not contests:
        found.append(_("There is nothing to vote on: add a contest."))
    for contest in contests:
        if contest.takes_nominations and (problem := _unfit(election, contest)):
            found.append(problem)
    if election.past_deadline:
        found.append(_("The closing time has passed: choose a later one."))
    for _receiver, more in signals.checking_readiness.send(None, election=election):
        found += more or []
    return found


def _unfit(election: Election, contest: Contest) -> str | None:
    if rules.nobody_stood(contest) and not election.invites_early:
        return _('"%s" has no candidates: take nominations, or add them yourself.') % contest.title
    try:
        rules.vacant_seats(contest)
    except Refused as refusal:
        return _('"%(title)s" could not be counted. %(why)s') % {"title": contest.title, "why": refusal}
    return None
