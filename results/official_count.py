"""The official count: seal the box, count it once, and store the result with its audit bundle."""

import logging
import traceback
from dataclasses import asdict
from importlib.metadata import version
from typing import cast

from django.db import InterfaceError, OperationalError, transaction
from django.utils.translation import gettext as _

from accounts.models import User
from ballots import box, papers, sealing
from counting import election as counter
from elections import audit_log, deadlines, locks, rules
from elections.exceptions import Conflict
from elections.models import Contest, Election, Electorate, State
from results import audit_bundle, casting_votes, count_status, publication, signals
from results.models import (
    SUMMARY_FORMAT,
    Bundle,
    ContestResult,
    CountFailure,
    ElectionResult,
    SectionalTotals,
    StoredTurnout,
    Summary,
)
from results.preference_tables import detail_of
from voters.turnout import Turnout, Turnouts

logger = logging.getLogger(__name__)


def finish(election: Election) -> None:
    """Do what remains once voting has stopped. Safe to repeat, and to run on two workers at once."""
    try:
        if (
            sealing.seal(election)
            and election.state == State.CLOSED
            and not count_status.awaits_earlier(election)
        ):
            _count(election)
    except (OperationalError, InterfaceError):
        raise  # The database is away or full; the sweep will try again.
    except Exception as error:
        # Only our own message is known to hold no marks.
        reason = str(error) if isinstance(error, sealing.BoxMismatch) else type(error).__name__
        place = "".join(traceback.format_tb(error.__traceback__))
        logger.error("The count of election %s failed: %s\n%s", election.pk, reason, place)
        record_failure(election, reason)


def as_counted(contest: Contest) -> counter.Contest:
    """The sealed ballots and the rules of a contest from `rules.full_contests`."""
    options = rules.counting_options(contest)
    if options.get("of") in counter.OF_ALL_VOTERS:
        facts = contest.election.meeting_facts
        if facts and options["of"] == "roll":
            weight = facts["roll_weights"][str(contest.pk)]
        else:
            weight = Turnouts(contest.election).of(contest).eligible_weight
        options["of"] = counter.whole_electorate(weight)
    return counter.Contest(
        box.ballots_of(contest),
        options,
        contest.exclude_winners,
        rules.reopen_name(contest) if rules.has_first_reopen_rule(contest) else None,
        contest.if_unopposed,
        contest.on_tie,
        casting_votes.recorded(contest),
        contest.wording,
    )


def summary(election: Election) -> Summary:
    turnouts = Turnouts(election)
    found: Summary = {
        "format": SUMMARY_FORMAT,
        "electorate": election.electorate,
        "turnout": None if election.electorate == Electorate.FILE else _stored(turnouts.whole),
        "papers": election.papers or 0,
        "restored_from": election.restored_from.isoformat() if election.restored_from else None,
    }
    if taken_back := papers.taken_back(election):
        found["papers_taken_back"] = taken_back
    if changes := deadlines.changes(election):
        found["brought_forward"] = changes
    if facts := election.meeting_facts:
        found["meeting"] = {
            "title": facts["title"],
            "attendance": facts["attendance"],
            "roll_weights": facts["roll_weights"],
            "in_office": _in_office(election),
        }
    if election.has_sections:
        found["sectional"] = [
            SectionalTotals(
                contest=str(contest.pk),
                number=number,
                title=contest.title,
                sections=contest.sections,
                turnout=_stored(turnouts.of(contest)),
                papers=contest.papers or 0,
            )
            for number, contest in enumerate(rules.full_contests(election), 1)
            if contest.sections
        ]
    return found


def _in_office(election: Election) -> list[str]:
    """The winners of a meeting's earlier votes, under each spelling that their names have had."""
    earlier = election.meeting_facts["earlier_contests"] if election.meeting_facts else []
    names = []
    for contest in (
        Contest.objects.filter(pk__in=earlier).select_related("result").prefetch_related("candidates")
    ):
        winners = [] if contest.method.ballot == "motion" else contest.result.outcome["winners"]
        names += [
            n for each in contest.candidates.all() if each.name in winners for n in (each.name, each.lot_name)
        ]
    return sorted(set(names))


def _stored(turnout: Turnout) -> StoredTurnout:
    return cast(StoredTurnout, asdict(turnout) | {"percent": turnout.percent})


def _count(election: Election) -> None:
    # Outside any transaction: on SQLite one would hold up the voters of every other election.
    contests = list(rules.full_contests(election))
    inputs = [as_counted(contest) for contest in contests]
    try:
        counts = list(counter.count_in_order(inputs, election.seed, _in_office(election)))
    except counter.Undecided as tie:
        casting_votes.ask(
            election, contests[tie.position], tie, decided=len(inputs[tie.position].casting_votes)
        )
        return
    stored = [
        ContestResult(contest=contest, outcome=outcome, detail=detail_of(result))
        for contest, (result, outcome) in zip(contests, counts, strict=True)
    ]
    result = ElectionResult(election=election, engine=version("hustings"), summary=summary(election))
    archive, result.manifest_hash = audit_bundle.build(result, inputs, [each.outcome for each in stored])
    with transaction.atomic():
        locks.lock(election)
        if election.state != State.CLOSED:
            return
        result.save()
        ContestResult.objects.bulk_create(stored)
        Bundle.objects.create(election=election, archive=archive)
        election.state = State.COUNTED
        election.save(update_fields=["state"])
        text = _("Counted the ballots. The audit bundle's manifest has the SHA-256 %s.")
        audit_log.record(
            election, None, "counted", text % result.manifest_hash, manifest_hash=result.manifest_hash
        )
        if election.publish_on_close:
            publication.publish_unattended(election)
        signals.election_counted.send(None, election=election)


@transaction.atomic
def record_failure(election: Election, reason: str) -> None:
    # Meanwhile it may have been deleted, or counted by another worker.
    locks.share(election)
    if count_status.unfinished().filter(pk=election.pk).exists():
        CountFailure.objects.get_or_create(election=election, defaults={"reason": reason})
        audit_log.record(election, None, "count_failed", _("The count failed: %s") % reason, reason=reason)


@transaction.atomic
def retry(election: Election, *, by: User) -> None:
    """Let the next sweep try a failed count again, or the sealing of a cancelled election."""
    locks.lock(election, State.CLOSED, State.CANCELLED)
    if not CountFailure.objects.filter(election=election).delete()[0]:
        raise Conflict(_("The count has not failed, so there is nothing to retry."))
    audit_log.record(election, by, "count_retried", _("Asked for the count to be tried again."))
