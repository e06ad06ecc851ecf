"""Writes the samples of this version as it is released: ./run test tests/released/make_samples.py"""

import hashlib
import io
import json
import zipfile
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

import pytest
from django.conf import settings as site
from django.contrib.sessions.models import Session

from ballots import casting, counted_files, papers
from counting import METHODS, Ballots
from elections import amendments, deadlines, documents, lifecycle, organisation, photos
from hustings.backups import writer
from nominations import calls, decisions, members
from results import casting_votes, exports, official_count, publication
from tests import factories as make
from tests import logos
from tests.desk.api.elections_by_state import PDF
from tests.factories import FACULTY, FACULTY_BALLOTS, FRENCH_SEAT, plan
from tests.meetings.evening import NO, YES, Evening, motion
from voters import proxies

pytestmark = pytest.mark.django_db(transaction=True)

FOLDER = Path(__file__).parent / version("hustings")
FAR_OFF = datetime(2090, 6, 1, 12, tzinfo=UTC)


@pytest.fixture
def owner(db):
    return make.UserFactory(is_administrator=True)


def new(name):
    FOLDER.mkdir(exist_ok=True)
    assert not (FOLDER / name).exists(), "a release's samples never change"
    return FOLDER / name


def write_json(name, content):
    new(name).write_text(json.dumps(content, indent=2) + "\n")


def count(election):
    official_count.finish(election)
    election.refresh_from_db()
    return election


def write_bundle(name, election):
    """Returns the hash of its manifest."""
    new(name).write_bytes(data := exports.audit_bundle(election).data)
    return hashlib.sha256(zipfile.ZipFile(io.BytesIO(data)).read("manifest.json")).hexdigest()


def test_a_plain_election(owner):
    chair = plan(FACULTY, "Chair")
    committee = plan(FACULTY, "Committee", {"exclude_winners": True}, seats=2, groups=FRENCH_SEAT)
    counted = count(make.closed(owner, chair, committee, rows=FACULTY_BALLOTS))
    publication.publish(counted, by=owner)
    ballots = Ballots.from_matrix(FACULTY, FACULTY_BALLOTS)
    file = count(counted_files.count_file("File", ballots, {"seats": 2}, by=owner))
    running = make.opened(owner, allow_changes=True)
    cast_key, unused_key, _ = make.voting_keys(running)
    receipt = casting.cast(cast_key, make.answers(running, [1, 2, 3])).receipt
    contests = [*counted.contests.all(), *file.contests.all()]
    expected = {
        "winners": {each.title: each.result.outcome["winners"] for each in contests},
        "manifest_hash": write_bundle("audit.zip", counted),
        "cast_key": cast_key.text,
        "receipt": receipt,
        "unused_key": unused_key.text,
    }
    write_json("expected.json", expected)
    writer.write(new("backup.zip"))


def test_a_session(owner, client, settings):
    settings.SECRET_KEY = "a key for this sample only"
    client.force_login(owner, backend="django.contrib.auth.backends.ModelBackend")
    user = {"id": str(owner.pk), "email": owner.email, "password": owner.password}
    session = Session.objects.values("session_key", "session_data").get()
    write_json("session.json", {"secret_key": site.SECRET_KEY, "user": user, "session": session})


def marks_for(contest, ranks):
    match contest.method.ballot:
        case "ranked":
            return [*ranks, 0][: contest.candidates.count()]
        case "score":
            return [5 - rank for rank in ranks]
        case "motion":
            return YES if ranks[1] == 1 else NO
        case _:
            return [int(rank == 1) for rank in ranks]


