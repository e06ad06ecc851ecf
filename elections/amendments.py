"""The changes to a ballot that are allowed while voting is open. A motion's wording is not among them."""

from datetime import datetime
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.models import User
from counting.election import loosened_groups, options_without, same_name
from elections import audit_log, contest_cache, locks, rules, signals, solving
from elections.exceptions import Conflict, DeadlinePassed, NeedsConfirmation, Refused
from elections.models import Candidate, Contest, Election, State
from elections.validation import one_line, validate


class Subject(StrEnum):
    """What can be mended, with a note on the ballot."""

    INTRODUCTION = auto()
    DOCUMENT = auto()  # the introduction's
    STATEMENT = auto()
    PHOTO = auto()
    DEADLINE = auto()  # brought forward, by `deadlines`

    @property
    def action(self) -> str:
        """In the log."""
        return f"{self}_amended"


class Note(NamedTuple):
    subject: Subject
    candidate: UUID | None
    at: datetime
    reason: str = ""


def notes(election: Election) -> list[Note]:
    """What has been mended since the opening, and when it last was, oldest first."""
    return _remembered(election, election.revision) if election.revision else []


@lru_cache(maxsize=32)
def _remembered(election: Election, revision: UUID) -> list[Note]:
    subjects = {each.action: each for each in Subject}
    latest = {}
    for action, data, at in election.log.filter(action__in=subjects).values_list("action", "data", "at"):
        data = data or {}
        what = (subjects[action], UUID(data["candidate"]) if "candidate" in data else None)
        latest[what] = Note(*what, at, data.get("reason", ""))
    return sorted(latest.values(), key=lambda note: note.at)


def begin_on_introduction(election: Election) -> None:
    """Lock an open election for a change to its introduction, or refuse."""
    locks.lock(election, State.OPEN)
    if not election.takes_votes:
        raise DeadlinePassed
    # The projector and the record show it as part of the question.
    if election.meeting_id and any(each.method.ballot == "motion" for each in election.contests.all()):
        raise Conflict(_("This is part of a motion's wording, which cannot change once voting is open."))
    contest_cache.forget(election)


def begin_on(candidate: Candidate) -> Contest:
    """Lock an open election for a change to this candidate, or refuse."""
    election = candidate.contest.election
    locks.lock(election, State.OPEN)
    candidate.refresh_from_db()
    contest = rules.full_contests(election).get(pk=candidate.contest_id)
    if not election.takes_votes:
        raise DeadlinePassed
    if contest.method.ballot == "motion" or candidate.reopens_nominations:
        raise Conflict(_('"%s" is not a candidate, and cannot be changed.') % candidate.name)
    contest_cache.forget(election)
    return contest


@solving.bounded
def effect_on_groups(contest: Contest, candidate: Candidate) -> list[str]:
    """The rule that would replace each group's, where withdrawing the candidate puts it out of reach."""
    names = [each.name for each in contest.candidates.all()]
    gone = [each.name for each in contest.candidates.all() if each.withdrawn]
    options = rules.fillable_options(contest)
    now, then = (options_without(names, options, without) for without in (gone, [*gone, candidate.name]))
    return loosened_groups(now, then)


@solving.atomic
def withdraw(candidate: Candidate, *, by: User, confirmed: bool = False) -> None:
    """Take a candidate out of the count. Ballots that rank them pass on to their next preference."""
    contest = begin_on(candidate)
    if candidate.withdrawn:
        raise Conflict(_("%s has already withdrawn.") % candidate.name)
    if sum(not each.withdrawn for each in contest.candidates.all()) == 1 and not rules.is_declared(contest):
        raise Conflict(_("%s is the last candidate. Cancel the election instead.") % candidate.name)
    loosened = effect_on_groups(contest, candidate)
    if loosened and not confirmed:
        message = _("Without %s the reserved seats cannot be filled as planned, so they will change.")
        raise NeedsConfirmation(message % candidate.name, problems=loosened)
    candidate.withdrawn = True
    candidate.save(update_fields=["withdrawn"])
    text = _('Withdrew %(name)s from "%(contest)s".') % {"name": candidate.name, "contest": contest.title}
    if loosened:
        text += " " + _("The reserved seats change. %s") % " ".join(loosened)
    audit_log.record(
        contest.election,
        by,
        "candidate_withdrawn",
        text,
        **audit_log.about(contest, candidate),
        loosened_groups=loosened,
    )
    signals.candidate_withdrawn.send(None, election=contest.election, contest=contest)


@transaction.atomic
def correct_spelling(candidate: Candidate, name: str, *, by: User) -> None:
    """Change the name that is shown. The lot keeps the name as at opening."""
    contest = begin_on(candidate)
    if any(same_name(name) == same_name(c.name) and c != candidate for c in contest.candidates.all()):
        raise Refused(_('Another candidate is called "%s".') % one_line(name), field="name")
    old, candidate.name = candidate.name, one_line(name)
    validate(candidate)
    if candidate.name != old:
        candidate.save(update_fields=["name"])
        text = _('Corrected "%(old)s" to "%(new)s" in "%(contest)s".')
        names = {"old": old, "new": candidate.name, "contest": contest.title}
        audit_log.record(
            contest.election,
            by,
            "name_corrected",
            text % names,
            **audit_log.about(contest, candidate),
            old_name=old,
        )


@transaction.atomic
def change_statement(candidate: Candidate, statement: str, *, by: User) -> None:
    """Add, replace or remove a statement."""
    contest = begin_on(candidate)
    old, candidate.statement = candidate.statement, statement
    validate(candidate)
    if statement != old:
        candidate.save(update_fields=["statement"])
        text = _('Changed the statement of %(name)s in "%(contest)s".')
        audit_log.record(
            contest.election,
            by,
            Subject.STATEMENT.action,
            f"{text % {'name': candidate.name, 'contest': contest.title}} {_was(old)}",
            **audit_log.about(contest, candidate),
            old_text=old,
            text=statement,
        )


@transaction.atomic
def change_introduction(election: Election, introduction: str, *, by: User) -> None:
    begin_on_introduction(election)
    old, election.description = election.description, introduction
    validate(election)
    if introduction != old:
        election.save(update_fields=["description"])
        text = f"{_('Changed the introduction.')} {_was(old)}"
        audit_log.record(election, by, Subject.INTRODUCTION.action, text, old_text=old, text=introduction)


def _was(old: str) -> str:
    return _('It was: "%s"') % old if old else _("There was none.")
