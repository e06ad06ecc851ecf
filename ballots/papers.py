"""Paper ballots: handing them out, and the batch that is typed in or uploaded before the box is sealed.

A paper's marks are stored as written, and the count judges them. Its number is only its place in the batch.
The contests for everybody share one paper. A contest for sections has a paper of its own, because the very
contests on a paper could name its voter.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from uuid import UUID, uuid4, uuid5

from django.db import transaction
from django.db.models import Count, Max, QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from ballots import answers
from ballots.models import Ballot
from counting.ballots.validity import Reason, fault_of
from counting.ballots.withdrawal import SPOILED_MARK
from elections import audit_log, locks, rules
from elections.exceptions import Conflict, Refused
from elections.models import Contest, Election, State
from voters import eligibility, holders, roll, signals, weights
from voters.mail import queue
from voters.models import Voter

# A mark for each candidate, by position; None where the paper is spoiled.
Marks = Sequence[float] | None
# Contest id → marks. A contest that shares a paper with one of these, and is left out, is blank.
Paper = Mapping[UUID, Marks]

TAKEN_BACK = "paper_taken_back"


@transaction.atomic
def hand_out(voter: Voter, *, by: User, to_holder: bool = False) -> None:
    """Mark the voter as having voted on paper, or their proxy's holder for them.

    Their keys can no longer cast, but still say so, and still open a result that is for voters only.
    """
    roll.lock_voter(voter, State.OPEN, for_paper=True)
    if voter.election.is_meeting:
        raise Conflict(_("A paper is for one vote. Hand it out at the door while that vote is open."))
    if not weights.allow_papers(voter.election):
        raise Conflict(_("Paper ballots cannot be used together with weights."))
    if not eligibility.contests_of(voter.election, voter):
        raise Conflict(_("There is nothing in this election that this voter can vote on."))
    if to_holder and voter.holder_id is None:
        raise Conflict(_("Nobody holds this voter's proxy. It may have been ended."), field="to_holder")
    voter.voted = voter.on_paper = True
    voter.by_proxy, voter.holder_id = to_holder, voter.holder_id if to_holder else None
    voter.save(update_fields=["voted", "on_paper", "by_proxy", "holder"])
    if not (voter.election.max_proxies and holders.has_unused(voter)):
        queue.drop_keyed(voter.mail.all())
    if to_holder:
        queue.add_confirmation(voter.election, voter)
    audit_log.record(
        voter.election,
        by,
        "paper_handed_out",
        _("Handed a paper ballot to voter %s.") % voter.pk,
        voter=voter.pk,
    )


@transaction.atomic
def take_back(voter: Voter, *, by: User) -> None:
    """Undo `hand_out`, for papers that came back unused. A proxy that it ended stays ended."""
    election = voter.election
    _lock(election)
    roll.read_afresh(voter)
    if not voter.on_paper:
        raise Conflict(_("This voter has no paper to take back."))
    theirs = contests_on_paper(election, voter)
    still_out = handed_out_in(election, theirs)
    for contest, number in entered(election, theirs).items():
        if number >= still_out[contest]:
            message = _(
                'Every paper that was handed out for "%s" has been entered, so none can be unused. '
                "If one was entered by mistake, remove it from the batch first."
            )
            raise Conflict(message % contest.title)
    voter.voted = voter.on_paper = voter.by_proxy = False
    voter.save(update_fields=["voted", "on_paper", "by_proxy"])
    text = _("Took back the paper ballot of voter %s, unused.") % voter.pk
    audit_log.record(election, by, TAKEN_BACK, text, voter=voter.pk)
    signals.paper_taken_back.send(None, election=election, voter=voter)


def taken_back(election: Election) -> int:
    """How many times a voter's papers were taken back."""
    return election.log.filter(action=TAKEN_BACK).count()


def contests_on_paper(election: Election, voter: Voter | None = None) -> list[Contest]:
    return rules.asked(eligibility.contests_of(election, voter))


def kinds(contests: Sequence[Contest]) -> list[list[Contest]]:
    """The contests on each kind of paper."""
    common = [each for each in contests if not each.sections]
    return [common] * bool(common) + [[each] for each in contests if each.sections]


def handed_out(election: Election) -> int:
    """How many voters were handed papers, less those who gave them back unused."""
    return election.voters.filter(on_paper=True).count()


def handed_out_in(election: Election, contests: Iterable[Contest]) -> dict[Contest, int]:
    """How many of each contest's own voters were handed its paper."""
    found = dict(
        election.voters.filter(on_paper=True).order_by().values_list("sections").annotate(Count("pk"))
    )
    return {
        contest: sum(found[text] for text in eligibility.in_any([contest], found)) for contest in contests
    }


