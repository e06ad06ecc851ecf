"""An ERS97 result, as a returning officer would defend it."""

from tests.factories import FACULTY, FACULTY_BALLOTS, plan
from tests.results.dashboard.pages import address, words


def test_the_result_sheet_is_headed_as_the_rules_name_it(owner_client, counted):
    election = counted(plan(FACULTY, method="ers97", seats=2), rows=FACULTY_BALLOTS)
    text = words(owner_client.get(address(election)))
    assert "Result sheet" in text and "Every number of the count" not in text
