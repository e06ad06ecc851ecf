"""Whatever an organiser is allowed to do, the election is counted, shown, exported and verified."""

import pytest

from ballots import casting, papers
from counting import METHODS
from elections import amendments, lifecycle
from elections.models import State
from results import exports
from results.models import WhatIf
from tests import factories as make
from tests.factories import TREES, plan

FOR_PEOPLE = [name for name, method in METHODS.items() if method.ballot != "motion"]
PAGES = ["", "declaration/", "proof/", "downloads/", "publish/"]


def reserving(method):
    group = {"name": "Young", "members": ["Ash"], "min": 1}
    return {"method": method} | ({"groups": [group]} if "groups" in METHODS[method].options else {})


def assert_whole(election, client, work):
    work()
    election.refresh_from_db()
    assert election.state == State.COUNTED, election.count_failure.reason
    assert not WhatIf.objects.exclude(status=WhatIf.Status.ANSWERED).exists()
    contest = election.contests.last()
    for page in [*PAGES, f"contests/{contest.pk}/"]:
        assert client.get(f"/results/{election.pk}/{page}").status_code == 200
    for kind in exports.KINDS:
        assert client.get(f"/results/{election.pk}/downloads/{contest.pk}/{kind}").status_code in (200, 302)
    return contest.result.outcome


@pytest.mark.parametrize("method", FOR_PEOPLE)
def test_a_contest_whose_only_candidate_won_an_earlier_one_stays_vacant(owner, owner_client, work, method):
    later = plan(["Ash"], extra={"exclude_winners": True}, **reserving(method))
    election = make.closed(owner, plan(["Ash"], "Chair"), later, rows=[[1]])
    outcome = assert_whole(election, owner_client, work)
    assert (outcome["winners"], outcome["unfilled"]) == ([], 1)


@pytest.mark.parametrize("method", FOR_PEOPLE)
def test_everyone_withdraws_but_reopen_nominations(owner, owner_client, work, method):
    election = make.opened(owner, plan(extra={"reopen_nominations": True}, **reserving(method)))
    for key, row in zip(make.voting_keys(election), [[1, 0, 0, 0], [0, 0, 0, 1]], strict=False):
        casting.cast(key, make.answers(election, row))
    for candidate in election.contests.get().candidates.filter(name__in=TREES):
        amendments.withdraw(candidate, by=owner, confirmed=True)
    lifecycle.close(election, by=owner)
    assert assert_whole(election, owner_client, work)["winners"] == []


@pytest.mark.parametrize("method", FOR_PEOPLE)
def test_papers_with_wild_marks_are_counted_or_set_aside(owner, owner_client, work, method):
    election = make.opened(owner, plan(method=method), voters=4)
    contest = election.contests.get()
    for voter, marks in zip(
        election.voters.all(), [None, [1_000_000, 300, 7], [2, 2, 2], [1, 0, 0]], strict=True
    ):
        papers.hand_out(voter, by=owner)
        papers.add(election, {contest.pk: marks}, by=owner)
    lifecycle.close(election, by=owner)
    papers.confirm(election, 4, by=owner)
    result = assert_whole(election, owner_client, work)["result"]
    assert result["valid"] + result["invalid"] == 4
