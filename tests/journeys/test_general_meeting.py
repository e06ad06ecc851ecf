"""An evening's meeting on a real server, with the chair, the door, the projector and phones all open."""

import io
import re

import pytest
from playwright.sync_api import expect

from counting.audit.verification import verify
from tests import browser as browsing
from tests.ballots.views.in_browser import line_of, rank
from tests.factories import PASSWORD
from tests.installation import Installation
from tests.journeys.test_whole_election import follow, press
from tests.over_http import Api

pytestmark = pytest.mark.slow

NAMES = {n: f"Member {n:03}" for n in range(1, 121)}
HOLDERS = {117: 1, 118: 2, 119: 3, 120: 4}
COMMITTEE = ["Elm", "Fir", "Oak", "Yew"]
NARROW = browsing.PHONE | {"viewport": {"width": 320, "height": 640}}


class Hall:
    """The members who have no browser here vote through the API, with the keys from their slips."""

    def __init__(self, server, meeting_id, keys):
        self.api, self.path, self.keys = Api(server.port, server.token()), f"meetings/{meeting_id}/", keys
        listed = self.api.do("GET", f"{self.path}voters/?page_size=200").json["results"]
        self.ids = {int(each["name"][-3:]): each["id"] for each in listed}

    def check_in(self, members):
        for n in members:
            self.api.do("PUT", f"{self.path}voters/{self.ids[n]}/attendance/", {})

    def votes(self):
        return self.api.do("GET", self.path).json["votes"]

    def read(self, title):
        found = next(each for each in self.votes() if each["title"] == title)
        return self.api.do("GET", f"elections/{found['id']}/").json

    def vote(self, title, choices):
        """Each member's ranking, or their one choice."""
        contest = self.read(title)["contests"][0]
        ids = {each["name"]: each["id"] for each in contest["candidates"]}
        for n, names in choices.items():
            marks = {ids[name]: place for place, name in enumerate(names.split(), 1)}
            body = {
                "key": self.keys[HOLDERS.get(n, n)],
                "answers": [{"contest": contest["id"], "marks": marks}],
            }
            self.api.do("POST", "vote/", body | ({"on_behalf_of": self.ids[n]} if n in HOLDERS else {}))


@pytest.fixture
def server(tmp_path):
    with Installation(tmp_path) as installation:
        yield installation


@pytest.fixture
def window(browser, server):
    contexts, errors = [], []

    def open_window(**options):
        contexts.append(browser.new_context(**{"base_url": server.url, "locale": "en-GB"} | options))
        contexts[-1].on("weberror", lambda error: errors.append(str(error.error)))
        return contexts[-1].new_page()

    yield open_window
    for context in contexts:
        context.close()
    assert not errors


def shows(page, text):
    expect(page.locator("body")).to_contain_text(text)


def choose(phone, name):
    """Two taps."""
    line_of(phone, name).click()
    press(phone, "Cast this ballot")


def next_step(chair, label):
    chair.locator(".button.large", has_text=label).click()


def close_early(chair):
    next_step(chair, "Close the vote")
    shows(chair, "not voted yet")
    press(chair, "Close the vote")


def sign_up(chair, web):
    chair.goto(re.search(r"http://\S+/accounts/\S+", web.output)[0])
    chair.get_by_label("Your name").fill("Jo")
    chair.get_by_label("Email address").fill("secretary@example.org")
    chair.get_by_label("Password", exact=True).fill(PASSWORD)
    chair.get_by_label("The same password again").fill(PASSWORD)
    press(chair, "Create the account")


def import_members_and_proxies(chair):
    follow(chair, "Or vote during a meeting")
    chair.get_by_label("Name of the meeting").fill("Rowing Club AGM")
    chair.get_by_label("Quorum (members)").fill("30")
    chair.get_by_label("Most proxies").fill("2")
    browsing.assert_accessible(chair)
    press(chair, "Continue")
    follow(chair, "Add the members")
    chair.get_by_label("Or paste or type the voters").fill("\n".join(["Name", *NAMES.values()]))
    press(chair, "Check the list")
    press(chair, "Add 120 voters")
    follow(chair, "Proxies")
    for principal, holder in HOLDERS.items():
        follow(chair, "Record a proxy")
        chair.get_by_label("Who is giving the proxy?").fill(NAMES[principal])
        chair.get_by_label("Who will vote for them?").fill(NAMES[holder])
        press(chair, "Record the proxy")
    follow(chair, "Chair")