def batch(election: Election) -> QuerySet[Ballot]:
    return Ballot.objects.filter(contest__election=election, paper__isnull=False)


def entered(election: Election, contests: Sequence[Contest] | None = None) -> dict[Contest, int]:
    """How many papers each contest has. Uploads, which fill one contest at a time, can make them differ."""
    found = dict(batch(election).values_list("contest").annotate(Count("paper")))
    return {contest: found.get(contest.pk, 0) for contest in contests or contests_on_paper(election)}


def can_enter(election: Election) -> bool:
    return election.state in (State.OPEN, State.CLOSED) and election.papers is None and not election.sealed_at


def is_spoiled(marks: Sequence[float]) -> bool:
    return all(mark == SPOILED_MARK for mark in marks)


def fault(contest: Contest, marks: Sequence[float]) -> Reason | None:
    """Why the count will set these marks aside, if it will."""
    return fault_of(marks, rules.ballot_options(contest))


def _lock(election: Election) -> None:
    locks.lock(election, State.OPEN, State.CLOSED)
    if not handed_out(election):
        raise Conflict(_("No paper ballot has been handed out."))
    if not can_enter(election):
        raise Conflict(_("The batch of papers has been confirmed, and cannot change."))


def _row(contest: Contest, number: int, marks: Marks) -> Ballot:
    ids = [str(candidate.pk) for candidate in contest.candidates.all()]
    if marks is None:
        return Ballot(contest=contest, paper=number, content=answers.content([SPOILED_MARK] * len(ids)))
    lowest = answers.lowest_mark(contest)
    if len(marks) != len(ids) or not all(lowest <= m <= answers.LARGEST_MARK and m % 1 == 0 for m in marks):
        message = _("%(contest)s: give each candidate a whole number from 0 to %(most)d.")
        raise Refused(message % {"contest": contest.title, "most": answers.LARGEST_MARK})
    try:
        # In the form of an online ballot, so that the sealed rows do not say which were on paper.
        stored = answers.checked_marks(contest, dict(zip(ids, marks, strict=True)))
    except answers.BadAnswer:
        stored = [int(mark) for mark in marks]
    return Ballot(contest=contest, paper=number, content=answers.content(stored))


def _find(contests: list[Contest], contest_id: UUID) -> Contest:
    for contest in contests:
        if contest.pk == contest_id:
            return contest
    raise Refused(_('"%s" is not a contest in this election.') % contest_id)


def _rows(election: Election, number: int, paper: Paper) -> list[Ballot]:
    contests = contests_on_paper(election)
    named = {_find(contests, contest_id) for contest_id in paper}
    on_it = [each for kind in kinds(contests) if named.intersection(kind) for each in kind]
    return [
        _row(each, number, paper.get(each.pk, [0] * len(each.candidates.all())))
        for each in on_it or kinds(contests)[0]
    ]


def _check_room(election: Election, wanted: Mapping[Contest, int]) -> None:
    limits = handed_out_in(election, wanted)
    for contest, papers in wanted.items():
        if papers > limits[contest]:
            message = _("That would make %(papers)d papers, but the number handed out is %(limit)d.")
            if contest.sections:
                message = _(
                    'That would make %(papers)d papers for "%(contest)s", '
                    "but the number handed to its voters is %(limit)d."
                )
            raise Conflict(message % {"papers": papers, "limit": limits[contest], "contest": contest.title})


def _store(election: Election, rows: list[Ballot]) -> None:
    Ballot.objects.bulk_create(rows, 2000)
    _check_room(election, entered(election))


def _next_number(rows: QuerySet[Ballot]) -> int:
    return rows.aggregate(last=Max("paper", default=0))["last"] + 1


@transaction.atomic
def add(election: Election, paper: Paper, *, by: User, token: UUID | None = None) -> int:
    """Add a paper to the batch, and return its number. Repeated with the same `token`, it adds one paper."""
    _lock(election)
    number, token = _next_number(batch(election)), token or uuid4()
    rows = _rows(election, number, paper)
    for row in rows:
        row.id = uuid5(token, str(row.contest_id))
    if stored := list(batch(election).filter(pk__in=[row.id for row in rows])):
        if {row.id: row.content for row in stored} != {row.id: row.content for row in rows}:
            message = _("This form has already been saved as paper %d. Save again to add another paper.")
            raise Conflict(message % stored[0].paper)
        return stored[0].paper or 0
    _store(election, rows)
    audit_log.record(election, by, "paper_entered", _("Entered paper %d.") % number, paper=number)
    return number


