from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from counting import METHODS, OPTIONS
from elections import configuration, contests, lifecycle, rules
from tests import factories
from tests.desk.elections.forms import controls, errors, resubmit, submit, url

ANN_AND_BO = {"title": "Board", "candidates": "Ann\r\nBo\r\nCy"}


@pytest.fixture
def election(owner):
    return configuration.create(by=owner, title="AGM")


@pytest.fixture
def add(owner_client, election):
    def adding(purpose, **typed):
        return submit(owner_client, f"{url('add_contest', election)}?purpose={purpose}", **typed)

    return adding


def names(contest):
    return [each.name for each in contest.candidates.all()]


@pytest.mark.parametrize(
    ("purpose", "typed", "options"),
    [
        ("committee", ANN_AND_BO | {"seats": 2}, {"method": "stv", "seats": 2, "repair": "truncate"}),
        ("person", ANN_AND_BO, {"method": "stv", "seats": 1, "repair": "truncate"}),
        ("options", ANN_AND_BO, {"method": "stv", "seats": 1, "repair": "truncate"}),
        ("person", ANN_AND_BO | {"repair": "none"}, {"method": "stv", "seats": 1}),
        ("person", ANN_AND_BO | {"equal_ranks": "on"}, {"method": "stv", "seats": 1, "equal_ranks": True}),
        ("block", ANN_AND_BO | {"seats": 2}, {"method": "block", "seats": 2}),
        (
            "block",
            ANN_AND_BO | {"seats": 2, "method": "meek"},
            {"method": "meek", "seats": 2, "repair": "truncate"},
        ),
        ("shortlist", ANN_AND_BO | {"seats": 2}, {"method": "stv", "seats": 2, "equal_ranks": True}),
        ("motion", {"title": "That we merge", "majority": "2/3"}, {"method": "motion", "majority": "2/3"}),
    ],
)
def test_each_purpose_has_its_defaults(add, election, purpose, typed, options):
    assert add(purpose, **typed).url == url("overview", election)
    contest = election.contests.get()
    assert contest.options == options
    assert contest.says_chosen == (purpose in ("shortlist", "options"))
    assert names(contest) == (["Yes", "No"] if purpose == "motion" else ["Ann", "Bo", "Cy"])


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_method_can_be_chosen_with_each_of_its_options(add, election, owner_client, method):
    wanted = {}
    unshown = {"groups", "withdrawn", "seed", "approve_top", "reopen", "tie_order"}
    conflicting = {"equal_ranks", "recusal", "budget", *(["repair"] if method.name == "ers97" else [])}
    for name in set(method.options) - unshown - conflicting:
        option = OPTIONS[name]
        wanted[name] = True if option.kind == "flag" else list(option.choices)[-1] if option.choices else 2
    people = "" if method.ballot == "motion" else "Ann\nBo\nCy"
    add("person", title="Board", candidates=people, method=method.name, **wanted)
    contest = election.contests.get()
    assert contest.options == {"method": method.name, **wanted}

    before = contests.plan_of(contest)
    assert submit(owner_client, url("contest", election, contest)).status_code == 302
    assert contests.plan_of(election.contests.get()) == before


def test_a_new_method_appears_without_a_change_to_the_form(add, monkeypatch):
    monkeypatch.setitem(METHODS, "kemeny", replace(METHODS["schulze"], name="kemeny", title="Kemeny order"))
    assert "Kemeny order" in add("person").text


def test_the_seats_of_a_committee_are_never_guessed(add):
    response = add("committee", **ANN_AND_BO)
    assert errors(response) == {"seats": "Enter how many are to be elected."}
    assert controls(response)["candidates"] == [ANN_AND_BO["candidates"]]


def test_an_option_that_the_method_does_not_take_is_not_dropped_in_silence(add):
    response = add("shortlist", **ANN_AND_BO, seats=2, method="scottish")
    assert "Scottish STV does not use this" in errors(response)["equal_ranks"]
    assert '<details class="fold" open>' in response.text


@pytest.mark.parametrize(
    ("typed", "field", "words"),
    [
        ({"candidates": "Ann\nBo\nann"}, "candidates", "Line 3"),
        ({"candidates": ""}, "candidates", "at least one"),
        ({"title": "A\x00"}, "title", "Null"),
        ({"min_preferences": 4}, "min_preferences", "4 of 3"),
        ({"epsilon": "nan"}, "epsilon", "number"),
        ({"method": "dice"}, "method", "valid choice"),
        ({"method": "motion"}, "candidates", "Yes or No"),
        ({"method": "score", "max_score": 2.5}, "max_score", "whole number"),
        ({"candidates_file": SimpleUploadedFile("a.pdf", b"%PDF-1.4")}, "candidates_file", "a PDF"),
    ],
)
def test_bad_input_is_named_beside_its_field(add, election, typed, field, words):
    assert words in errors(add("person", **ANN_AND_BO | typed))[field]
    assert not election.contests.exists()


