"""A result comes in its reader's language, and in its contest's words."""

import io
import json
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.utils import translation

from ballots import casting
from counting import METHODS, Ballots, analysis, count
from counting.audit.verification import verify
from counting.election import outcome_of
from counting.wording.chosen import as_chosen
from counting.wording.numbers import figure, votes
from elections import contests, copies, lifecycle
from elections.models import Election
from meetings import presentation
from results import official_count, publication, what_ifs
from results.dashboard.contest_context import ContestContext
from results.declaration import lines
from results.models import WhatIf
from results.result_email import _words as email_words
from tests import factories
from tests.ballots.views.forms import marks, path_of
from tests.desk.api.client import Api, at, fields
from tests.languages import french
from tests.meetings.evening import Evening
from tests.results.dashboard.pages import address, words

FRENCH = {"Accept-Language": "fr"}
CHOSEN = {"wording": "chosen"}
BEECH = [{"name": "Feuillus", "members": ["Hêtre"], "min": 1}]
RANKS = [[1, 2, 3]] * 3 + [[2, 1, 0]] * 2 + [[0, 2, 1]] * 2
ELECTORAL = re.compile(r"\b(?:elect|elects|elected|candidates?|seats?)\b", re.IGNORECASE)


def plan_for(method, **extra):
    if method.ballot == "motion":
        return french.plan([], "Bateau", method="motion")
    options = {"seats": 2} if "seats" in method.options else {}
    options |= {"groups": BEECH} if "groups" in method.options else {}
    return french.plan(extra={"reopen_nominations": True} | extra, method=method.name, **options)


def row_for(method, ranks):
    """With Re-open unmarked at the end."""
    kind = method.ballot
    if kind == "motion":
        return [1, 0] if ranks[0] else [0, 1]
    return [rank if kind in ("ranked", "score") else int(rank == 1) for rank in ranks] + [0]


def published(owner, *plans, **settings):
    election = factories.opened(owner, *plans, voters=len(RANKS) + 1, **(french.SETTINGS | settings))
    asked = list(election.contests.all())
    for key, ranks in zip(factories.voting_keys(election), RANKS, strict=False):
        casting.cast(key, factories.answers(election, *(row_for(each.method, ranks) for each in asked)))
    lifecycle.close(election, by=owner)
    official_count.finish(election)
    election.refresh_from_db()
    answer_questions()
    publication.publish(election, by=owner, detail=True, ballots=True, comparisons=True)
    return election


def answer_questions():
    for question in what_ifs.waiting():
        what_ifs.answer(question)


def assert_french(page):
    assert page.status_code == 200
    assert '<html lang="fr">' in page.text
    labels = re.findall(r'"(?:words|down|across)": ("[^"]*"|\{[^}]*\})', page.text)
    on_charts = [each.values() if isinstance(each, dict) else [each] for each in map(json.loads, labels)]
    assert not french.english_in(" ".join([page.text, *(word for each in on_charts for word in each)]))
    return words(page)


def test_no_method_leaves_english_on_a_french_result(client, owner):
    election = published(owner, *map(plan_for, METHODS.values()), quorum_percent=95)
    for position, method in enumerate(METHODS):
        said = assert_french(client.get(address(election, "contest", position), headers=FRENCH))
        assert "Le quorum n’a pas été atteint" in said, method
        assert "Traduction automatique" in said, method
    for page in ("", "declaration/", "proof/", "downloads/"):
        assert_french(client.get(f"/results/{election.pk}/{page}", headers=FRENCH))
    assert not french.english_in(client.get(address(election, "minutes"), headers=FRENCH).text)


def test_questions_are_answered_in_french_and_stored_and_exported_in_english(client, owner):
    election = published(owner, plan_for(METHODS["stv"]))
    ask, contest = address(election, "ask"), election.contests.get()
    followed = client.post(ask, {"follow": 1, "rank1": 1, "rank0": 2}, headers=FRENCH)
    assert "De votre voix, tout compte pour Érable" in assert_french(followed)
    place = client.post(ask, {"resigns": 0}, headers=FRENCH).url
    with translation.override("fr"):
        answer_questions()
    assert "Dans un recomptage sans Chêne" in assert_french(client.get(place, headers=FRENCH))
    assert WhatIf.objects.get(kind="resignation").answer["sentence"].startswith("In a recount without Chêne")
    receipt = {"receipt": election.receipts.first().pk}
    assert_french(client.post(f"/results/{election.pk}/proof/", receipt, headers=FRENCH))
    table = client.get(f"/results/{election.pk}/downloads/{contest.pk}/result.csv", headers=FRENCH).text
    assert "Elected,Chêne" in table
    assert "Re-open nominations" in table


def test_what_is_withheld_is_refused_in_french(client, owner):
    election = published(owner, plan_for(METHODS["score"]))
    files = f"/results/{election.pk}/downloads/{election.contests.get().pk}/"
    assert_french(client.get(files + "ballots.blt", headers=FRENCH, follow=True))
    publication.publish(election, by=owner, detail=False, ballots=False)
    for path in (f"/results/{election.pk}/bundle.zip", files + "ballots.csv"):
        page = client.get(path, headers=FRENCH)
        assert page.status_code == 403
        assert not french.english_in(page.text)


def test_the_team_reads_english_but_can_have_the_declaration_in_french(owner_client, owner):
    election = published(owner, plan_for(METHODS["stv"]))
    assert "The story of the count" in owner_client.get(address(election), headers=FRENCH).text
    page = owner_client.get(address(election, "declaration") + "?lang=fr")
    assert "Personnes élues : Chêne et Hêtre." in assert_french(page)
    assert "minutes.txt?lang=fr" in page.text


