"""The account and team pages in Chromium, on a phone."""

import pytest
from playwright.sync_api import expect

from accounts import first_account
from accounts.models import User
from tests.browser import PHONE, assert_accessible
from tests.factories import PASSWORD, draft

LONG_ADDRESS = "the.honorary.returning.officer@a-rather-long-society.example.org"


def press(page, name):
    page.get_by_role("button", name=name).click()
    page.wait_for_load_state()


def create_account(page, name):
    page.get_by_label("Your name").fill(name)
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("The same password again").fill(PASSWORD)
    press(page, "Create the account")


@pytest.mark.slow
def test_from_the_first_account_to_a_team_of_two(new_page):
    page = new_page(**PHONE, permissions=["clipboard-read", "clipboard-write"])
    page.goto(first_account.first_account_link())
    press(page, "Create the account")
    expect(page.get_by_role("alert")).to_contain_text("There is a problem")
    assert_accessible(page)
    page.get_by_label("Email address").fill("ada@example.org")
    create_account(page, "Ada")

    page.get_by_role("link", name="Account", exact=True).click()
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("What is it for?").fill("Members")
    press(page, "Create the token")
    expect(page.locator("#secret")).to_contain_text("hustings_")

    team = f"/elections/{draft(User.objects.get()).pk}/team/"
    page.goto(team + "invite/")
    page.get_by_label("Email address").fill(LONG_ADDRESS)
    press(page, "Make the link")
    press(page, "Copy")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    link = page.evaluate("navigator.clipboard.readText()")
    assert_accessible(page)

    press(page, "Sign out")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sign in")
    assert_accessible(page)
    page.goto(link)
    create_account(page, "نور الدين")
    expect(page.get_by_text("You have joined the team.")).to_be_visible()
    page.goto(team)
    expect(page.get_by_role("listitem").last).to_contain_text("نور الدين (you) Observer")
    assert_accessible(page)
