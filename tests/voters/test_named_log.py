import pytest

from ballots import papers
from elections import audit_log, lifecycle
from elections.models import LogEntry, Membership, Role
from tests.desk.api.client import Api, at
from tests.desk.elections.forms import url
from tests.factories import opened
from tests.meetings.evening import Evening
from tests.results.dashboard.pages import words
from voters import erasure, named_log, roll


@pytest.fixture
def election(owner):
    """Its first voter has a paper."""
    election = opened(owner)
    election.voters.filter(position=1).update(name="=Ann <b>Lee</b>")
    papers.hand_out(election.voters.first(), by=owner)
    return election


def shown(election, with_names=True):
    entries = list(audit_log.entries(election))
    return [line.text for line in named_log.lines(election, entries, with_names=with_names)]


def test_an_organiser_reads_names_on_the_page_in_the_file_and_in_the_api(election, owner, owner_client):
    sentence = "Handed a paper ballot to =Ann <b>Lee</b>."
    page = owner_client.get(url("log", election))
    assert "=Ann &lt;b&gt;Lee&lt;/b&gt;</a>." in page.text
    assert sentence in owner_client.get(url("log", election) + "?download").text
    entry = Api(owner).get(at(election, "log/"))["results"][-1]
    assert entry["shown_text"] == sentence
    assert entry["text"] == f"Handed a paper ballot to voter {election.voters.first().pk}."


def test_an_observer_reads_a_short_code_everywhere(election, owner, owner_client):
    Membership.objects.update(role=Role.OBSERVER)
    for text in (
        words(owner_client.get(url("log", election))),
        owner_client.get(url("log", election) + "?download").text,
        str(Api(owner).get(at(election, "log/"))),
    ):
        assert f"to voter {election.voters.first().pk.hex[:8]}." in text
        assert "Lee" not in text


def test_the_removed_and_the_erased_are_not_named(election, owner):
    first, _second, last = election.voters.all()
    roll.remove(last, by=owner)
    assert shown(election)[-1] == f"Removed voter {last.pk.hex[:8]}."
    lifecycle.cancel(election, "A mistake.", by=owner)
    erasure.erase(election, by=owner)
    assert f"Handed a paper ballot to voter {first.pk.hex[:8]}." in shown(election)


@pytest.mark.parametrize("batch", [1, 1000])
def test_entries_without_data_are_named_in_one_query_from_this_roll_alone(
    election, owner, batch, monkeypatch, django_assert_num_queries
):
    monkeypatch.setattr("elections.locks.BATCH", batch)
    ids = [*election.voters.values_list("pk", flat=True)[1:], opened(owner).voters.first().pk]
    entries = [LogEntry(election=election, text=f"Added voter {pk}.") for pk in ids]
    with django_assert_num_queries(1):
        found = [line.text for line in named_log.lines(election, entries, with_names=True)]
    assert found == ["Added Voter 2.", "Added Voter 3.", f"Added voter {ids[2].hex[:8]}."]


def test_a_member_is_the_same_person_in_a_meeting_and_in_its_votes(owner):
    evening = Evening(owner, 1, present=1)
    papers.hand_out(evening.open().voters.get(), by=owner)
    code = f"voter {evening.members[0].pk.hex[:8]}"
    for who, with_names in (("Member 0", True), (code, False)):
        assert {f"Checked in {who}.", f"Handed a paper ballot to {who}."} <= {
            *shown(evening.meeting, with_names)
        }