@pytest.mark.parametrize(
    ("language", "large", "fraction"),
    [
        ("en-gb", "12,345.50", "1.50 votes"),
        ("de", "12.345,50", "1,50 Stimmen"),
        ("es", "12.345,50", "1,50 votos"),
        ("fr", "12\N{NO-BREAK SPACE}345,50", "1,50 voix"),
    ],
)
def test_numbers_take_the_local_form(language, large, fraction):
    with translation.override(language):
        assert (figure(12345.5), votes(1.5)) == (large, fraction)


def test_what_a_count_stores_is_english_whoever_is_reading():
    ballots = Ballots.from_matrix(french.TREES, RANKS)
    with translation.override("fr"):
        result = count(ballots, "borda", groups=BEECH).to_dict()
        assert "car le dernier siège doit revenir à" in analysis.story(result)[0]
    assert set(result["passed_over"].values()) == {'the one seat left is reserved for "Feuillus"'}


def test_results_of_the_first_release_are_translated():
    with ZipFile(Path(__file__).parents[1] / "released/1.0.0/every-method-audit.zip") as bundle:
        outcomes = json.loads(bundle.read("result.json"))["contests"]
    assert len(outcomes) > 5
    for outcome in outcomes:
        with translation.override("fr"):
            counted = ContestContext(outcome, None)
            said = " ".join([*lines(counted), *counted.story, *counted.narrowest()])
        own = json.dumps([outcome["result"]["candidates"], outcome["options"].get("groups")])
        assert set(french.english_in(said)) <= set(french.english_in(own.replace("Re-open nominations", "")))


def test_the_projector_and_the_phones(client, owner):
    evening = Evening(owner, [{"name": name} for name in french.NAMES], present=5, quorum_voters=3)
    meeting = evening.meeting
    Election.objects.filter(pk=meeting.pk).update(title="Assemblée", language="fr")
    screen = meeting.room.projector_url
    assert_french(client.get(screen))
    vote = evening.open(plan_for(METHODS["stv"], **CHOSEN))
    assert "Rouvrir les candidatures 2 places." in assert_french(client.get(screen))
    evening.finish(vote, [[*ranks, 0] for ranks in RANKS[1:6]])
    for step in range(len(presentation.steps(vote))):
        presentation.show(meeting, vote, step, by=owner)
        assert "siège" not in assert_french(client.get(screen))
    phone = f"/m/{evening.keys[0].text}"
    assert "Options retenues" in assert_french(client.get(phone, headers=FRENCH))
    assert "Chosen: " in client.get(phone, headers={"Accept-Language": "en"}).text
    Election.objects.filter(pk=meeting.pk).update(language="de")
    assert "2 Optionen sind ausgewählt." in client.get(screen).text


def test_rewording_leaves_placeholders_alone():
    assert as_chosen("A candidate (elected) for %(seats)s seats") == "An option (chosen) for %(seats)s places"


@pytest.mark.parametrize("method", [name for name in METHODS if name != "motion"])
def test_no_method_says_elected_of_what_is_chosen(method):
    names = ["Seat", "Elected", "Candidate"]  # a name is never reworded
    rows = [row_for(METHODS[method], ranks)[:3] for ranks in RANKS]
    outcome = outcome_of(count(Ballots.from_matrix(names, rows), method).to_dict()) | CHOSEN
    counted = ContestContext(outcome, None)
    said = " ".join([*lines(counted), *counted.story, *counted.narrowest(), *counted.table.header])
    assert f"Chosen: {outcome['winners'][0]}." in said
    assert set(ELECTORAL.findall(said)) == set(names)
    assert not ELECTORAL.findall(re.sub("|".join(names), "", said).replace("Electoral", ""))


def test_a_choice_is_never_called_an_election(client, owner):
    plan = plan_for(METHODS["stv"], **CHOSEN)
    ballot = path_of(factories.voting_keys(factories.opened(owner, plan))[0])
    election = published(owner, plan, language="en")
    contest = election.contests.get()
    pages = [
        client.get(ballot),
        client.post(ballot, marks([1, 1])),
        client.post(ballot, marks([1])),
        *(client.get(address(election, name)) for name in ("overview", "declaration", "minutes")),
        client.get(f"/results/{election.pk}/downloads/{contest.pk}/result.csv"),
    ]
    for page in pages:
        assert re.search("[Oo]ption", words(page))
        assert not ELECTORAL.findall(words(page))
    assert "2 places" in words(pages[0])
    assert '"elected": "Chosen"' in pages[3].text
    assert email_words(election)[0][0][1].startswith("Chosen: Chêne and Hêtre.")
    checked = verify(io.BytesIO(election.bundle.archive))
    assert checked.agrees
    assert checked.outcomes[0]["wording"] == "chosen"
    assert contests.plan_of(copies.copy(election, by=owner).contests.get()).wording == "chosen"


def test_the_api_sets_the_wording_until_voting_opens(owner):
    api, election = Api(owner), factories.draft(owner)
    path = at(election, f"contests/{election.contests.get().pk}/")
    assert fields(api.patch(path, {"wording": "picked"}, status=400)) == ["wording"]
    api.patch(path, CHOSEN)
    lifecycle.open_voting(election, by=owner)
    api.patch(path, {"wording": "elected"}, status=409)
    assert api.get(at(election))["contests"][0]["wording"] == "chosen"
