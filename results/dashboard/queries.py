"""Loads what a reader may see of a counted election."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from counting.analysis.recounts import Comparisons, Recount, in_office
from counting.result_types import Outcome
from counting.wording.outcome import contest_turnout, missed_quorum, verdict, voted_in_full
from counting.wording.phrases import labelled
from elections import rules, zones
from elections.models import Audience, Contest, Election
from results.dashboard.contest_context import ContestContext
from results.models import WhatIf
from results.publication import Visibility


def counted_contests(election: Election) -> QuerySet[Contest]:
    comparisons = WhatIf.objects.filter(kind=WhatIf.Kind.COMPARISONS)
    return election.contests.select_related("result").prefetch_related(
        "successions", Prefetch("what_ifs", comparisons, to_attr="comparisons")
    )


def comparisons_of(contest: Contest) -> WhatIf | None:
    """Of a contest from `counted_contests`."""
    return next(iter(contest.comparisons), None)  # type: ignore[attr-defined]


def contest_context(
    contest: Contest, visibility: Visibility, *, brief: bool = False, prefix: str = ""
) -> ContestContext:
    """The one place where a reader's Visibility decides what a page, or the report, is given.

    A `brief` counted is for the winners and notices alone, and leaves the tables of preferences unread.
    """
    return ContestContext(
        contest.result.outcome,
        detail=contest.result.detail if visibility.detail and not brief else None,
        comparisons=_recounts(contest, visibility),
        successions=list(contest.successions.all()),
        prefix=prefix,
        url=reverse("results:contest", args=[contest.election_id, contest.pk]),
        shows_head_to_head=visibility.detail,
        shows_other_rules=visibility.comparisons,
        turnout=turnout_of(contest.election, contest.pk, contest.result.outcome),
    )


def turnout_of(election: Election, contest_id: UUID, outcome: Outcome) -> str:
    return contest_turnout(election.result.summary, contest_id, unopposed=outcome.get("unopposed", False))


def _recounts(contest: Contest, visibility: Visibility) -> Comparisons | None:
    question = comparisons_of(contest)
    if not visibility.detail or not question or not (found := question.answer):
        return None
    reopen = rules.reopen_name(contest) if rules.has_first_reopen_rule(contest) else None

    def restated(recount: Recount | None) -> Recount | None:
        return in_office(recount, contest.result.outcome, reopen) if recount and reopen else recount

    return {
        "groups": restated(found["groups"]),
        "tie_rule": restated(found["tie_rule"]) if visibility.comparisons else None,
        "methods": [*filter(None, map(restated, found["methods"]))] if visibility.comparisons else [],
    }


def preview(election: Election, outcomes: Sequence[Outcome]) -> str:
    """What a chat shows under a link to the result. Empty unless anyone may read it."""
    if not election.published_at or election.audience != Audience.PUBLIC:
        return ""
    verdicts = [
        labelled(each["title"], verdict(each)) if len(outcomes) > 1 else verdict(each) for each in outcomes
    ]
    return Truncator(" ".join([missed_quorum(election.result.summary), *verdicts]).strip()).chars(300)


def local_moment(election: Election, moment: datetime) -> str:
    return zones.written(moment, election.zone, _("j F Y, H:i"))


def deadline_changes(election: Election) -> list[str]:
    """A sentence for each time that the deadline was brought forward."""

    def moment(text: str | None) -> str:
        return local_moment(election, datetime.fromisoformat(text)) if text else ""

    moved = _("Brought forward on %(at)s, from %(was)s to %(now)s. Reason: %(reason)s")
    first = _("Announced on %(at)s, for %(now)s. Reason: %(reason)s")
    return [
        (moved if each["was"] else first)
        % {
            "at": moment(each["at"]),
            "was": moment(each["was"]),
            "now": moment(each["closes_at"]),
            "reason": each["reason"],
        }
        for each in election.result.summary.get("brought_forward", [])
    ]


def election_facts(election: Election, contest_id: UUID | None = None) -> dict[str, Any]:
    """`contest_id` is that of the one contest that the page shows."""
    result = election.result
    turnout, restored = result.summary["turnout"], result.summary["restored_from"]
    return {
        **result.summary,
        "restored_from": datetime.fromisoformat(restored) if restored else None,
        "missed_quorum": missed_quorum(result.summary, contest_id),
        "voted": "" if election.unopposed else voted_in_full(result.summary),
        "weighted": turnout and turnout["voted_weight"] != turnout["voted"],
        "closed": election.closed_at and local_moment(election, election.closed_at),
        "deadline_changes": deadline_changes(election),
        "counted_at": result.counted_at,
        "engine": result.engine,
        "manifest_hash": result.manifest_hash,
        "seed": election.seed,
        "seed_hash": election.seed_hash,
        "contests_hash": election.contests_hash,
    }
