import re
import sys
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from counting import METHODS, Ballots, read_ballots
from counting.ballots.prepared import Poll
from counting.tables import Table
from counting.tallies.totals import best_totals_win
from tests.factories import FACULTY, FACULTY2_BALLOTS, FACULTY_BALLOTS, TREES, plan
from tests.results.dashboard.pages import address, cell, charts, publish, words


def test_the_page_tells_the_papers_faculty_example(owner_client, faculty):
    page = owner_client.get(address(faculty))
    assert "Nightingale 5 of 10 votes at count 1 Gauss" in words(page)
    assert "Ballots: 10 valid, 0 blank, 0 invalid." in words(page)
    assert "The surplus of 1.67 passes on: 1.33 to Gauss and 0.33 to Poisson." in words(page)
    assert "Count 1 2-trans 2" in words(page)
    assert [*charts(page)] == [
        *("positions", "pair-counts", "pair-shares"),
        *("head-to-head", "evolution", "flows"),
    ]


def test_each_loser_is_told_when_they_fell_and_by_how_much(owner_client, uploaded):
    # Cedar's 2 votes go to Birch, who then has 5 to Ash's 4.
    ballots = Ballots.from_matrix(TREES, [[1, 0, 0], [0, 1, 0], [0, 2, 1]], [4, 3, 2])
    text = words(owner_client.get(address(uploaded(ballots))))
    assert "Birch 3 Elected at count 2 with 5 votes ." in text
    assert "Cedar 2 Eliminated at count 1 with 2 votes . That is 1 behind Birch." in text
    assert "Ash 4 Not elected, with 4 votes at count 2 . That is 1 behind Birch." in text


def test_a_narrow_defeat_does_not_look_like_a_tie(owner_client, uploaded):
    ballots = Ballots.from_matrix(TREES[:2], [[1, 0], [0, 1]], [1.0004, 1])
    text = words(owner_client.get(address(uploaded(ballots, method="plurality"))))
    assert "Birch 1 Not elected. That is 0.0004 behind Ash." in text


def test_the_table_stars_reserved_candidates_and_marks_decisions(owner_client, french):
    html = owner_client.get(address(french)).content.decode()
    assert "<bdi>Laplace*</bdi>" in html and "<bdi>Gauss*</bdi>" not in html
    assert '<bdi>Nightingale</bdi></th><td class="elected">5' in html


def test_equal_preferences_are_shared_among_their_positions(owner_client, uploaded):
    election = uploaded(Ballots.from_matrix(FACULTY, FACULTY2_BALLOTS), seats=2, equal_ranks=True)
    rows = charts(owner_client.get(address(election)))["positions"]["cells"]
    assert [sum(column) for column in zip(*rows, strict=True)] == pytest.approx([10] * 5, abs=0.001)
    assert any(value % 1 for value in rows[0])


def test_dublin_wests_heatmaps_agree_with_the_paper(owner_client, uploaded, shared):
    election = uploaded(read_ballots(shared / "data/paper/dublin_west.csv"), seats=3, epsilon=1)
    drawn = charts(owner_client.get(address(election)))
    largest = max(value or 0 for row in drawn["pair-counts"]["cells"] for value in row)
    assert cell(drawn["pair-counts"], "Lenihan", "Ryan") == largest
    assert 60 < cell(drawn["pair-shares"], "Ryan", "Lenihan") < 70


def test_abstentions_are_shown_apart_from_spoiled_ballots(owner_client, uploaded):
    ballots = Ballots.from_matrix(TREES, [[1, 2, 3], [0, 0, 0], [1, 1, 0], [1, 3, 0]], [9, 4, 2, 1])
    text = words(owner_client.get(address(uploaded(ballots))))
    assert "9 valid, 4 blank, 3 invalid" in text
    assert "Two candidates have the same rank. 2" in text and "without a gap. 1" in text


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rows", [[[1, 0], [1, 0], [0, 1]], [[1, 0], [0, 1]], [[0, 0]]], ids=["won", "tied", "blank"]
)
def test_every_method_has_a_page_and_a_report(owner_client, uploaded, method, rows):
    election = uploaded(Ballots.from_matrix(["Yes", "No"], rows), method=method)
    page = owner_client.get(address(election))
    assert METHODS[method].title in words(page)
    assert ('class="standings"' in page.text, charts(page)) == (len(rows) > 1, {})
    if len(rows) == 3:
        assert ("The motion is carried" if method == "motion" else f"{METHODS[method].title} Yes") in words(
            page
        )
        assert 'class="standings"' in owner_client.get(address(election, "report")).text


@pytest.mark.parametrize("method", [name for name in METHODS if name != "motion"])
def test_a_sole_candidate_has_a_page(owner_client, uploaded, method):
    page = owner_client.get(address(uploaded(Ballots.from_matrix(["Ash"], [[1]]), method=method)))
    assert f"Elected · {METHODS[method].title} Ash" in words(page)


