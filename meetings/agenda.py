"""A meeting's votes: adding and ordering them, taking one again, and holding a runoff."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.db.models import F, Max, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.models import User
from counting.result_types import has_totals
from counting.wording.outcome import runoff_title
from elections import audit_log, bulk, configuration, contests, copies, documents, locks, rules, solving
from elections.contests import ContestPlan
from elections.exceptions import Conflict, Refused
from elections.models import Audience, Candidate, Contest, Election, State
from elections.validation import one_line
from meetings import attendance, electorate, lifecycle
from meetings.models import Item
from voters import eligibility, weights
from voters.models import Voter
from voters.weights import SAFE_COMPANY

MAX_VOTES = 200


def votes(meeting: Election) -> QuerySet[Election]:
    return meeting.votes.select_related("item").order_by("item__position")


def open_in_room(meeting: Election) -> QuerySet[Election]:
    return votes(meeting).filter(state=State.OPEN, item__whole_roll=False)


def meeting_of(vote: Election) -> Election:
    assert vote.meeting
    return vote.meeting


@solving.atomic
def add(
    meeting: Election,
    title: str,
    plans: Sequence[ContestPlan] = (),
    *,
    by: User,
    whole_roll: bool = False,
    urgent: bool = False,
    token: UUID | None = None,
    **settings: Any,
) -> Election:
    """A draft vote, last on the agenda or, if `urgent`, next. Repeated with one `token`, it adds one vote."""
    lifecycle.lock(meeting, State.DRAFT, State.OPEN)
    if token and (earlier := Election.objects.filter(pk=token).first()):
        if earlier.meeting_id == meeting.pk and earlier.title == one_line(title):
            return earlier
        token = None  # the browser's Back button brought the form up again
    if meeting.votes.count() >= MAX_VOTES:
        raise Refused(_("A meeting can have at most %d votes.") % MAX_VOTES)
    # In a room the numbers are small, and tables of preferences would show how people voted.
    start = Election(id=token or uuid4(), meeting=meeting, audience=Audience.VOTERS, publish_detail=False)
    start.time_zone, start.send_email = meeting.time_zone, False
    position = _make_room(meeting, urgent)
    vote = configuration.create(by=by, start=start, title=title, **settings)
    Item.objects.create(vote=vote, position=position, whole_roll=whole_roll)
    for plan in plans:
        contests.save(vote, plan, by=by)
    return vote


def _make_room(meeting: Election, urgent: bool) -> int:
    items = Item.objects.filter(vote__meeting=meeting)
    position = items.aggregate(last=Max("position", default=-1))["last"] + 1
    if urgent:
        to_come = (each.item.position for each in votes(meeting) if is_to_come(each))
        position = next(to_come, position)
        items.filter(position__gte=position).update(position=F("position") + 1)
    return position


def is_to_come(vote: Election) -> bool:
    """Whether the meeting has yet to reach it. One that was opened ahead waits to be closed."""
    return vote.state == State.DRAFT or (vote.state == State.OPEN and vote.item.whole_roll)


@transaction.atomic
def set_whole_roll(vote: Election, whole_roll: bool, *, by: User) -> None:
    locks.lock(vote, State.DRAFT)
    if Item.objects.filter(vote=vote).exclude(whole_roll=whole_roll).update(whole_roll=whole_roll):
        text = _("This vote is for the whole roll.") if whole_roll else _("This vote is for those present.")
        audit_log.record(vote, by, "settings_changed", text, settings={"whole_roll": whole_roll})
        if not whole_roll:  # the chair opens and closes it, and its page no longer shows a schedule
            configuration.change(vote, by=by, **dict.fromkeys(configuration.TIMES))
    vote.refresh_from_db()


@transaction.atomic
def move(vote: Election, *, up: bool) -> None:
    lifecycle.lock(meeting_of(vote), State.DRAFT, State.OPEN)
    items = list(Item.objects.filter(vote__meeting=vote.meeting_id).order_by("position"))
    for above, below in pairwise(items):
        if (below if up else above).vote_id == vote.pk:
            above.position, below.position = below.position, above.position
            Item.objects.bulk_update([above, below], ["position"])


@transaction.atomic
def remove(vote: Election, *, by: User) -> None:
    """Take a vote off the agenda. One that has been opened stays in the record."""
    meeting = meeting_of(vote)
    locks.lock(vote, State.DRAFT)
    bulk.delete(Election.objects.filter(pk=vote.pk))
    audit_log.record(
        meeting, by, "vote_removed", _('Took "%s" off the agenda.') % vote.title, title=vote.title
    )


def repeat(vote: Election, *, by: User) -> Election:
    """A draft of the same vote again, next on the agenda."""
    return _replace(vote, vote.title, _standing_plan, by=by, is_runoff=False)


def runoff(vote: Election, *, by: User) -> Election:
    """A draft vote between the `finalists` of each contest that has some."""
    with translation.override(meeting_of(vote).locale):
        title = runoff_title(vote.title)
    return _replace(
        vote, vote.title if vote.item.is_runoff else title[:200], _runoff_plan, by=by, is_runoff=True
    )


@solving.atomic
def _replace(
    vote: Election, title: str, plan_of: Callable[[Contest], ContestPlan | None], *, by: User, is_runoff: bool
) -> Election:
    locks.lock(vote, State.COUNTED, *([] if is_runoff else [State.CANCELLED]))
    if earlier := replacement_of(vote):
        if earlier.item.is_runoff == is_runoff:
            return earlier  # two chairs pressed at once
        raise Conflict(_('This vote is already being taken again, as "%s".') % earlier.title)
    planned = [(contest, plan) for contest in rules.full_contests(vote) if (plan := plan_of(contest))]
    if not planned:
        raise Conflict(_("A runoff needs a contest for one seat in which nobody had a majority."))
    settings: dict[str, Any] = {"description": vote.description, "allow_changes": vote.allow_changes}
    again = add(meeting_of(vote), title, by=by, urgent=True, **settings)
    documents.copy(vote, again)
    for contest, plan in planned:
        copies.copy_files(contest, contests.save(again, plan, by=by))
    Item.objects.filter(vote=again).update(replaces=vote, is_runoff=is_runoff)
    text = _('This is the runoff of "%s".') if is_runoff else _('This takes the vote on "%s" again.')
    audit_log.record(again, by, "runoff" if is_runoff else "repeated", text % vote.title, election=vote.pk)
    again.refresh_from_db()
    return again


def replacement_of(vote: Election) -> Election | None:
    return Election.objects.filter(item__replaces=vote).exclude(state=State.CANCELLED).first()


def _only(contest: Contest, names: Sequence[str]) -> ContestPlan:
    plan = contests.plan_of(contest)
    options = dict(plan.options)
    if "tie_order" in options:
        options["tie_order"] = [
            name for name in rules.counting_options(contest)["tie_order"] if name in names
        ]
    if "groups" in options:
        groups = rules.groups_now(contest)
        options["groups"] = [
            each | {"members": [m for m in each["members"] if m in names]} for each in groups
        ]
    return replace(
        plan,
        candidates=[each for each in plan.candidates if each.name in names],
        options=options,
        reopen_nominations=rules.reopen_name(contest) in names,
    )


def _standing_plan(contest: Contest) -> ContestPlan:
    return _only(contest, [each.name for each in contest.candidates.all() if not each.withdrawn])


def finalists(contest: Contest) -> list[str]:
    """The top two and anyone level with the second, if one seat is vacant for want of a majority."""
    outcome = contest.result.outcome
    result = outcome["result"]
    if contest.seats != 1 or outcome["winners"] or outcome["reopened"] or not result["valid"]:
        return []
    if not (contest.options.get("needs_majority") and has_totals(result) and len(result["candidates"]) > 1):
        return []
    second = sorted(result["totals"].values())[-2]
    return [name for name in result["candidates"] if result["totals"][name] >= second]


def _runoff_plan(contest: Contest) -> ContestPlan | None:
    if not (names := finalists(contest)):
        return None
    plan = _only(contest, names)
    options = {"method": "plurality", "seats": 1}
    return replace(plan, options=options, on_tie=Contest.OnTie.DECIDE, if_unopposed=Contest.IfUnopposed.VOTE)


def expected_voters(vote: Election) -> list[Voter]:
    """Who would have a ballot in a draft vote if it opened now."""
    members = meeting_of(vote).voters.filter(has_vote=True)
    found = electorate.voters_for(vote, members, timezone.now())
    on_ballot = eligibility.on_the_ballot(vote)
    return [each for each in found if any(eligibility.is_in(one, each.sections) for one in on_ballot)]


def telling_difference(vote: Election) -> int:
    """By how many people a repeat's voters differ from the first time's, if few enough to be exposed."""
    first = vote.item.replaces
    if first is None or vote.item.is_runoff or first.state != State.COUNTED:
        return 0
    before = {
        member
        for contest in first.contests.all()
        for member in eligibility.voters_of(contest).values_list("member_id", flat=True)
    }
    difference = len(before ^ {each.member_id for each in expected_voters(vote)})
    return difference if difference < SAFE_COMPANY else 0


def newly_recognisable(vote: Election) -> int:
    """How many of a draft vote's voters have a rare weight. 0 unless that is more than in the last vote."""
    meeting = meeting_of(vote)
    members = meeting.voters.all()
    if not vote.item.whole_roll:
        members = members.filter(attendance.PRESENT | attendance.HOLDER_PRESENT)
    exposed = weights.recognisable_voters(vote, members)
    last = meeting.votes.exclude(state=State.DRAFT).order_by("opened_at").last() if exposed else None
    return 0 if last and weights.recognisable_voters(last) >= exposed else exposed