def print_slips(chair):
    follow(chair, "Print slips")
    press(chair, "Make the slips")
    chair.wait_for_load_state()  # the heading arrives before the last slip
    printed = chair.locator(".slip-key").all_inner_texts()
    chair.get_by_role("button", name="Next batch").click()
    shows(chair, "24 voting slips")
    chair.wait_for_load_state()
    printed += chair.locator(".slip-key").all_inner_texts()
    follow(chair, "Chair")
    return dict(zip(NAMES, printed, strict=True))


def prepare_agenda(chair):
    follow(chair, "Add a motion")
    chair.get_by_label("The motion").fill("That the club buys a boat")
    press(chair, "Save the contest")
    follow(chair, "Add an election")
    chair.get_by_label("Elect one person").check()
    press(chair, "Continue")
    chair.get_by_label("Title").fill("New chair")
    chair.get_by_label("Candidates", exact=True).fill("Ash\nBirch\nCedar")
    browsing.unfold(chair)
    chair.locator("[name=method][value=plurality]").check()
    chair.locator("[name=needs_majority]").check()
    press(chair, "Save the contest")
    follow(chair, "Add an election")
    press(chair, "Continue")
    chair.get_by_label("Title").fill("Committee")
    chair.get_by_label("Candidates", exact=True).fill("\n".join(COMMITTEE))
    chair.get_by_label("Seats", exact=True).fill("2")
    press(chair, "Save the contest")
    browsing.assert_accessible(chair)
    follow(chair, "Committee")
    press(chair, "Let the whole roll vote in advance")
    browsing.assert_accessible(chair)
    press(chair, "Open it now")
    press(chair, "Open the vote")


def move_from_the_floor(chair, wording, majority="More for than against"):
    chair.get_by_label("A motion or amendment from the floor").fill(wording)
    chair.get_by_label("To be carried, it needs").select_option(label=majority)
    press(chair, "Put it to the vote")
    expect(chair.get_by_role("heading", level=1)).to_have_text(wording)