def test_a_newly_registered_method_gets_a_page(owner_client, uploaded, monkeypatch):
    module = SimpleNamespace(
        run=lambda poll: best_totals_win(poll, np.arange(len(poll.names))),
        table=lambda result: Table("Order", ["Candidate"], [[name] for name in result["ranking"]]),
        story=lambda result: ["The last shall be first."],
    )
    monkeypatch.setitem(sys.modules, "counting.methods.last", module)
    monkeypatch.setitem(
        METHODS, "last", replace(METHODS["schulze"], name="last", title="Last wins", tally="totals")
    )
    page = owner_client.get(address(uploaded(method="last")))
    assert f"Last wins {FACULTY[-1]}" in words(page) and "The last shall be first." in words(page)
    assert "pair-counts" in charts(page)


def test_a_page_never_counts_and_its_queries_do_not_grow(owner_client, counted, monkeypatch):
    small = counted(plan(), rows=[[1, 2, 3]])
    large = counted(plan(FACULTY, seats=2), rows=FACULTY_BALLOTS)
    monkeypatch.setattr(Poll, "__init__", None)
    queries = []
    for url in (address(small), address(large)):
        with CaptureQueriesContext(connection) as made:
            assert owner_client.get(url).status_code == 200
        queries.append([query["sql"] for query in made])
    assert len(queries[0]) == len(queries[1])
    assert not any("ballots_" in sql for sql in queries[1])


def test_only_a_page_with_charts_loads_plotly_and_widens_the_policy(owner_client, counted):
    election = counted(plan(), plan(title="Chair"), rows=[[1, 2, 3]])
    overview, contest = (owner_client.get(address(election, name)) for name in ("overview", "contest"))
    assert overview["Content-Security-Policy"] == "default-src 'self'" and b"plotly" not in overview.content
    assert "'unsafe-inline'" in contest["Content-Security-Policy"]
    assert "script-src" not in contest["Content-Security-Policy"]
    assert contest.content.count(b"plotly.min.js") == 1


def test_a_contest_is_found_only_under_its_own_election(owner_client, faculty, french):
    astray = address(faculty, "contest").replace(str(faculty.pk), str(french.pk))
    assert owner_client.get(astray).status_code == 404


def test_a_right_to_left_name_is_isolated_in_sentences(owner_client, uploaded):
    election = uploaded(Ballots.from_matrix(["שרה", "Ash"], [[1, 2]]))
    assert "\u2068שרה\u2069 has 1 vote" in words(owner_client.get(address(election)))


def test_a_tie_between_a_winner_and_a_loser_is_a_notice_and_is_declared(owner_client, uploaded):
    # Cedar's vote brings Birch level with Ash, who led at the first count.
    marks = [[1, 0, 0], [0, 1, 0], [0, 2, 1]]
    election = uploaded(Ballots.from_matrix(["Ash", "Birch Jr.", "Cedar"], marks, [3, 2, 1]))
    said = "At count 2, Ash and Birch Jr. were level, and the tie-break eliminated Birch Jr."
    text = words(owner_client.get(address(election)))
    assert f"A winner came through a tie. {said}" in text
    assert "Jr.." not in text
    assert said in words(owner_client.get(address(election) + "declaration/"))


def test_a_wide_tie_names_its_winners_and_counts_the_rest(owner_client, uploaded):
    # Gum's vote brings Birch level with the other four.
    names = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Gum"]
    marks = [[int(row == column) for column in range(6)] for row in range(5)] + [[0, 2, 0, 0, 0, 1]]
    election = uploaded(Ballots.from_matrix(names, marks, [3, 2, 3, 3, 3, 1]))
    text = words(owner_client.get(address(election)))
    assert re.search(r"At count 2, \w+ and 4 more were level, and the tie-break eliminated Birch\.", text)


def test_a_tie_among_losers_is_no_notice(owner_client, uploaded):
    ballots = Ballots.from_matrix(TREES, [[1, 2, 0], [0, 1, 0], [2, 0, 1]], [4, 3, 3])
    text = words(owner_client.get(address(uploaded(ballots))))
    assert "tied for elimination" in text
    assert "came through a tie" not in text


def test_a_loser_is_told_which_reserved_seat_shut_them_out(owner_client, french):
    said = 'votes, as the one seat left is reserved for "French"'
    assert said in words(owner_client.get(address(french)))


def test_the_link_to_pass_on_is_shown_once_the_result_is_published(owner_client, faculty, settings):
    link = settings.SITE_URL + address(faculty)
    assert link not in words(owner_client.get(address(faculty)))
    publish(faculty)
    assert link in words(owner_client.get(address(faculty)))
