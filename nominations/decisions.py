"""What the organiser decides: accepting and rejecting nominations, and settling unclear proposals."""

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models import User
from counting.election import same_name
from elections import audit_log, locks
from elections.exceptions import Conflict, Refused
from elections.models import Election, State
from elections.validation import one_line, validate
from nominations import calls, candidates, log, mail, members, states
from nominations.models import Nomination, Proposal, Stage
from nominations.states import Status
from voters import proxies


def _locked(election: Election, nomination: Nomination) -> Nomination:
    locks.lock(election, State.DRAFT)
    if (fresh := states.nominations_of(election).filter(pk=nomination.pk).first()) is None:
        raise Conflict(_("That nomination's contest has been removed."))
    return fresh


def bar_to_accepting(status: Status) -> str | None:
    nomination = status.nomination
    if not nomination.contest.takes_nominations:
        return _('"%s" does not take nominations.') % nomination.contest.title
    if nomination.stage in (Stage.DECLINED, Stage.WITHDRAWN):
        return _("%s is no longer standing.") % nomination.name
    if not status.is_eligible:
        return _("%s can no longer vote in this contest, so cannot stand in it.") % nomination.name
    if nomination.stage == Stage.PROPOSED:
        return _("%s has not yet agreed to stand.") % nomination.name
    if status.lacking:
        text = ngettext(
            "%(name)s needs %(count)d more supporter.",
            "%(name)s needs %(count)d more supporters.",
            status.lacking,
        )
        return text % {"name": nomination.name, "count": status.lacking}
    return None


@transaction.atomic
def accept(
    election: Election, nomination: Nomination, *, by: User, name: str = "", edition: str | None = None
) -> Nomination:
    """Make the nominee a candidate, under `name` if it is given. `edition` is the one that was read."""
    nomination = _locked(election, nomination)
    if nomination.candidate_id:
        return nomination
    if reason := bar_to_accepting(states.status_of(nomination)):
        raise Conflict(reason)
    if edition not in (None, nomination.edition):
        raise Conflict(_("%s has just changed their groups. Check them again.") % nomination.name)
    name = one_line(name) or nomination.name
    if any(same_name(each.name) == same_name(name) for each in nomination.contest.candidates.all()):
        text = _(
            'A candidate is already called "%s". If that is the same person, remove them from the contest '
            "first. If not, add something to this name to tell them apart."
        )
        raise Conflict(text % name, field="name")
    nomination.stage, nomination.reason = Stage.STANDING, ""
    nomination.save()
    candidates.put_on_ballot(election, nomination, name)
    log.record(election, nomination, "accepted", by=by)
    mail.tell_nominee(election, nomination)
    return nomination


@transaction.atomic
def reject(election: Election, nomination: Nomination, reason: str, *, by: User) -> Nomination:
    """Also takes an accepted nominee off the ballot. The reason is for them, and stays out of the log."""
    nomination = _locked(election, nomination)
    if nomination.stage == Stage.PROPOSED:  # so a rejected nominee has always consented
        raise Conflict(_("%s has not yet agreed to stand.") % nomination.name)
    if nomination.stage in (Stage.DECLINED, Stage.WITHDRAWN):
        raise Conflict(_("%s is no longer standing.") % nomination.name)
    if not reason.strip():
        raise Refused(_("Say why it is rejected. The nominee will see this."), field="reason")
    nomination.stage, nomination.reason = Stage.REJECTED, reason.strip()
    validate(nomination)
    candidates.take_off_ballot(election, nomination)
    nomination.save()
    log.record(election, nomination, "rejected", by=by)
    mail.tell_nominee(election, nomination)
    return nomination


@transaction.atomic
def settle(election: Election, proposal: Proposal, typed: str | None, *, by: User) -> None:
    """Say whom an unclear proposal meant, by address or full name, or dismiss it with None."""
    locks.lock(election, State.DRAFT)
    if not Proposal.objects.filter(pk=proposal.pk, is_unclear=True).update(is_unclear=False):
        raise Conflict(_("That proposal has already been dealt with."))
    contest, proposer = proposal.contest, proposal.voter
    if typed is None:
        text = _('Dismissed a proposal by voter %(voter)s for "%(title)s".')
        data = audit_log.about(contest) | {"voter": proposer.pk}
        audit_log.record(election, by, "nomination_proposal_dismissed", text % data, **data)
        return
    if not ((call := calls.call_of(election)) and call.is_open):
        raise Conflict(_("Nominations have closed, so nobody could agree to stand. Open them again first."))
    found = [each.pk for each in proxies.find(election, typed)]
    nominees = members.proposable(contest, found, proposer=proposer)
    if len(nominees) > 1:
        raise Refused(_("Several members match. Give the address or name that only one has."), field="typed")
    if not nominees:
        text = _('No other member who can vote in "%s" has that address or name.')
        raise Refused(text % contest.title, field="typed")
    members.put_forward(election, contest, nominees[0], proposer=proposer)
