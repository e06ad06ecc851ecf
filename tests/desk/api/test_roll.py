import pytest

from desk.api.serializers.roll import SearchSerializer
from tests.desk.api.client import at, ballot, fields
from tests.factories import closed, draft, opened

COUPLE = [{"name": "Ann", "email": "home@example.org"}, {"name": "Bo", "email": "home@example.org"}]


@pytest.fixture
def roll(owner):
    return at(draft(owner, voters=0), "voters/")


def names(page):
    return [voter["name"] for voter in page["results"]]


def test_bad_rows_are_all_named_and_nobody_is_added(api, roll):
    rows = [{"name": "Ann"}, {"email": "bo@"}, {"name": "Cy", "weight": 0}, {"name": "Di", "age": 3}, "Ed"]

    error = api.post(roll, rows, status=400)

    assert [problem["row"] for problem in error["problems"]] == [2, 3, 4, 5]
    assert api.get(roll)["count"] == 0


@pytest.mark.parametrize("body", [[], {"name": "Ann"}, None])
def test_anything_but_a_list_of_voters_is_refused(api, roll, body):
    assert "list of at least one voter" in api.post(roll, body, status=400)["message"]


def test_a_shared_address_needs_a_decision_and_repeating_adds_nobody(api, roll):
    api.post(roll, COUPLE, status=400)

    replies = [api.post(roll + "?shared_addresses=separate", COUPLE) for _ in range(2)]

    assert [(reply["added"], reply["already_on_roll"]) for reply in replies] == [(2, 0), (0, 2)]
    api.delete(roll)
    assert api.get(roll)["count"] == 0


def test_a_file_is_read_as_guessed_or_as_told(api, roll):
    api.upload(roll, "Nom;Courriel\nZoë Peña;zoe@example.org\n".encode("cp1252"))
    api.upload(roll, b"Ann,3\nBo,2\n", columns="name, weight", has_header="false")

    voters = [(each["name"], each["email"], each["weight"]) for each in api.get(roll)["results"]]
    assert voters == [("Zoë Peña", "zoe@example.org", 1), ("Ann", "", 3), ("Bo", "", 2)]
    assert "Zoë Peña,zoe@example.org" in api.get(roll + "export/").decode()


def test_a_files_encoding_can_be_given(api, roll):
    api.upload(roll, "뽀삐,k@example.org".encode("cp949"), encoding="cp949")
    assert api.get(roll)["results"][0]["name"] == "뽀삐"


def test_the_roll_is_paged_in_a_constant_number_of_queries(api, owner, django_assert_num_queries):
    roll = at(draft(owner, voters=250), "voters/")
    pages = [api.get(roll + "?search=voter")]

    while following := pages[-1]["next"]:
        with django_assert_num_queries(5):
            pages.append(api.get(following.partition("/api/v1/")[2]))

    assert [name for page in pages for name in names(page)] == [f"Voter {n}" for n in range(1, 251)]
    assert (len(pages), pages[0]["count"], api.get(roll + "?page=9")["results"]) == (3, 250, [])
    assert fields(api.get(roll + "?page_size=1001", status=400)) == ["page_size"]


def test_the_roll_is_searched_and_filtered(api, visitor, owner):
    election = opened(owner)
    key = api.post(at(election, "links/"))[1]["key"]
    visitor.post("vote/", ballot(api.get(at(election)), key, [1, 2, 3]))

    shown = {
        show: names(api.get(at(election, f"voters/?show={show}")))
        for show in SearchSerializer().fields["show"].choices
    }

    assert (shown["voted"], shown["not-voted"], shown["failed"]) == (["Voter 2"], ["Voter 1", "Voter 3"], [])
    assert names(api.get(at(election, "voters/?search=VOTER3@"))) == ["Voter 3"]
    assert [link["name"] for link in api.post(at(election, "links/"))] == shown["not-voted"]


def test_correcting_reissuing_and_removing_end_old_keys_but_never_touch_a_vote(api, visitor, owner):
    election = opened(owner, voters=4)
    shown, links = api.get(at(election)), api.post(at(election, "links/"))
    moved, lost, left, voted = (at(election, f"voters/{link['id']}/") for link in links)

    assert api.patch(moved, {"email": "new@example.org"})["email"] == "new@example.org"
    slip = api.post(lost + "link/", {"end_earlier": True})
    api.delete(left)

    for link, status in zip([*links, slip], [400, 400, 400, 200, 200], strict=True):
        visitor.post("vote/", ballot(shown, link["key"], [1, 2, 3]), status=status)
    api.delete(voted, status=409)


def test_mail_is_queued_and_followed(api, owner, settings, work, mailoutbox):
    election = opened(owner)
    assert "No mail server" in api.get(at(election, "mail/"))["problem"]
    api.post(at(election, "mail/remind/"), status=409)
    settings.MAIL_CONFIGURED = True

    assert api.post(at(election, "mail/invite/")) == {"queued": 3}
    work()
    assert api.post(at(election, "mail/remind/")) == {"queued": 3}
    api.post(at(election, f"voters/{election.voters.first().pk}/resend/"))
    api.post(at(election, "mail/trial/"))

    invitations = {"kind": "invitation", "waiting": 1, "sent": 2, "failed": 0}
    assert api.get(at(election, "mail/"))["mailings"][0] == invitations
    assert {"kind": "invitation", "state": "sent", "problem": ""} in api.get(at(election, "voters/"))[
        "results"
    ][2]["emails"]
    assert (len(mailoutbox), mailoutbox[-1].to) == (4, [owner.email])


def test_erasing_keeps_the_result(api, owner, work):
    election = closed(owner, rows=[[1, 2, 3]])
    work()

    assert api.post(at(election, "erase/"))["erased_at"]
    assert names(api.get(at(election, "voters/"))) == [""]
    assert api.get(at(election, "results/"))["contests"][0]["winners"] == ["Ash"]


def test_an_erased_roll_is_not_listed_in_the_order_of_its_import(api, owner, work):
    election = closed(owner, rows=[[1, 2, 3]], voters=12)
    work()
    api.post(at(election, "erase/"))
    ids = [each["id"] for each in api.get(at(election, "voters/"))["results"]]
    assert len(ids) == 12 and ids == sorted(ids)