def _discard(election: Election, number: int) -> None:
    if not batch(election).filter(paper=number).delete()[0]:
        raise Conflict(_("There is no paper %d in the batch.") % number)


@transaction.atomic
def correct(election: Election, number: int, paper: Paper, *, by: User) -> None:
    _lock(election)
    _discard(election, number)
    _store(election, _rows(election, number, paper))
    audit_log.record(election, by, "paper_corrected", _("Corrected paper %d.") % number, paper=number)


@transaction.atomic
def remove(election: Election, number: int, *, by: User) -> None:
    _lock(election)
    _discard(election, number)
    audit_log.record(
        election, by, "paper_removed", _("Removed paper %d from the batch.") % number, paper=number
    )


@transaction.atomic
def upload(contest: Contest, papers: Sequence[Marks], *, by: User, replace: bool = False) -> None:
    """Add one contest's papers to the batch, or put them in place of those that it has."""
    election = Election.objects.get(pk=contest.election_id)
    _lock(election)
    contests = contests_on_paper(election)
    contest = _find(contests, contest.pk)
    _check_room(election, {contest: len(papers)})
    present = batch(election).filter(contest=contest)
    removed = present.delete()[0] if replace else 0
    # Uploads for the contests of one paper line up by number, around the numbers of other kinds of paper.
    kind = next(each for each in kinds(contests) if contest in each)
    others = batch(election).exclude(contest__in=kind) if election.has_sections else batch(election).none()
    taken = set(others.values_list("paper", flat=True))
    numbers = (number for number in count(_next_number(present)) if number not in taken)
    _store(election, [_row(contest, next(numbers), marks) for marks in papers])
    text = _('Uploaded papers for "%(contest)s": %(added)d added, %(removed)d replaced.')
    figures = {"contest": contest.title, "added": len(papers), "removed": removed}
    audit_log.record(
        election,
        by,
        "papers_uploaded",
        text % figures,
        **audit_log.about(contest),
        added=len(papers),
        removed=removed,
    )


@transaction.atomic
def confirm(
    election: Election, papers: int | None, *, by: User, own: Mapping[UUID, int] | None = None
) -> None:
    """Accept the batch, which must hold what was counted. The next sweep seals the box and counts it.

    `own` has the number for each contest, by its id. `papers` stands for the rest, though for no more than
    a contest for sections was handed.
    """
    _lock(election)
    if election.state != State.CLOSED:
        raise Conflict(_("The batch can be confirmed only after voting has closed."))
    found = entered(election)
    limits, out = handed_out_in(election, found), handed_out(election)
    counted = {_find(list(found), contest_id): number for contest_id, number in (own or {}).items()}
    for contest, number in found.items():
        field = f"contests.{contest.pk}" if contest in counted else "papers"
        if contest not in counted:
            if papers is None and limits[contest]:
                raise Refused(_('Say how many papers came back for "%s".') % contest.title, field=field)
            counted[contest] = min(papers or 0, limits[contest]) if contest.sections else papers or 0
        if number != counted[contest]:
            message = _('You counted %(papers)d, but the batch has %(number)d for "%(contest)s".')
            figures = {"papers": counted[contest], "number": number, "contest": contest.title}
            raise Conflict(message % figures, field=field)
    election.papers = _voters_who_returned(found, limits, out)
    election.save(update_fields=["papers"])
    text = _("Confirmed the batch of papers: %(papers)d returned, of %(out)d handed out.")
    sentences, sectional = [text % {"papers": election.papers, "out": out}], []
    for contest in (each for each in found if each.sections):
        Contest.objects.filter(pk=contest.pk).update(papers=found[contest])
        sectional.append(audit_log.about(contest) | {"papers": found[contest], "handed_out": limits[contest]})
        sentences.append(_('For "%(title)s": %(papers)d of %(handed_out)d.') % sectional[-1])
    data = {"papers": election.papers, "handed_out": out} | ({"contests": sectional} if sectional else {})
    audit_log.record(election, by, "papers_confirmed", " ".join(sentences), **data)


def _voters_who_returned(found: Mapping[Contest, int], limits: Mapping[Contest, int], out: int) -> int:
    """By the paper that everybody has. Without one, the fewest voters that the papers must have come from."""
    common = {number for contest, number in found.items() if not contest.sections}
    if len(common) > 1:
        raise Conflict(
            _("The contests for everybody share a paper, so they need the same number."), field="papers"
        )
    if common:
        return common.pop()
    return max(*found.values(), out - sum(limits[contest] - found[contest] for contest in found))