def test_every_method(owner):
    plans = [
        plan([] if name == "motion" else FACULTY, name, method=name, **{"seats": 2} if several else {})
        for name, several in ((name, "seats" in method.options) for name, method in METHODS.items())
    ]
    plans += [
        plan(FACULTY, "groups", seats=2, equal_ranks=True, groups=FRENCH_SEAT),
        plan(FACULTY, "re-open", {"reopen_nominations": True}, seats=3),
        plan(FACULTY, "cumulative", method="score", seats=2, budget=10),
    ]
    election = make.opened(owner, *plans, voters=len(FACULTY_BALLOTS))
    for key, ranks in zip(make.voting_keys(election), FACULTY_BALLOTS, strict=True):
        rows = [marks_for(contest, ranks) for contest in election.contests.all()]
        casting.cast(key, make.answers(election, *rows))
    lifecycle.close(election, by=owner)
    write_bundle("every-method-audit.zip", count(election))
    writer.write(new("every-method-backup.zip"))


def nominated_and_amended(owner):
    dates = plan(["May", "June"], "Dinner", {"wording": "chosen", "on_tie": "decide"})
    unopposed = plan(["Oak"], "Treasurer", {"if_unopposed": "declare"})
    chair = plan(["Ash", "Elm"], "Chair", {"supporters_needed": 1})
    settings = {"language": "fr", "max_proxies": 1, "quorum_voters": 2, "closes_at": FAR_OFF, **logos.CLUB}
    election = make.draft(owner, chair, dates, unopposed, voters=5, **settings)
    organisation.set_logo(election, logos.crest(), by=owner)
    documents.attach(election, None, "Accounts.pdf", PDF, by=owner)
    calls.open_nominations(election, by=owner)
    voters, contest = list(election.voters.all()), election.contests.first()
    nomination = members.stand(voters[0], contest.pk, members.Entry("I will listen."))
    members.support(voters[1], nomination.pk)
    decisions.accept(election, nomination, by=owner)
    calls.close_nominations(election, by=owner)
    proxies.appoint(voters[2], voters[0], by=owner)
    lifecycle.open_voting(election, by=owner)

    ash, elm, _nominee = contest.candidates.all()
    amendments.change_statement(ash, "Sent in late.", by=owner)
    photos.set_photo(ash, logos.crest(), by=owner)
    amendments.withdraw(elm, by=owner)
    deadlines.bring_forward(election, FAR_OFF.replace(month=5), "The wrong month", by=owner, confirmed=True)
    keys = make.voting_keys(election)
    casting.cast(keys[0], make.answers(election, [2, 0, 1], [1, 0]))
    casting.cast(keys[0], make.answers(election, [0, 0, 1], [0, 1]), on_behalf_of=voters[2].pk)
    papers.hand_out(voters[3], by=owner)
    papers.hand_out(voters[4], by=owner)
    papers.take_back(voters[4], by=owner)
    papers.add(election, {contest.pk: [1, 0, 3]}, by=owner)
    lifecycle.close(election, by=owner)
    papers.confirm(election, 1, by=owner)
    tie = casting_votes.waiting(count(election))
    order = [each.pk for each in casting_votes.tied_candidates(tie)]
    casting_votes.decide(tie.contest, order, "A coin was tossed.", by=owner)
    publication.publish(count(election), by=owner)
    return election


def test_a_general_meeting(owner):
    write_bundle("amended-audit.zip", nominated_and_amended(owner))
    evening = Evening(owner, [{"sections": ["North"]}] * 4 + [{}], present=3, max_proxies=1, quorum_voters=3)
    proxies.appoint(evening.members[3], evening.members[0], by=owner)
    taken = evening.open(motion(extra={"sections": ["North"]}, majority="2/3", of="eligible"))
    evening.cast(taken, 0, YES, principal=3)
    write_bundle("meeting-audit.zip", evening.finish(taken, [YES, YES, NO]))
    receipt = evening.cast(evening.open(motion("That the boat is blue")), 0).receipt
    write_json(
        "meeting.json",
        {"cast_key": evening.keys[0].text, "receipt": receipt, "unused_key": evening.keys[1].text},
    )
    writer.write(new("meeting-backup.zip"))
