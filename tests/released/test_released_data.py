"""What each release stored opens in this one. Add a folder for a new release; never change an old one."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from accounts.models import User
from ballots import casting
from elections import lifecycle
from elections.models import Contest, Election
from hustings.cli import main
from results import exports
from tests.factories import answers
from tests.threads import wait_until_alone
from voters.keys import Key

releases = pytest.mark.parametrize(
    "release", sorted(Path(__file__).parent.glob("[0-9]*")), ids=lambda folder: folder.name
)


def expected(release):
    return json.loads((release / "expected.json").read_text())


def hustings(*arguments):
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return done.output


@releases
def test_its_audit_bundle_verifies(release):
    assert expected(release)["manifest_hash"] in hustings("verify", release / "audit.zip")


@releases
@pytest.mark.django_db(transaction=True)
def test_its_backup_restores_with_results_ballots_and_links(release, client, work):
    wanted = expected(release)
    wait_until_alone()
    hustings("restore", release / "backup.zip", "--overwrite")
    owner = User.objects.get()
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
