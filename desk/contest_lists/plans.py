"""Turns what was read into contests, and adds them to a draft or to a meeting's agenda."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from counting.election import same_name
from counting.wording.phrases import listed
from desk.contest_lists.reader import Motion, Post
from desk.contest_summary import Summary, summary
from desk.forms.meetings import LONGEST_TITLE, opening_words
from desk.forms.purposes import PURPOSES, on_tied_motion
from elections import contests, rules
from elections.contests import CandidatePlan, ContestPlan
from elections.exceptions import Refused
from elections.models import Candidate, Contest, Election, State
from meetings import agenda


@dataclass(frozen=True)
class Choices:
    """What the organiser chose for all the posts."""

    method: str
    reopen_nominations: bool
    one_post_each: bool
    takes_nominations: bool


@dataclass(frozen=True)
class Added:
    line: int
    plan: ContestPlan
    summary: Summary
    doubts: list[str]


def add(election: Election, items: Sequence[Post | Motion], choices: Choices, *, by: User) -> list[Added]:
    """Add each in turn, for a caller that has locked the election. A refusal names the line."""
    ballots = election.votes.exclude(state=State.CANCELLED) if election.is_meeting else [election]
    titles = set(map(same_name, Contest.objects.filter(election__in=ballots).values_list("title", flat=True)))
    standing = Candidate.objects.filter(contest__election__in=ballots).values_list("name", flat=True)
    earlier = set(map(same_name, standing))
    added = []
    for item in items:
        doubts = list(item.doubts)
        if isinstance(item, Motion):
            plan = _motion(election, item)
        else:
            people = [] if item.is_question else list(item.candidates)
            again = [name for name in people if same_name(name) in earlier]
            earlier.update(map(same_name, people))
            plan = _post(item, choices, stands_again=bool(again))
            if again and not plan.exclude_winners:
                text = _('%s could win an earlier post too. To stop that, tick "Nobody may win two posts".')
                doubts.append(text % listed(again))
        if same_name(plan.title) in titles:
            doubts.append(_("There is already a contest of this name."))
        titles.add(same_name(plan.title))
        try:
            contest = _save(election, plan, by=by)
        except Refused as refusal:
            raise Refused(item.line.problem(str(refusal)), field="text") from None
        added.append(Added(item.line.number, plan, summary(contest), doubts))
    return added


def _save(election: Election, plan: ContestPlan, *, by: User) -> Contest:
    if election.is_meeting:
        return rules.full_contests(agenda.add(election, plan.title, [plan], by=by)).get()
    return rules.full_contests(election).get(pk=contests.save(election, plan, by=by).pk)


def _post(post: Post, choices: Choices, *, stands_again: bool) -> ContestPlan:
    seats = 1 if post.seats is None else post.seats
    options: dict[str, Any] = {"method": "block" if post.ticks else choices.method}
    if post.needs_majority:
        options = {"method": "block" if seats > 1 else "plurality", "needs_majority": True}
    start = PURPOSES["options" if post.is_question else "person"].plan(seats=seats, **options)
    candidates = [CandidatePlan(name) for name in post.candidates]
    plan = replace(start, title=post.title, candidates=candidates, reopen_nominations=post.reopen)
    if post.is_question:
        return plan
    return replace(
        plan,
        reopen_nominations=post.reopen or choices.reopen_nominations,
        exclude_winners=choices.one_post_each and (stands_again or choices.takes_nominations),
        takes_nominations=choices.takes_nominations or None,
    )


def _motion(election: Election, motion: Motion) -> ContestPlan:
    in_meeting = election.is_meeting or election.meeting_id
    options = {}
    if majority := motion.majority:
        # In an online ballot, those who take part are the ones who are present.
        of = {"present": "eligible" if in_meeting else "ballots", "members": "roll"}.get(majority.of)
        options = {"majority": majority.share} | ({"of": of} if of else {})
    title, *rest = motion.paragraphs
    if len(title) > LONGEST_TITLE:
        title, rest = opening_words(title), motion.paragraphs
    plan = PURPOSES["motion"].plan(**options)
    return replace(plan, title=title, description="\n\n".join(rest), on_tie=on_tied_motion(election))
