import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from ballots import casting, papers
from elections import audit_log, configuration, contests, lifecycle
from elections.background import heartbeat
from elections.models import Election
from results.models import CountFailure
from tests import factories, smtp
from tests.desk.elections.forms import url


def overview(client, election):
    return client.get(url("overview", election)).text


def next_steps(client, election):
    return re.findall(r'class="button"[^>]*>\s*([^<]+?)\s*<', overview(client, election))


def update(election, **values):
    Election.objects.filter(pk=election.pk).update(**values)


def test_each_state_has_one_next_step(owner_client, owner, work):
    assert next_steps(owner_client, factories.draft(owner, voters=0)) == ["Add voters"]
    election = factories.draft(owner, voters=1)
    assert next_steps(owner_client, election) == ["Open voting"]
    lifecycle.open_voting(election, by=owner)
    assert next_steps(owner_client, election) == ["Get voting links or slips"]
    casting.cast(factories.voting_keys(election)[0], factories.answers(election, [1, 2, 3]))
    assert next_steps(owner_client, election) == ["Close voting"]
    lifecycle.close(election, by=owner)
    assert next_steps(owner_client, election) == ["Go to the result"]
    work()
    assert next_steps(owner_client, election) == ["See the result"]


def test_an_open_election_shows_the_seeds_hash_and_never_the_seed(owner_client, owner):
    election = factories.opened(owner)
    text = overview(owner_client, election)
    assert election.seed_hash in text
    assert election.seed not in text


def test_live_turnout_is_the_same_however_people_voted(owner_client, owner):
    replies = []
    for marks in ([1, 2, 3], [0, 0, 1]):
        election = factories.opened(owner)
        casting.cast(factories.voting_keys(election)[0], factories.answers(election, marks))
        replies.append(owner_client.get(url("live", election)).json())
    assert replies[0] == replies[1]
    assert "1 of 3" in replies[0]["turnout"]


def test_a_failed_scheduled_opening_is_explained(owner_client, owner, work):
    election = factories.draft(owner, voters=0)
    update(election, opens_at=timezone.now())
    work()
    assert "did not open on schedule.</strong> Nobody can vote" in overview(owner_client, election)
    assert "Did not open" in owner_client.get("/").text


def test_stalled_background_work_is_reported_until_it_runs(owner_client, owner):
    election = factories.opened(owner)
    assert "Background work is not running" in overview(owner_client, election)
    heartbeat.beat()
    assert "Background work is not running" not in overview(owner_client, election)


def test_a_count_that_waits_or_failed_says_so(owner_client, owner):
    election = factories.closed(owner, rows=[[1, 2, 3]])
    update(election, closed_at=timezone.now() - timedelta(minutes=5))
    assert "The count is waiting" in overview(owner_client, election)
    CountFailure.objects.create(election=election, reason="MemoryError")
    assert "MemoryError" in overview(owner_client, election)
    assert next_steps(owner_client, election) == ["Try the count again"]


def test_a_restored_election_says_what_was_lost(owner_client, owner):
    election = factories.opened(owner)
    update(election, restored_from=timezone.now())
    assert "restored from a backup" in overview(owner_client, election)


def test_a_trial_invitation_is_never_pretended(owner_client, owner, settings):
    settings.MAIL_CONFIGURED = False
    text = owner_client.post(url("send_trial", factories.draft(owner)), follow=True).text
    assert 'class="notice error"' in text
    assert "Sent a trial" not in text


def test_voters_with_no_address_are_pointed_out_until_they_can_vote(owner_client, owner, settings):
    settings.MAIL_CONFIGURED = True
    election = factories.draft(owner)
    election.voters.exclude(position=1).update(email="")
    lifecycle.open_voting(election, by=owner)
    assert "2 voters have no email address" in overview(owner_client, election)
    papers.hand_out(election.voters.last(), by=owner)
    assert "1 voter has no email address" in overview(owner_client, election)
    factories.voting_keys(election)
    assert "no email address" not in overview(owner_client, election)


