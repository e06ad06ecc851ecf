"""The paper's elections from first account to result, in a real browser and through the pages alone."""

import re

import pytest
from playwright.sync_api import expect

from accounts.first_account import first_account_link
from tests.ballots.views.in_browser import cast_ranking
from tests.browser import bring_into_view
from tests.factories import FACULTY, FACULTY2_BALLOTS, FACULTY_BALLOTS, PASSWORD

pytestmark = pytest.mark.usefixtures("background")

# As the paper prints them, less the empty cells.
FACULTY2_TABLE = {
    "Quota": [3.33, 3.33, 3.33, 3.33],
    "Cauchy": [0, 0, 0, 0],
    "Gauss": [2.25, 0.34, 2.59, 0, 2.59, 1.69, 4.28],
    "Laplace": [2.25, 0.01, 2.26, 0, 2.26, 0.13, 2.39],
    "Nightingale": [3.75, -0.42],
    "Poisson": [1.75, 0.06, 1.81, 0, 1.81, -1.81],
}
FRENCH_TABLE = {
    "Quota": [3.33, 3.33, 3.33],
    "Cauchy*": [0, 0, 0, 0, 0],
    "Gauss": [1, 1.33, 2.33, -2.33],
    "Laplace*": [3, 0, 3, 1.67, 4.67],
    "Nightingale": [5, -1.67],
    "Poisson*": [1, 0.33, 1.33, 0.67, 2],
}


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def create_first_account(page):
    page.goto(first_account_link())
    page.get_by_label("Your name").fill("Head of Department")
    page.get_by_label("Email address").fill("head@example.org")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("The same password again").fill(PASSWORD)
    press(page, "Create the account")


def start_faculty_contest(page):
    follow(page, "Set up an election")
    page.get_by_label("Name of the election").fill("Faculty hiring")
    page.get_by_label("Elect a committee").check()
    press(page, "Continue")
    page.get_by_label("Title").fill("Two posts")
    page.get_by_label("Candidates", exact=True).fill("\n".join(FACULTY))
    page.get_by_label("Seats", exact=True).fill("2")


def open_vote_and_close(page, voters_page, ballots):
    follow(page, "Add voters")
    page.get_by_label("Or paste or type the voters").fill("\n".join(f"p{n}@example.org" for n in range(10)))
    press(page, "Check the list")
    press(page, "Add 10 voters")
    follow(page, "Overview")
    follow(page, "Open voting")
    press(page, "Open voting now")
    follow(page, "Get voting links or slips")
    press(page, "Show the links")
    links = page.get_by_text(re.compile("^http.*/v/"))
    expect(links).to_have_count(10)
    urls = links.all_inner_texts()
    follow(page, "Overview")
    receipts = {cast_ranking(voters_page, url, FACULTY, row) for url, row in zip(urls, ballots, strict=True)}
    assert len(receipts) == 10
    expect(page.get_by_text("Everyone has voted")).to_be_visible()  # with no reload of ours
    follow(page, "Close voting")
    press(page, "Close voting and count")


def expect_elected(page, *names):
    expect(page.locator(".winners bdi")).to_have_text(list(names))


def expect_table(page, wanted):
    page.get_by_text("Every number of the count").click()
    rows = page.locator("#counts tr").evaluate_all(
        "rows => rows.map(r => [...r.cells].map(c => c.innerText))"
    )
    shown = {re.match(r"[\w-]*\*?", name.strip())[0]: " ".join(cells) for name, *cells in rows}
    numbers = {name: re.findall(r"-?[\d.]+", shown[name].replace("−", "-")) for name in wanted}
    assert {name: list(map(float, found)) for name, found in numbers.items()} == wanted


@pytest.mark.slow
def test_faculty2_with_equal_preferences(page, new_page):
    create_first_account(page)
    start_faculty_contest(page)
    page.get_by_label("Allow equal preferences").check()
    press(page, "Save the contest")
    open_vote_and_close(page, new_page(), FACULTY2_BALLOTS)

    expect_elected(page, "Nightingale", "Gauss")
    expect(page.locator(".outcome")).to_contain_text("10 valid")
    page.get_by_text("How the votes moved").click()
    expect_table(page, FACULTY2_TABLE)
    charts = [
        page.locator("#evolution"),
        page.locator("#positions"),
        *page.locator(".chart-pair .chart").all(),
    ]
    assert len(charts) == 4
    for chart in charts:
        bring_into_view(chart)
        expect(chart.locator(".scatterlayer .js-line, .heatmaplayer image").first).to_be_attached()


@pytest.mark.slow
def test_faculty_with_a_seat_reserved_for_the_french(new_page, owner):
    page = new_page(user=owner)
    page.goto("/")
    start_faculty_contest(page)
    press(page, "Save and reserve seats")
    page.get_by_label("Name of the group").fill("French")
    for name in ("Laplace", "Poisson", "Cauchy"):
        page.get_by_label(name).check()
    expect(page.get_by_text("At least 1 of Cauchy, Laplace and Poisson must be elected.")).to_be_visible()
    press(page, "Save the reserved seats")
    open_vote_and_close(page, new_page(), FACULTY_BALLOTS)

    expect_elected(page, "Nightingale", "Laplace")
    expect_table(page, FRENCH_TABLE)


@pytest.mark.parametrize(
    ("file", "valid", "invalid", "elected"),
    [
        ("dublin_west.csv", "29,988", "0", ["Lenihan", "Higgins", "Burton"]),
        ("ims_election.txt", "591", "29", ["Jasper", "Li", "Roisin", "Tilmann"]),
    ],
)
@pytest.mark.slow
def test_a_real_election_is_counted_from_its_file(new_page, owner, shared, file, valid, invalid, elected):
    page = new_page(user=owner)
    page.goto("/")
    follow(page, "Count a file")
    page.get_by_label("File of ballots").set_input_files(shared / "data" / "paper" / file)
    press(page, "Read the file")
    expect(page.get_by_text(f"{valid} would be valid and {invalid} invalid")).to_be_visible()
    page.get_by_label("Seats", exact=True).fill(str(len(elected)))
    page.get_by_text("More options").click()
    page.get_by_label("Added to the quota").fill("1")
    press(page, "Count the ballots")

    expect_elected(page, *elected)
    said = page.locator(".outcome .ballots").inner_text()
    counted, *left_out = re.findall(r"\d[\d,]*", said)
    assert (counted, sum(map(int, left_out))) == (valid, int(invalid))
