"""What members do from their own link: stand, propose, support, decline and withdraw."""

from dataclasses import dataclass
from uuid import UUID

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.throttling import Throttle
from ballots import sql
from ballots.casting import WrongKey
from elections import audit_log, locks, photos
from elections.exceptions import Conflict, Refused
from elections.models import Contest, Election
from elections.validation import UNSTORABLE, one_line
from nominations import calls, candidates, log, mail, states
from nominations.models import LONGEST_STATEMENT, Call, Nomination, NomineePhoto, Proposal, Stage, Support
from voters import eligibility, proxies
from voters.keys import Key
from voters.models import Voter

MOST_PROPOSALS = 20
# Each change writes to the log, and a photo takes a while to draw.
CHANGES = Throttle("changes to a nomination", 60, 3600)


class TooManyChanges(Conflict):
    def __init__(self) -> None:
        super().__init__(_("You have made many changes. Try again in an hour."))


@dataclass(frozen=True)
class Entry:
    """What a nominee gives. None leaves a part as it was."""

    statement: str | None = None
    name: str | None = None  # heeded only if the roll has none
    groups: list[UUID] | None = None
    photo: bytes | None = None  # from `photos.redrawn`; empty to remove it


def member_with(key: Key) -> Voter:
    """The key's owner, with their election."""
    if (voter := sql.voter_of(key)) is None:
        raise WrongKey
    return voter


def count_change(voter: Voter) -> None:
    if not CHANGES.allows(str(voter.pk)):
        raise TooManyChanges


def open_call(election: Election) -> Call:
    call = calls.call_of(election)
    if call is None:
        raise Conflict(_("This election is not taking nominations."))
    if not call.is_open:
        assert call.ends_at
        raise Conflict(_("Nominations closed at %s.") % audit_log.local_time(election, call.ends_at))
    return call


def _lock(voter: Voter, contest_id: UUID) -> tuple[Call, Contest]:
    """The clock is read under the lock, so nothing slips in after nominations close."""
    locks.lock(voter.election)
    call = open_call(voter.election)
    contest = voter.election.contests.filter(pk=contest_id).first()
    if contest is None:
        raise Refused(_("This election has no such contest."), field="contest")
    if not contest.takes_nominations:
        raise Conflict(_('"%s" does not take nominations.') % contest.title, field="contest")
    if not eligibility.voters_of(contest).filter(pk=voter.pk).exists():
        text = _('Only those who can vote in "%s" can stand, propose or support in it.')
        raise Conflict(text % contest.title, field="contest")
    return call, contest


def own_nomination(voter: Voter, contest_id: UUID) -> Nomination | None:
    return states.nominations_of(voter.election).filter(contest=contest_id, voter=voter).first()


@transaction.atomic
def stand(voter: Voter, contest_id: UUID, entry: Entry) -> Nomination:
    """Stand, consent to a proposal, or change a nomination. One that had ended is put forward again."""
    call, contest = _lock(voter, contest_id)
    nomination = own_nomination(voter, contest_id) or Nomination(contest=contest, voter=voter)
    was_standing, before = nomination.stage == Stage.STANDING, (nomination.statement, nomination.own_name)
    # One that is unchanged stands even if the limit has since been lowered.
    if entry.statement is not None and (statement := _tidied(entry.statement)) != nomination.statement:
        _check_length(statement, call.word_limit)
        nomination.statement = statement
    nomination.own_name = voter.name or _checked_name(entry.name) or nomination.own_name or _stand_in(voter)
    nomination.stage, nomination.reason = Stage.STANDING, ""
    nomination.save()
    if nomination.statement != before[0]:
        candidates.copy_statement(nomination)
    changes = [
        (nomination.statement, nomination.own_name) != before,
        entry.groups is not None and _set_groups(voter.election, nomination, entry.groups),
        entry.photo is not None and _set_photo(nomination, entry.photo),
    ]
    if any(changes) or not was_standing:
        log.record(voter.election, nomination, "changed" if was_standing else "made")
    return nomination


def _tidied(statement: str) -> str:
    return _storable(statement, "statement").replace("\r\n", "\n").replace("\r", "\n").strip()


def _check_length(statement: str, word_limit: int) -> None:
    if (words := len(statement.split())) > word_limit:
        text = _("Your statement has %(count)d words. The limit is %(limit)d.")
        raise Refused(text % {"count": words, "limit": word_limit}, field="statement")
    if len(statement) > LONGEST_STATEMENT:
        text = _("Your statement has %(count)d characters. The limit is %(limit)d.")
        raise Refused(text % {"count": len(statement), "limit": LONGEST_STATEMENT}, field="statement")


def _checked_name(name: str | None) -> str:
    return one_line(_storable(name or "", "name"))