@pytest.mark.parametrize("is_administrator", [True, False])
def test_only_an_administrator_is_led_to_set_up_email(owner_client, owner, is_administrator):
    owner.is_administrator = is_administrator
    owner.save()
    election = factories.draft(owner)
    for address in (url("overview", election), reverse("roll:reach", args=[election.pk])):
        assert (reverse("server:email") in owner_client.get(address).text) == is_administrator


def test_names_with_commas_are_listed_with_semicolons(owner_client, owner):
    election = factories.draft(owner, factories.plan(["Friday, 7pm", "Sunday"]), factories.plan(["Al", "Bo"]))
    text = overview(owner_client, election)
    assert "Friday, 7pm</bdi>;" in text and "Al</bdi>," in text


def test_an_unopposed_candidate_is_not_said_to_be_shuffled(owner_client, owner):
    for names, is_said in ((["Al"], False), (["Al", "Bo"], True)):
        plan = factories.plan(names, extra={"candidate_order": "shuffled", "if_unopposed": "declare"})
        assert ("Order: shuffled" in overview(owner_client, factories.draft(owner, plan))) == is_said


def test_a_poll_is_not_asked_its_name_twice(owner_client, owner):
    election = configuration.create(by=owner, title="Date of the supper")
    address = url("add_contest", election) + "?purpose=options"
    assert owner_client.get(address).context["form"]["title"].value() == "Date of the supper"
    contests.save(election, factories.plan(), by=owner)
    assert not owner_client.get(address).context["form"]["title"].value()


def test_a_trial_invitation_goes_to_the_organiser_alone(owner_client, owner, settings):
    server = smtp.Smtp()
    try:
        smtp.use(server, settings)
        election = factories.draft(owner)
        assert "Send me the invitation" in overview(owner_client, election)
        assert "Sent a trial" in owner_client.post(url("send_trial", election), follow=True).text
        assert [message.recipient for message in server.messages] == [owner.email]
    finally:
        server.stop()


@pytest.mark.parametrize("stage", ["draft", "opened", "counted"])
def test_an_observer_is_offered_nothing_that_they_may_not_open(as_observer, owner, work, stage):
    election = (
        factories.closed(owner, rows=[[1, 2, 3]]) if stage == "counted" else getattr(factories, stage)(owner)
    )
    work()
    client = as_observer(election)
    for page in (url("overview", election), url("candidates", election, election.contests.get())):
        main = client.get(page).text.partition("<main")[2]
        assert "<form" not in main
        for link in set(re.findall(r'href="(/[^"]+)"', main)):
            assert client.get(link).status_code == 200, link


def test_the_log_gives_times_in_the_elections_zone(owner_client, owner):
    election = factories.draft(owner, time_zone="Asia/Tokyo")
    assert " JST (UTC+9)</time>" in owner_client.get(url("log", election)).text


def test_the_log_is_paged_newest_first(owner_client, owner):
    election = factories.draft(owner)
    for number in range(100):
        audit_log.record(election, None, "noted", f"Note <{number}>")
    first = owner_client.get(url("log", election)).text
    assert first.index("Note &lt;99&gt;") < first.index("Note &lt;0&gt;")
    assert "Created the election" not in first
    assert "Created the election" in owner_client.get(url("log", election), {"page": 2}).text


@pytest.mark.parametrize(
    ("stage", "pages"), [("draft", ["overview", "open"]), ("opened", ["overview", "close"])]
)
def test_pages_make_as_many_queries_for_a_large_election_as_for_a_small_one(
    owner_client, owner, stage, pages
):
    def queries(size):
        people = [f"Person {number}" for number in range(3 * size)]
        plan = factories.plan(people, groups=[{"members": people[: n + 1], "min": 1} for n in range(size)])
        election = getattr(factories, stage)(owner, *[plan] * size, voters=10 * size)
        addresses = [url(name, election) for name in (*pages, "live", "log", "settings")]
        with CaptureQueriesContext(connection) as made:
            for address in ("/", url("candidates", election, election.contests.first()), *addresses):
                assert owner_client.get(address).status_code == 200
        return len(made)

    assert queries(1) == queries(4)
