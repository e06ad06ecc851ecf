import pytest
from django.urls import reverse

from accounts import api_tokens
from desk.checklist import checklist
from elections import configuration
from tests import factories
from tests.desk.elections.forms import url
from tests.factories import draft, plan

LEAVE_OUT = {"exclude_winners": True}
YOUNG = [{"name": "Young", "members": ["Ash"], "min": 1}]


@pytest.fixture(autouse=True)
def _sound_server(settings):
    settings.MAIL_CONFIGURED, settings.SITE_URL = True, "https://vote.example.org"


def traps(election):
    return [trap.code for trap in checklist(election).traps]


def test_an_empty_draft_lacks_a_contest_and_voters(owner):
    assert len(checklist(configuration.create(by=owner, title="AGM")).missing) == 2


@pytest.mark.parametrize(
    ("plans", "expected"),
    [
        ([plan(seats=2), plan([], method="motion"), plan([], method="motion")], []),
        ([plan(seats=3)], ["uncontested"]),
        ([plan(["Ash"], extra={"reopen_nominations": True})], []),
        ([plan(), plan(["ash", "Elm"])], ["could_win_twice"]),
        ([plan(), plan(extra=LEAVE_OUT)], []),
        ([plan(), plan(["Ashe", "Elm"], extra=LEAVE_OUT)], ["nobody_to_leave_out"]),
        ([plan(), plan(extra=LEAVE_OUT, groups=YOUNG)], ["group_at_risk"]),
        ([plan(title="Board (at least 1 woman)", seats=2)], ["unreserved_seats"]),
        ([plan(title="Board, one seat reserved", seats=2)], ["unreserved_seats"]),
        ([plan(title="Board (at least 1 young)", seats=2, groups=YOUNG)], []),
        ([plan(title="Board: rank at least 2 names", seats=2)], []),
        ([plan(title="Reserved seat for students")], []),
    ],
)
def test_traps_in_the_contests(owner, plans, expected):
    assert traps(draft(owner, *plans)) == expected


def test_a_weight_that_few_share_is_a_trap(owner):
    assert traps(draft(owner, weights=[1] * 5 + [2] * 5)) == []
    assert traps(draft(owner, weights=[1] * 5 + [2] * 4)) == ["revealing_weight"]


def test_an_open_link_is_a_trap(owner):
    assert traps(draft(owner, electorate="open_link")) == ["open_link"]


def test_voters_whom_email_cannot_reach_are_a_trap(owner, settings):
    election = draft(owner)
    election.voters.filter(position=1).update(email="")
    assert traps(election) == ["no_address"]
    settings.MAIL_CONFIGURED = False
    assert traps(election) == ["no_mail_server"]
    assert traps(draft(owner, send_email=False)) == []


@pytest.mark.parametrize(
    ("hosts", "expected"),
    [
        ("localhost localhost. vote.localhost 127.0.1.1 0.0.0.0 [::1] [::ffff:127.0.0.1]", ["local_links"]),
        ("192.168.1.5 10.0.0.2 [fd00::1] clubhouse laptop.local", ["network_links"]),
        ("vote.example.org localhost.example.org", []),
    ],
)
def test_links_that_voters_cannot_reach_are_a_trap(owner, settings, hosts, expected):
    election = draft(owner)
    for host in hosts.split():
        settings.SITE_URL = f"http://{host}:8000"
        assert traps(election) == expected, host


def test_links_on_the_local_network_suit_slips(owner, settings):
    settings.SITE_URL = "http://192.168.1.5:8000"
    assert traps(draft(owner, send_email=False)) == []


@pytest.mark.parametrize(("given", "remedy"), [(False, "--host 0.0.0.0"), (True, "HUSTINGS_URL")])
def test_local_links_warn_on_the_page_and_in_the_api_and_do_not_block(
    owner, owner_client, settings, given, remedy
):
    settings.SITE_URL, settings.SITE_URL_IS_GIVEN = "http://localhost:8000", given
    election = draft(owner)
    token = {"Authorization": f"Bearer {api_tokens.create(owner, 'Script')}"}

    page = owner_client.get(url("open", election)).text
    [trap] = owner_client.get(f"/api/v1/elections/{election.pk}/checklist/", headers=token).json()["traps"]
    owner_client.post(url("open", election))

    for text in (page, trap["message"]):
        assert "only on the computer" in text and remedy in text and "./run install" in text
    election.refresh_from_db()
    assert election.state == "open"


@pytest.mark.parametrize(
    ("contest", "code", "names", "method"),
    [
        (factories.plan(["Ash", "Elm", "Abstain"]), "abstain_as_candidate", ["Ash", "Elm"], "stv"),
        (
            factories.plan(["Ash", "RON", "Ninguno"]),
            "reopen_as_candidate",
            ["Ash", "Re-open nominations"],
            "stv",
        ),
        (factories.plan(method="plurality", seats=2), "one_tick_each", factories.TREES, "block"),
    ],
)
def test_one_press_turns_a_trap_into_the_real_thing(owner, owner_client, contest, code, names, method):
    election = factories.draft(owner, contest)
    [trap] = [each for each in checklist(election).traps if each.mends]
    assert (
        trap.code == code
        and f'formaction="{trap.url}"' in owner_client.get(f"/elections/{election.pk}/").text
    )
    owner_client.post(trap.url)
    mended = election.contests.get()
    assert ([each.name for each in mended.candidates.all()], mended.method.name) == (names, method)
    assert not any(each.mends for each in checklist(election).traps)


def test_a_title_that_promises_seats_which_the_method_cannot_reserve_is_sent_to_the_method(owner):
    election = draft(owner, plan(title="Board (at least one woman)", seats=2, method="ers97"))
    [trap] = [each for each in checklist(election).traps if each.code == "unreserved_seats"]
    assert "ERS97 STV cannot reserve any" in trap.text
    assert trap.url == reverse("desk:contest", args=[election.pk, election.contests.get().pk])