def _stand_in(voter: Voter) -> str:
    """A name for someone whom the roll knows by address alone. The organiser can put it right."""
    return voter.email.partition("@")[0][:200]


def _storable(text: str, field: str) -> str:
    if UNSTORABLE.search(text):
        raise Refused(_("This holds a character that is not text."), field=field)
    return text


def _set_groups(election: Election, nomination: Nomination, ids: list[UUID]) -> bool:
    groups = set(nomination.contest.groups.filter(pk__in=ids))
    if len(groups) < len(set(ids)):
        raise Refused(_("The groups have changed. Check your ticks, and send this again."), field="groups")
    if groups == set(nomination.groups.all()):
        return False
    nomination.groups.set(groups)
    # A group may win them a seat, so the organiser must look again.
    candidates.take_off_ballot(election, nomination)
    return True


def _set_photo(nomination: Nomination, jpeg: bytes) -> bool:
    version = photos.version_of(jpeg) if jpeg else ""
    if version == nomination.photo_version:
        return False
    NomineePhoto.objects.filter(nomination=nomination).delete()
    if jpeg:
        NomineePhoto.objects.create(nomination=nomination, jpeg=jpeg)
    nomination.photo_version = version
    nomination.save(update_fields=["photo_version"])
    candidates.copy_photo(nomination)
    return True


@transaction.atomic
def step_down(voter: Voter, contest_id: UUID) -> None:
    """Decline a proposal, or withdraw. Safe to repeat."""
    _lock(voter, contest_id)
    nomination = own_nomination(voter, contest_id)
    if nomination and nomination.is_live:
        candidates.take_off_ballot(voter.election, nomination)
        nomination.stage = Stage.DECLINED if nomination.stage == Stage.PROPOSED else Stage.WITHDRAWN
        nomination.save()
        log.record(voter.election, nomination, nomination.stage)


@transaction.atomic
def support(voter: Voter, nomination_id: UUID) -> Nomination:
    locks.lock(voter.election)
    nomination = states.nominations_of(voter.election).filter(pk=nomination_id).first()
    if nomination is None:
        raise Refused(
            _("This key is for another election, or there is no such nomination."), field="nomination"
        )
    _lock(voter, nomination.contest_id)
    if nomination.voter_id == voter.pk:
        raise Conflict(_("You cannot support your own nomination."))
    if nomination.stage != Stage.STANDING or not states.status_of(nomination).is_eligible:
        raise Conflict(_("This member is not standing, so cannot be supported."))
    if not Support.objects.get_or_create(nomination=nomination, voter=voter)[1]:
        raise Conflict(_("You already support this nomination."))
    log.record(voter.election, nomination, "supported", supporter=voter.pk)
    return nomination


def propose(voter: Voter, contest_id: UUID, typed: str) -> None:
    """Propose the member with this address or full name. Nothing shows whether there is one."""
    typed = one_line(_storable(typed, "typed"))
    # Before the lock, since it may read the whole roll.
    found = [each.pk for each in proxies.find(voter.election, typed)]
    with transaction.atomic():
        _call, contest = _lock(voter, contest_id)
        if voter.proposals.filter(contest=contest, typed__iexact=typed).exists():
            return
        if voter.proposals.count() >= MOST_PROPOSALS:
            raise Conflict(_("You have made %d proposals, which is the limit.") % MOST_PROPOSALS)
        if found == [voter.pk]:
            raise Refused(_("That is you. To put yourself forward, go back and stand."), field="typed")
        nominees = proposable(contest, found, proposer=voter)
        Proposal.objects.create(contest=contest, voter=voter, typed=typed, is_unclear=len(nominees) != 1)
        if len(nominees) == 1:
            put_forward(voter.election, contest, nominees[0], proposer=voter)


def proposable(contest: Contest, found: list[UUID], *, proposer: Voter) -> list[Voter]:
    """Those of the voters found whom the proposer could have meant."""
    return list(eligibility.voters_of(contest).filter(pk__in=found).exclude(pk=proposer.pk))


def put_forward(election: Election, contest: Contest, nominee: Voter, *, proposer: Voter) -> None:
    """The nominee is emailed once for a contest, however many propose them, and never after declining."""
    defaults = {"stage": Stage.PROPOSED, "own_name": nominee.name or _stand_in(nominee)}
    nomination, is_new = Nomination.objects.get_or_create(contest=contest, voter=nominee, defaults=defaults)
    _support, is_first = nomination.supports.get_or_create(voter=proposer, defaults={"by_proposing": True})
    if is_first:
        log.record(election, nomination, "proposed", supporter=proposer.pk)
    if is_new:
        mail.tell_nominee(election, nomination)
