"""What each release stored opens in this one. `make_samples.py` adds a folder; none ever changes."""

import json
from datetime import timedelta
from pathlib import Path

import pytest
from click.testing import CliRunner
from django.contrib.sessions.models import Session
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from ballots import casting
from elections import lifecycle
from elections.models import Contest, Election
from hustings.cli import main
from results import exports
from tests.factories import answers, voting_keys
from tests.threads import wait_until_alone
from voters.keys import Key

HERE = Path(__file__).parent
releases = pytest.mark.parametrize("release", sorted(HERE.glob("[0-9]*")), ids=lambda folder: folder.name)


def samples(name, pattern):
    paths = sorted(HERE.glob(f"*/{pattern}"))
    return pytest.mark.parametrize(name, paths, ids=lambda path: f"{path.parent.name}/{path.name}")


def expected(release):
    return json.loads((release / "expected.json").read_text())


def hustings(*arguments):
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


@releases
def test_its_audit_bundle_verifies(release):
    assert expected(release)["manifest_hash"] in hustings("verify", release / "audit.zip")


@samples("bundle", "*-audit.zip")
def test_so_do_its_other_bundles(bundle):
    assert "Everything agrees" in hustings("verify", bundle)


@pytest.mark.slow
@samples("backup", "meeting-backup.zip")
@pytest.mark.django_db(transaction=True)
def test_its_meeting_goes_on_and_an_amended_election_is_whole(backup, client, work):
    wanted = json.loads(backup.with_name("meeting.json").read_text())
    wait_until_alone()
    hustings("restore", backup, "--overwrite")
    owner, vote = User.objects.get(), Election.objects.get(state="open", is_meeting=False)
    assert casting.cast(Key(wanted["cast_key"]), answers(vote, [0, 1])).receipt == wanted["receipt"]
    assert casting.cast(Key(wanted["unused_key"]), answers(vote, [1, 0])).outcome == "stored"
    lifecycle.close(vote, by=owner)
    work()
    assert vote.contests.get().result.outcome["result"]["totals"] == {"Yes": 2, "No": 0}

    amended = Election.objects.get(is_meeting=False, meeting=None)
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")
    assert "That the club buys a boat" in client.get(reverse("meeting:record", args=[vote.meeting_id])).text
    declaration = client.get(f"/results/{amended.pk}/declaration/", headers={"accept-language": "en"}).text
    assert all(each in declaration for each in ("Oak", "The wrong month", "A coin was tossed"))
    document = reverse("ballots:team_document", args=[amended.pk, amended.documents.get().pk])
    assert client.get(document).content.startswith(b"%PDF")


@releases
@pytest.mark.django_db(transaction=True)
def test_its_backup_restores_with_results_ballots_and_links(release, client, work):
    wanted = expected(release)
    wait_until_alone()
    hustings("restore", release / "backup.zip", "--overwrite")
    owner = User.objects.get()
    assert owner.is_administrator
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")
    for title, winners in wanted["winners"].items():
        contest = Contest.objects.get(title=title, election__state="counted")
        assert contest.result.outcome["winners"] == winners
        assert winners[0] in client.get(f"/results/{contest.election_id}/contests/{contest.pk}/").text
        assert len(exports.export(contest, "ballots.csv").data.splitlines()) == 11

    election = Election.objects.get(state="open")
    assert wanted["receipt"] in client.get(f"/v/{wanted['cast_key']}").text
    assert casting.cast(Key(wanted["cast_key"]), answers(election, [3, 2, 1])).outcome == "replaced"
    assert casting.cast(Key(wanted["unused_key"]), answers(election, [0, 0, 1])).outcome == "stored"
    lifecycle.close(election, by=owner)
    work()
    result = election.contests.get().result.outcome["result"]
    assert (result["valid"], result["elected"]) == (2, ["Cedar"])


@releases
def test_whoever_was_signed_in_still_is(release, db, client, settings):
    stored = json.loads((release / "session.json").read_text())
    settings.SECRET_KEY = stored["secret_key"]
    User.objects.create(**stored["user"])
    Session.objects.create(**stored["session"], expire_date=timezone.now() + timedelta(days=1))
    client.cookies["sessionid"] = stored["session"]["session_key"]
    assert stored["user"]["email"] in client.get("/accounts/").text


@releases
@pytest.mark.django_db(transaction=True)
def test_its_results_and_log_are_shown_under_every_method(release, client):
    wait_until_alone()
    hustings("restore", release / "every-method-backup.zip", "--overwrite")
    client.force_login(User.objects.get(), backend="django.contrib.auth.backends.ModelBackend")
    election = Election.objects.get(state="counted")
    assert "Sealed the box" in client.get(f"/elections/{election.pk}/log/").text
    declaration = client.get(f"/results/{election.pk}/declaration/").text
    for contest in election.contests.all():
        page = client.get(f"/results/{election.pk}/contests/{contest.pk}/")
        assert page.status_code == 200
        workbook, table = (exports.export(contest, kind).data for kind in ("result.xlsx", "result.csv"))
        assert workbook.startswith(b"PK")
        for winner in contest.result.outcome["winners"]:
            assert winner in page.text and winner in declaration and f"Elected,{winner}".encode() in table


@pytest.mark.django_db(transaction=True)
def test_an_election_keeps_the_reopen_rule_that_it_opened_with(work, tmp_path):
    wait_until_alone()
    hustings("restore", HERE / "1.0.0/every-method-backup.zip", "--overwrite")
    owner, opened, draft = (
        User.objects.get(),
        *(Election.objects.get(state=each) for each in ("open", "draft")),
    )
    lifecycle.open_voting(draft, by=owner)
    rows = [[0, 0, 0, 0, 1]] * 7 + [
        [1, 2, 3, 0, 0],
        [2, 1, 3, 0, 0],
        [2, 3, 1, 0, 0],
    ] * 6  # as `opened` holds
    for key, row in zip(voting_keys(draft), rows, strict=True):
        casting.cast(key, answers(draft, row))
    for election, winners in ((opened, []), (draft, ["Ash", "Elm", "Fir"])):
        lifecycle.close(election, by=owner)
        work()
        election.refresh_from_db()
        assert sorted(election.contests.get().result.outcome["winners"]) == winners
        (tmp_path / "audit.zip").write_bytes(exports.audit_bundle(election).data)
        hustings("verify", tmp_path / "audit.zip")
