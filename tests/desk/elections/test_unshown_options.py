"""What the API set in a contest outlives every form that does not show it."""

import re
from dataclasses import fields, replace

import pytest

from counting import METHODS, OPTIONS
from elections import contests, rules
from elections.contests import ContestPlan
from tests import factories
from tests.desk.elections.forms import errors, resubmit, submit, url

NAMES = ["Ash", "Birch", "Cedar", "None of these"]
VALUES = {
    "groups": [{"name": "Conifers", "members": ["Cedar"], "min": 1}],
    "reopen": "None of these",
    "tie_order": ["Birch", "None of these"],
    "majority": "3/5",
    "of": 40,
}


def value_of(option):
    usual = True if option.kind == "flag" else list(option.choices)[-1] if option.choices else 2
    return VALUES.get(option.name, usual)


def stored(election):
    contest = rules.full_contests(election).get()
    return contests.plan_of(contest), list(contest.candidates.values())


def without_hidden_fields(page):
    """The script disables the fields that the chosen method does not take, so they are not sent."""
    form = page.context["form"]
    return {name: None for name in form.fields if form.method not in form.methods_taking(name)}


def assert_kept(client, election):
    contest, before = election.contests.get(), stored(election)
    page = client.get(url("contest", election, contest))
    for unsent in ({}, without_hidden_fields(page)):
        response = resubmit(client, page, **unsent)
        assert response.status_code == 302, errors(response)
        assert stored(election) == before
    others = [url("candidate", election, contest.candidates.first())]
    for address in others + [url("groups", election, contest)] * contest.groups.exists():
        assert submit(client, address).status_code == 302
        assert stored(election) == before


# An election draws its own seed, and has its own way to withdraw.
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=() if name in ("approve_top", "tie_order") else pytest.mark.slow)
        for name in OPTIONS
        if name not in ("seed", "withdrawn")
    ],
)
def test_saving_a_form_unchanged_keeps_each_option(owner_client, owner, name):
    method = next(each for each in METHODS.values() if name in each.options)
    options = {"method": method.name, name: value_of(OPTIONS[name])}
    if "seats" in method.options:
        options.setdefault("seats", 1)
    if name == "tie_order":
        options["reopen"] = VALUES["reopen"]
    names = [] if method.ballot == "motion" else NAMES
    assert_kept(owner_client, factories.draft(owner, factories.plan(names, **options), voters=0))


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"method": "ers97", "repair": "none"},
        {"method": "ers97", "repair": "renumber"},
        {"method": "stv", "quota": "droop", "repair": "none"},
        {"method": "motion", "of": "roll"},
    ],
)
def test_it_keeps_the_other_fields_and_an_option_that_is_set_to_its_default(owner_client, owner, options):
    extra = {
        "description": "Why",
        "candidate_order": "shuffled",
        "exclude_winners": True,
        "if_unopposed": "declare",
        "on_tie": "decide",
        "wording": "chosen",
        "sections": ["North"],
        "quorum_percent": 12.5,
        "quorum_voters": 2,
    }
    is_motion = options["method"] == "motion"
    people = {"reopen_nominations": True, "takes_nominations": True, "supporters_needed": 2}
    unset = {each.name for each in fields(ContestPlan)} - {*extra, *people}
    assert unset == {"title", "candidates", "options", "reopen_name"}, "give a new field a value here"
    options = options if is_motion else options | {"seats": 2}
    plan = factories.plan(["For", "Against"] if is_motion else NAMES, extra=extra, **options)
    assert_kept(owner_client, factories.draft(owner, replace(plan, **({} if is_motion else people))))


@pytest.mark.slow
def test_another_method_asks_before_it_drops_an_option_that_the_form_does_not_show(owner_client, owner):
    election = factories.draft(owner, factories.plan(method="approval", approve_top=2))
    response = submit(owner_client, url("contest", election, election.contests.get()), method="borda")
    assert re.search("Approve the top ranks.* will be removed", errors(response)["accept"])
    resubmit(owner_client, response, accept="on")
    assert "approve_top" not in election.contests.get().options
