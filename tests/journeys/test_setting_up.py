"""How much work it is to set up an AGM, from the home page to voting open."""

from playwright.sync_api import expect

from elections.models import Election
from tests.desk.elections.test_contest_lists import NOTICE

MOST_CLICKS, MOST_PAGES = 15, 8
MEMBERS = "\n".join(f"Member {n}\tmember{n}@example.org" for n in range(40))


class Secretary:
    """Reaches every field with the mouse, never with Tab. The home page counts as a page."""

    def __init__(self, page):
        self.page, self.clicks, self.pages = page, 0, []
        page.on("framenavigated", lambda frame: self.pages.append(frame.url))

    def click(self, target, **where):
        self.clicks += 1
        target.click(**where)

    def press(self, name, role="button"):
        with self.page.expect_navigation():
            self.click(self.page.get_by_role(role, name=name, exact=True))

    def paste(self, label, text):
        self.click(self.page.get_by_label(label, exact=True))
        self.page.keyboard.insert_text(text)

    def type_digits(self, label, digits):
        self.click(self.page.get_by_label(label, exact=True), position={"x": 16, "y": 20})
        self.page.keyboard.type(digits)


def test_an_agm_takes_at_most_15_clicks_and_8_pages(new_page, owner):
    page = new_page(user=owner, timezone_id="Europe/London")
    secretary = Secretary(page)
    page.goto("/")
    secretary.press("Set up an election", "link")
    secretary.paste("Name of the election", "Annual general meeting")
    secretary.paste("Your organisation", "Riverside Rowing Club")
    secretary.click(page.get_by_label("Hold an AGM by online ballot"))
    secretary.press("Continue")
    secretary.paste("Posts, candidates and motions", NOTICE)
    # These read the same whichever order and clock the browser's own language has.
    secretary.type_digits("Date", "06062090")
    secretary.type_digits("Time", "1130A")
    secretary.press("Check how it is read")
    secretary.press("Save, and add the voters")
    secretary.paste("Or paste or type the voters", MEMBERS)
    secretary.press("Check the list")
    secretary.press("Add 40 voters")
    secretary.press("Open voting now")
    expect(page.get_by_text("0 of 40")).to_be_visible()

    election = Election.objects.get()
    assert election.takes_votes
    assert election.closes_at.isoformat() == "2090-06-06T10:30:00+00:00"
    seats = [each.seats if each.method.ballot == "ranked" else "motion" for each in election.contests.all()]
    assert seats == [1, 1, 1, 2, "motion", "motion"]
    print(f"{secretary.clicks} clicks, {len(secretary.pages)} pages")
    assert secretary.clicks <= MOST_CLICKS
    assert len(secretary.pages) <= MOST_PAGES, secretary.pages