def test_names_from_a_file_survive_an_error_elsewhere(add, owner_client, election):
    file = SimpleUploadedFile("names.csv", "Name,Year\nZoë,2\nAnn,1\nÉmile,3\n".encode())
    response = add("person", candidates="Ann", candidates_file=file)
    assert list(errors(response)) == ["title"]
    resubmit(owner_client, response, title="Chair")
    assert names(election.contests.get()) == ["Ann", "Zoë", "Émile"]


def test_reopening_nominations_and_leaving_out_winners_are_saved(add, election):
    add("person", **ANN_AND_BO, reopen_nominations="on", exclude_winners="on", candidate_order="alphabetical")
    contest = election.contests.get()
    assert names(contest)[-1] == "Re-open nominations"
    assert (contest.exclude_winners, contest.candidate_order) == (True, "alphabetical")


@pytest.fixture
def faculty(owner):
    plan = factories.plan(factories.FACULTY, seats=2, groups=factories.FRENCH_SEAT)
    plan.candidates[2].statement = "I have a demon."
    return factories.draft(owner, plan).contests.get()


def test_a_respelt_candidate_keeps_their_statement_and_group(owner_client, faculty):
    typed = "Cauchy\nGauss\nLa Place\nNightingale\nPoisson"
    response = submit(owner_client, url("contest", faculty.election, faculty), candidates=typed)
    assert "La Place will be taken as the same person as Laplace" in errors(response)["accept"]
    resubmit(owner_client, response, accept="on")
    assert faculty.candidates.get(name="La Place").statement == "I have a demon."
    assert rules.groups_as_set(faculty)[0]["members"] == ["Cauchy", "La Place", "Poisson"]


def test_removing_a_candidate_who_has_a_statement_asks_first(owner_client, faculty):
    response = submit(
        owner_client, url("contest", faculty.election, faculty), candidates="Cauchy\nEuler\nPoisson"
    )
    assert errors(response)["accept"].startswith("Laplace will be removed")
    assert "Laplace" in names(faculty)
    resubmit(owner_client, response, accept="on")
    assert list(faculty.candidates.values_list("name", "statement")) == [
        ("Cauchy", ""),
        ("Euler", ""),
        ("Poisson", ""),
    ]


def test_a_method_without_reserved_seats_asks_before_dropping_them(owner_client, faculty):
    response = submit(owner_client, url("contest", faculty.election, faculty), method="meek")
    assert "groups will be removed" in errors(response)["accept"]
    resubmit(owner_client, response, accept="on")
    assert not faculty.groups.exists()


def test_a_form_overtaken_by_the_opening_keeps_what_was_typed(owner_client, owner, faculty):
    page = owner_client.get(url("contest", faculty.election, faculty))
    lifecycle.open_voting(faculty.election, by=owner)
    response = resubmit(owner_client, page, description="Long and careful")
    assert "while voting is open" in errors(response)["__all__"]
    assert controls(response)["description"] == ["Long and careful"]
    assert owner_client.get(url("contest", faculty.election, faculty)).status_code == 302


def test_contests_can_be_moved_and_removed(owner_client, owner):
    election = factories.draft(owner, *(factories.plan(title=title) for title in "ABC"))
    a, b, c = election.contests.all()
    for contest, way in ((c, "up"), (a, "up"), (a, "down")):
        owner_client.post(url("move_contest", election, contest), {way: ""})
    assert list(election.contests.all()) == [c, a, b]
    submit(owner_client, url("remove_contest", election, a))
    assert list(election.contests.all()) == [c, b]


def test_a_contest_is_reached_only_through_its_own_election(owner_client, election):
    theirs = factories.draft(factories.UserFactory()).contests.get()
    for name in ("contest", "groups", "move_contest", "remove_contest", "candidates"):
        assert owner_client.post(url(name, election, theirs)).status_code == 404
    for name in ("candidate", "respell", "withdraw"):
        assert owner_client.post(url(name, election, theirs.candidates.first())).status_code == 404


def test_a_motion_takes_a_typed_share_of_all_members(add, election, owner_client):
    assert "majority_other" in errors(add("motion", title="Merge", majority_other="3/5"))
    assert "majority_other" in errors(add("motion", title="Merge", majority="other", majority_other="60"))
    add("motion", title="Merge", majority="other", majority_other="3/5", of="eligible")
    assert submit(owner_client, url("contest", election, election.contests.get())).status_code == 302
    assert election.contests.get().options == {"method": "motion", "majority": "3/5", "of": "eligible"}


def test_the_pages_declare_the_unopposed_and_keep_what_only_the_api_sets(add, election, owner, owner_client):
    add("person", title="Chair", candidates="Ann")
    assert election.contests.get().if_unopposed == "declare"
    options = {"method": "approval", "seats": 1, "approve_top": 2, "tie_order": ["Birch"]}
    contest = contests.save(election, factories.plan(**options), by=owner)
    submit(owner_client, url("contest", election, contest), title="Renamed")
    assert election.contests.get(title="Renamed").options == options