def earlier_candidates(vote: Election) -> list[str]:
    """The names of those who stand in the votes before this one on the agenda."""
    before = (
        votes(meeting_of(vote)).filter(item__position__lt=vote.item.position).exclude(state=State.CANCELLED)
    )
    return list(Candidate.objects.filter(contest__election__in=before).values_list("name", flat=True))


def earlier_contests(vote: Election) -> list[UUID]:
    """The contests whose winners hold office as this vote closes. A vote that was taken again has none."""
    closed = meeting_of(vote).votes.filter(state__in=[State.CLOSED, State.COUNTED]).exclude(pk=vote.pk)
    retaken = Item.objects.filter(
        vote__meeting=vote.meeting_id, is_runoff=False, vote__state__in=[State.CLOSED, State.COUNTED]
    )
    superseded: set[UUID | None] = set(retaken.values_list("replaces", flat=True))
    # A repeat that was cancelled, and then taken once more, still stands for the first vote.
    for cancelled in votes(meeting_of(vote)).filter(state=State.CANCELLED).order_by("-closed_at"):
        if cancelled.pk in superseded and not cancelled.item.is_runoff:
            superseded.add(cancelled.item.replaces_id)
    standing = [pk for pk in closed.values_list("pk", flat=True) if pk not in superseded]
    found = Contest.objects.filter(election__in=standing).order_by("election__closed_at", "position")
    return list(found.values_list("pk", flat=True))
