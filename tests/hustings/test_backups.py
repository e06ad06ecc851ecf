"""Backing up and restoring the suite's own database."""

import json
import zipfile

import pytest
from click.testing import CliRunner
from django.apps import apps
from django.db import connection

from ballots import casting, counted_files
from counting import Ballots
from elections import lifecycle
from elections.models import Candidate, Document, Election, Photo
from hustings.backups import writer
from hustings.cli import main
from tests import sections
from tests.factories import FACULTY, FRENCH_SEAT, TREES, answers, closed, draft, opened, plan, voting_keys
from tests.proxies import with_proxies
from tests.threads import elsewhere, wait_until_alone
from voters import proxy_requests

pytestmark = pytest.mark.django_db(transaction=True)
HOUSEKEEPING = ("Heartbeat", "PendingPurge", "Session", "Permission", "ContentType")


@pytest.fixture
def file(tmp_path):
    return tmp_path / "backup.zip"


def hustings(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def restore(file, status=0):
    wait_until_alone()
    return hustings("restore", file, "--overwrite", status=status)


def every_row():
    models = [
        each for each in apps.get_models(include_auto_created=True) if each.__name__ not in HOUSEKEEPING
    ]
    return {each._meta.label: list(each._base_manager.order_by("pk").values()) for each in models}


def rewritten(file, change):
    with zipfile.ZipFile(file) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def test_everything_comes_back_as_it_was(owner, work, file):
    contest = plan(FACULTY, seats=2, groups=FRENCH_SEAT)
    closed(
        owner,
        contest,
        rows=[[1, 2, 3, 4, 5]] * 2,
        weights=[0.1, 1e6],
        title='سلام "\\N"\t😀',
        description="a\nb",
    )
    counted_files.count_file("A file", Ballots.from_matrix(TREES, [[1, 2, 0]]), {"seats": 1}, by=owner)
    Photo.objects.create(candidate=Candidate.objects.first(), jpeg=bytes(range(256)))
    Document.objects.create(election=Election.objects.first(), name="a.pdf", size=256, pdf=bytes(range(256)))
    lifecycle.close(sections.opened(owner), by=owner)
    election, voters = with_proxies(owner, held=[(0, 1), (3, 2)])
    proxy_requests.ask(voters[4], "Voter 2")
    lifecycle.close(election, by=owner)
    work()
    before = every_row()
    assert len(before["results.Bundle"]) == 4
    hustings("backup", file)
    lifecycle.delete(Election.objects.first())
    assert "Add --overwrite" in hustings("restore", file, status=1)
    assert "was open" not in restore(file)
    assert every_row() == before
    opened(owner)  # new log entries must not collide with the restored ids


def test_a_backup_is_of_one_moment_and_restoring_it_says_that_later_ballots_are_lost(
    owner, work, file, monkeypatch
):
    election = opened(owner)
    early, late, _ = voting_keys(election)
    given, write_table, during = answers(election, [1, 2, 3]), writer._write_table, []
    casting.cast(early, given)

    def with_a_cast_in_between(archive, table, model):
        if table == "voters_voter":  # after the ballots
            during.append(elsewhere(lambda: casting.cast(late, given)).outcome)
        return write_table(archive, table, model)

    with monkeypatch.context() as patch:
        patch.setattr(writer, "_write_table", with_a_cast_in_between)
        hustings("backup", file)
    assert during == ["stored"]

    assert '"Annual election" was open. Ballots cast after the backup are lost' in restore(file)
    assert [casting.cast(key, given).outcome for key in (early, late)] == ["already_stored", "stored"]
    lifecycle.close(election, by=owner)
    work()
    election = Election.objects.get()
    assert election.result.summary["restored_from"] == election.restored_from.isoformat()
    assert election.result.summary["turnout"]["voted"] == 2
    assert "are lost" in election.log.get(action="restored").text


def test_a_damaged_or_newer_backup_changes_nothing(owner, file):
    opened(owner)
    hustings("backup", file)
    assert "exists" in hustings("backup", file, status=1)
    opened(owner)
    before = every_row()

    rewritten(file, lambda members: members.update({"tables/voters_voter.jsonl": b""}))
    assert "is damaged" in restore(file, status=1)

    def from_a_later_release(members):
        manifest = json.loads(members["manifest.json"])
        manifest["migrations"].append(["voters", "9999_later"])
        members["manifest.json"] = json.dumps(manifest)

    rewritten(file, from_a_later_release)
    assert "newer version" in restore(file, status=1)
    file.write_bytes(file.read_bytes()[:-100])
    assert "is damaged" in restore(file, status=1)
    assert every_row() == before
    if connection.vendor == "sqlite":
        assert connection.cursor().execute("PRAGMA foreign_keys").fetchone() == (1,)


def test_status_says_when_background_work_has_stalled(owner, work):
    election = closed(owner, rows=[[1, 2, 3]])
    report = hustings("status", status=1)
    assert "Background work: stalled" in report and f"{election.pk}: waiting for its count" in report
    work()
    assert "waiting for its count" not in hustings("status")


@pytest.mark.slow
def test_a_draft_is_told_of_a_restore_even_if_nothing_shows_that_it_had_opened(owner, file):
    election = draft(owner)
    hustings("backup", file)
    assert "WARNING" not in restore(file)
    assert "If voting had opened since" in election.log.get(action="restored").text
    assert Election.objects.get().restored_from is None


@pytest.mark.slow
def test_a_restore_that_undoes_an_opening_is_loud_and_leaves_a_lasting_trace(owner, work, file):
    election = draft(owner)
    hustings("backup", file)
    lifecycle.open_voting(election, by=owner)
    casting.cast(voting_keys(election)[0], answers(election, [1, 2, 3]))
    lifecycle.close(election, by=owner)
    work()
    said = restore(file)
    assert 'WARNING: "Annual election"' in said and "was counted, and 1 person had voted" in said

    assert "WARNING" in restore(file)  # the database now replaced holds a draft, and the trace
    lifecycle.open_voting(election, by=owner)
    lifecycle.close(election, by=owner)
    work()
    entry = election.log.get(action="restore_undid")
    assert "was counted, and 1 person had voted" in entry.text
    assert (entry.data["state"], entry.data["voted"]) == ("counted", 1)
    assert Election.objects.get().result.summary["restored_from"]


@pytest.mark.slow
def test_a_restore_that_reopens_voting_or_drops_an_election_is_loud(owner, work, file):
    election = opened(owner)
    hustings("backup", file)
    lifecycle.close(election, by=owner)
    opened(owner, title="Made later")
    said = restore(file)
    assert 'WARNING: "Annual election"' in said and "was closed" in said
    assert 'WARNING: "Made later" is not in the backup' in said
    assert election.log.filter(action="restore_undid").count() == 1
