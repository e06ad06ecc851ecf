"""An ERS97 result, as a returning officer would defend it."""

from tests.factories import FACULTY, FACULTY_BALLOTS, plan
from tests.results.dashboard.pages import address, words


def test_the_result_sheet_is_headed_as_the_rules_name_it(owner_client, counted):
    election = counted(plan(FACULTY, method="ers97", seats=2), rows=FACULTY_BALLOTS)
    text = words(owner_client.get(address(election)))
    assert "Result sheet" in text and "Every number of the count" not in text


def test_the_declaration_says_what_a_winner_below_the_quota_needed(owner_client, counted):
    # The quota is 7. Elm's ballots go nowhere, so the last seat takes half of the 11 votes still in play.
    rows = [[1, 0, 0, 0]] * 7 + [[0, 1, 0, 0]] * 6 + [[0, 0, 1, 0]] * 5 + [[0, 0, 0, 1]] * 3
    election = counted(plan(["Ash", "Birch", "Cedar", "Elm"], method="ers97", seats=2), rows=rows, voters=21)
    text = words(owner_client.get(address(election, "declaration")))
    assert "with 6 votes, when 5.50 was enough" in text
    assert text.count("was enough") == 1