def test_a_general_meeting_from_the_roll_to_the_record(server, window):
    web = server.serve().ready()
    chair = window(**browsing.DESKTOP)
    sign_up(chair, web)
    import_members_and_proxies(chair)
    keys = print_slips(chair)
    prepare_agenda(chair)
    hall = Hall(server, chair.url.split("/")[-2], keys)
    holder, leaver, latecomer = phones = [window(**NARROW) for _each in range(3)]
    for phone, n in zip(phones, (1, 5, 50), strict=True):
        phone.goto("/v/")
        phone.get_by_label("Voting key").fill(keys[n])
        press(phone, "Open my ballot")

    # Days ahead, the committee election is open to the whole roll.
    for phone, ballots in ((holder, 2), (leaver, 1), (latecomer, 1)):
        for left in reversed(range(ballots)):
            rank(phone, COMMITTEE, [1, 2, 0, 0])
            press(phone, "Review your ballot")
            phone.get_by_role("button", name="Cast").click()
            shows(phone, "Ballot for Member 117" if left else "The meeting has not started")
    rankings = ["Oak"] * 12 + ["Fir"] * 9 + ["Yew Fir"] * 5 + ["Elm Oak"] * 2
    hall.vote("Committee", dict(enumerate(rankings, 60)))

    # The doors open.
    next_step(chair, "Open the meeting")
    projector = window(viewport={"width": 1280, "height": 720})
    projector.goto(chair.get_by_role("link", name="Open the projector").get_attribute("href"))
    code = projector.locator(".check-in").inner_text()
    for phone in (holder, leaver):
        phone.get_by_label("The code on the screen").fill(code)
        browsing.assert_accessible(phone)
        press(phone, "Check in")
        shows(phone, "You are checked in")
    door = window(**browsing.PHONE, storage_state=chair.context.storage_state())
    door.goto(f"{chair.url}door/")
    for typed, n in ((keys[6], 6), ("007", 7)):
        door.get_by_label("A name, or the key").fill(typed)
        door.keyboard.press("Enter")
        shows(door, f"{NAMES[n]} is checked in")
    shows(chair, "No quorum")
    others = [2, 3, 4, *range(8, 27)]
    hall.check_in(others)
    shows(chair, "Quorum met")
    browsing.assert_accessible(chair)

    # A prepared motion.
    next_step(chair, "Open the next vote")
    shows(holder, "Your own ballot")
    choose(holder, "Yes")
    shows(holder, "Ballot for Member 117")
    browsing.assert_accessible(holder)
    choose(holder, "No")
    shows(holder, "Your vote has been cast")
    browsing.assert_accessible(holder)
    choose(leaver, "Yes")
    shows(projector, "3 of 30 have voted")
    shows(chair, "3 of 30 have voted")
    browsing.assert_accessible(chair)
    close_early(chair)
    for screen in (projector, chair, holder, leaver):
        shows(screen, "The motion is carried.")
    browsing.assert_accessible(holder)

    # An amendment reaches the phones by itself, and a reader keeps their place.
    leaver.get_by_role("link", name="Refresh").focus()
    move_from_the_floor(chair, "That the boat be blue")
    expect(leaver.get_by_role("status")).to_contain_text("Vote now. That the boat be blue")
    expect(leaver.get_by_role("link", name="Refresh")).to_be_focused()
    choose(leaver, "No")
    door.get_by_label("A name, or the key").fill("050")
    door.get_by_role("button", name=re.compile("Check in.*050")).click()
    choose(latecomer, "Yes")
    shows(latecomer, "Your vote has been cast")
    door.get_by_label("A name, or the key").fill("007")
    expect(door.locator(".rows > li")).to_have_count(1)
    browsing.assert_accessible(door)
    door.get_by_role("link", name=re.compile("Paper.*007")).click()
    browsing.assert_accessible(door)
    press(door, "Hand out the paper")
    close_early(chair)
    chair.get_by_label("No", exact=True).fill("1")
    browsing.assert_accessible(chair)
    next_step(chair, "Add the papers and count")
    shows(projector, "The motion is not carried.")
    assert hall.read("That the boat be blue")["turnout"].items() >= {"eligible": 31, "voted": 3}.items()
    leaver.get_by_text("Leaving the meeting?").click()
    press(leaver, "Check me out")
    shows(leaver, "Check in to vote")

    # Nobody has a majority, and the runoff ties.
    room = [1, 6, 7, 50, *others, *HOLDERS]
    next_step(chair, "Open the next vote")
    shows(chair, "0 of 30 have voted")
    hall.vote("New chair", dict(zip(room, ["Ash"] * 12 + ["Birch"] * 11 + ["Cedar"] * 7, strict=True)))
    next_step(chair, "Close the vote")
    shows(projector, "nobody had a majority")
    shows(chair, "Open the runoff")
    browsing.assert_accessible(chair)
    next_step(chair, "Open the runoff")
    shows(chair, "0 of 30 have voted")
    shows(leaver, "Check in to vote")
    hall.vote("Runoff: New chair", dict(zip(room, ["Ash", "Birch"] * 15, strict=True)))
    next_step(chair, "Close the vote")
    shows(chair, "Casting vote for Birch")
    browsing.assert_accessible(chair)
    next_step(chair, "Casting vote for Birch")
    press(chair, "Record the casting vote")
    shows(projector, "Elected: Birch.")

    # The server dies during a change of rules, which fails by one.
    rules = "That rule 4 be deleted"
    move_from_the_floor(chair, rules, "Two thirds of those present")
    hall.vote(rules, dict.fromkeys(others[:17], "Yes") | dict.fromkeys(others[17:], "No"))
    shows(holder, rules)
    choose(holder, "Yes")
    shows(holder, "Ballot for Member 117")
    shows(latecomer, rules)
    web.kill()
    choose(latecomer, "Yes")
    for screen in (holder, latecomer, chair):
        expect(screen.locator("[data-offline]")).to_be_visible()
    server.serve().ready()
    shows(latecomer, "Your vote has been cast")
    choose(holder, "No")
    shows(projector, "25 of 30 have voted")
    expect(chair.locator("[data-offline]")).to_be_hidden()
    close_early(chair)
    expect(holder.locator("[data-vote]").first).to_contain_text(re.compile(r"not carried.*19.*6.*20", re.S))

    # The committee's counts, one at a time.
    next_step(chair, "Close and count")
    press(chair, "Close the vote")
    shows(projector, "Count 1")
    browsing.assert_accessible(chair)
    shown = 1
    while "Show count" in chair.locator(".button.large").inner_text():
        assert "Elected: " not in holder.locator("[data-vote]", has_text="Committee").inner_text()
        shown += 1
        next_step(chair, f"Show count {shown}")
        shows(projector, f"Count {shown}")
    assert shown > 2
    next_step(chair, "Show the result")
    shows(holder, "Elected: Oak and Fir.")

    next_step(chair, "Close the meeting")
    press(chair, "Close the meeting")
    shows(leaver, "The meeting has closed")
    for vote in hall.votes():
        shows(chair, vote["title"])
        bundle = hall.api.do("GET", f"elections/{vote['id']}/bundle/").body
        found = verify(io.BytesIO(bundle))
        assert found.agrees, found.checks
        shows(chair, found.manifest_hash)
    assert len(hall.votes()) == 6 and chair.pdf().startswith(b"%PDF")
    assert "Traceback" not in server.log
