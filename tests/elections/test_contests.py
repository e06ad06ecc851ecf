import pytest

from elections import contests, rules
from elections.exceptions import Conflict, Refused
from tests.factories import draft, opened, plan


@pytest.mark.parametrize(
    ("bad", "field"),
    [
        (plan([]), "candidates"),
        (plan(["Zoë", " zoe\u0308"]), "candidates"),
        (plan(["x" * 201]), "candidates"),
        (plan([str(n) for n in range(200)], extra={"reopen_nominations": True}), "candidates"),
        (plan(title=""), "title"),
        (plan(seats=0), "seats"),
        (plan(seed=1), "seed"),
        (plan(withdrawn=["Ash"]), "withdrawn"),
        (plan(method="scottish", equal_ranks=True), "equal_ranks"),
        (plan(method="score", max_score=101), "max_score"),
        (plan(groups=[{"members": ["Ash", "Birch"], "min": 2}]), "groups"),
    ],
)
def test_a_contest_that_cannot_be_counted_is_never_saved(owner, bad, field):
    election = draft(owner)
    contest = election.contests.get()
    before = contests.plan_of(contest)
    with pytest.raises(Refused) as refusal:
        contests.save(election, bad, by=owner, contest=contest)
    assert refusal.value.field == field
    assert contests.plan_of(election.contests.get()) == before


def test_a_score_ballot_gets_a_scale_and_a_motion_its_answers(owner):
    score, motion = draft(owner, plan(method="score"), plan([], method="motion")).contests.all()
    assert score.options["max_score"] == 10
    assert [each.name for each in motion.candidates.all()] == ["Yes", "No"]


def test_a_group_without_a_name_is_numbered(owner):
    contest = draft(owner, plan(groups=[{"members": ["Ash"], "max": 0}])).contests.get()
    assert rules.groups_as_set(contest) == [{"name": "Group 1", "members": ["Ash"], "min": 0, "max": 0}]


def test_a_candidate_who_stays_keeps_their_statement(owner):
    first = plan()
    first.candidates[0].statement = "Tough"
    election = draft(owner, first)
    contest = contests.save(election, plan(["Elm", "ASH"]), by=owner, contest=election.contests.get())
    found = contest.candidates.values_list("position", "name", "statement")
    assert list(found) == [(0, "Elm", ""), (1, "ASH", "Tough")]


def test_there_is_a_limit_to_the_contests(owner, monkeypatch):
    monkeypatch.setattr(contests, "MAX_CONTESTS", 2)
    election = draft(owner, plan(), plan())
    with pytest.raises(Refused, match="at most 2 contests"):
        contests.save(election, plan(), by=owner)


def test_a_new_order_must_name_every_contest_once(owner):
    election = draft(owner, plan(), plan())
    first = election.contests.first().pk
    with pytest.raises(Refused, match="every contest"):
        contests.reorder(election, [first, first], by=owner)


def test_opening_freezes_the_contests(owner):
    election = opened(owner)
    contest = election.contests.get()
    with pytest.raises(Conflict):
        contests.save(election, plan(), by=owner, contest=contest)
    with pytest.raises(Conflict):
        contests.remove(contest, by=owner)
    with pytest.raises(Conflict):
        contests.reorder(election, [contest.pk], by=owner)


def test_the_log_says_which_parts_of_a_contest_changed(owner):
    election = draft(owner, plan(title="Board"))
    contest = election.contests.get()
    changed = contests.plan_of(contest)
    changed.candidates.append(contests.CandidatePlan("Elm"))
    changed.options["seats"] = 2
    contests.save(election, changed, by=owner, contest=contest)
    assert election.log.last().text == 'Changed the contest "Board". What changed: candidates, seats.'
